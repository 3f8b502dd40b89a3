"""rdflib namespaces in which a numbered term also has a readable name."""

import re
from typing import Any

from rdflib import URIRef
from rdflib.namespace import DefinedNamespace, DefinedNamespaceMeta


class _Meta(DefinedNamespaceMeta):
    def __getitem__(cls, name: str, default: Any = None) -> URIRef:  # type: ignore[override]
        readable = vars(cls).get(name)
        return readable if isinstance(readable, URIRef) else super().__getitem__(name)

    def __contains__(cls, item: str) -> bool:
        """Accept any numbered term, since the bundled ontology has only a part of each element set."""
        if "_NS" not in vars(cls):
            return False
        name = str(item).removeprefix(str(cls._NS))
        return bool(re.fullmatch(r"[CP]\d{4,5}|[ER]\d+(A\d+|i)?", name)) or super().__contains__(item)

    def __dir__(cls) -> list[str]:
        return [name for name in (*vars(cls), *vars(cls).get("__annotations__", ())) if not name.startswith("_")]


class NumberedNamespace(DefinedNamespace, metaclass=_Meta):
    _fail = True
