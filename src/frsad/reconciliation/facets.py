"""The types and properties that the service offers."""

from collections import defaultdict
from collections.abc import Mapping

from frsad.model.answers.links import ASSOCIATION, CHILD, MAPPING, PARENT
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import SUCCESSOR, own_themas
from frsad.model.catalogue import Catalogue
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, bare, is_literal, text_and_tag
from frsad.store.database import among

THEMA = bare(term("frsad:C1001"))
# These are read through the model, so they hold whichever way the data states them.
_ROLES = {term("skos:prefLabel"): "preferred", term("skos:altLabel"): "variant"}
_RELATIONS = {
    term("skos:broader"): PARENT,
    term("skos:narrower"): CHILD,
    term("skos:related"): ASSOCIATION,
    term("skos:mappingRelation"): MAPPING,
    term("skos:inScheme"): MEMBERSHIP,
    term("dcterms:isReplacedBy"): SUCCESSOR,
}


class Facets:
    def __init__(self, catalogue: Catalogue, language: str) -> None:
        self._catalogue = catalogue
        reading = catalogue.graph.reading
        store = reading.store
        themas = own_themas(reading)
        iris = store.column(f"SELECT text FROM term WHERE id IN {themas} AND id < {store.first_blank} ORDER BY id")
        self.types_of: dict[str, list[str]] = {bare(node): [] for node in iris}  # for every term that is served
        self.types = {THEMA: "Any term"}  # their names, by id
        self._type_ids: dict[str, list[int]] = defaultdict(list)
        # A scheme is a type too, since that is how OpenRefine lets a user narrow a column.
        typing = f"FROM {reading.pairs('frsad:P3001 rdf:type')} UNION SELECT s, scheme FROM {reading[MEMBERSHIP]}"
        store.run(f"""CREATE TABLE facet AS SELECT DISTINCT s, o FROM ({typing})
                      WHERE s IN {themas} AND greatest(s, o) < {store.first_blank}""")
        for number, node, members in store.rows("""
            SELECT o, t.text, list(m.text) FROM facet JOIN term t ON t.id = o JOIN term m ON m.id = s
            GROUP BY ALL ORDER BY count(*) DESC, o
        """):
            name = Literal.of(node).text if is_literal(node) else bare(node)
            self.types.setdefault(name, catalogue.label(node, language))
            self._type_ids[name].append(number)
            for member in members:
                self.types_of[bare(member)].append(name)
        used = store.column(
            f"SELECT DISTINCT text FROM {store.data} JOIN term ON id = p WHERE s IN {themas} ORDER BY text"
        )
        offered = (*_ROLES, *_RELATIONS, *filter(self._is_offered, used))
        self.properties: Mapping[str, str] = {bare(p): catalogue.relationship(p) for p in offered}

    def _is_offered(self, predicate: Term) -> bool:
        """Leave out hidden names, which are found and never shown, and SKOS-XL's, which are offered as plain ones."""
        role = self._catalogue.names.role(predicate)
        return not (role is Role.HIDDEN or (role and "skos-xl" in predicate))

    def type_named(self, name: str) -> str:
        """Return the id of a type that is given by its id, its CURIE or its name."""
        return self._named(name, self.types)

    def property_named(self, name: str) -> str:
        return self._named("skos:inScheme" if name == "scheme" else name, self.properties)

    def _named(self, name: str, known: Mapping[str, str]) -> str:
        if name in known:
            return name
        for key, label in known.items():
            curie = self._catalogue.prefixes.shorten(f"<{key}>").casefold()
            if name.casefold() in (curie, curie.partition(":")[2], label.casefold()):
                return key
        return name

    def members(self, types: list[str]) -> str:
        """Return SQL for the themas of any of the types."""
        if not types or THEMA in types:
            return "SELECT s FROM facet"
        ids = (number for name in types for number in self._type_ids.get(name, ()))
        return f"SELECT s FROM facet WHERE {among('o', ids)}"

    def values(self, node: Term, name: str, language: str = "") -> list[Term]:
        """Return a thema's values for a property. With a language, text in other languages is left out."""
        catalogue = self._catalogue
        predicate = f"<{name}>"
        if name not in self.properties:
            return []
        if predicate in _ROLES:
            nomens = (nomen for nomen in catalogue.nomens(node) if nomen.role == _ROLES[predicate])
            found = [Literal(nomen.text, nomen.language or "").term for nomen in nomens]
        elif predicate in _RELATIONS:
            found = list(filter(None, catalogue.graph.ends(_RELATIONS[predicate], node)))
        else:
            hidden = [name for name in catalogue.names.of(node) if name.role is Role.HIDDEN]
            unshown = {name.nomen for name in hidden} | {Literal(name.text, name.tag).term for name in hidden}
            found = [value for value in catalogue.graph.values(node, predicate) if value not in unshown]
        return [value for value in found if _is_in_language(value, language)]


def _is_in_language(value: Term, language: str) -> bool:
    tag = text_and_tag(value)[1].lower() if is_literal(value) else ""
    return not language or not tag or f"{tag}-".startswith(f"{language}-")
