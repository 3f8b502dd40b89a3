"""The types and properties that the service offers."""

from collections import defaultdict
from collections.abc import Mapping

from frsad.formats.marc import keys
from frsad.linking.entries import targets
from frsad.model.answers.links import ASSOCIATION, CHILD, MAPPING, PARENT
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import SUCCESSOR
from frsad.model.catalogue import Catalogue
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, bare, is_literal, text_and_tag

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
        self._catalogue, reading = catalogue, catalogue.graph.reading
        store, themas = reading.store, targets(reading)
        # A scheme is a type too, since that is how OpenRefine lets a user narrow a column.
        typing = f"FROM {reading.pairs('frsad:P3001 rdf:type')} UNION SELECT s, scheme FROM {reading[MEMBERSHIP]}"
        store.run(f"""CREATE TABLE facet AS SELECT DISTINCT s, o FROM ({typing})
                      WHERE s IN {themas} AND o < {store.first_blank}""")
        self._ids: dict[str, list[int]] = defaultdict(list)
        self.types = {THEMA: "Any term"}
        self.types_of: dict[str, list[str]] = defaultdict(list)
        for number, node, members in store.rows("""
            SELECT o, t.text, list(m.text) FROM facet JOIN term t ON t.id = o JOIN term m ON m.id = s
            GROUP BY ALL ORDER BY count(*) DESC, o
        """):
            name = Literal.of(node).text if is_literal(node) else bare(node)
            self.types.setdefault(name, catalogue.label(node, language))
            self._ids[name].append(number)
            for member in members:
                self.types_of[bare(member)].append(name)
        used = store.column(
            f"SELECT DISTINCT text FROM {store.data} JOIN term ON id = p WHERE s IN {themas} ORDER BY text"
        )
        stated = filter(self._is_offered, used)
        self.properties: Mapping[str, str] = {
            bare(p): catalogue.relationship(p) for p in (*_ROLES, *_RELATIONS, *stated)
        }

    def _is_offered(self, predicate: Term) -> bool:
        """A hidden name is found, and never shown. SKOS-XL's labels are offered as plain ones."""
        role = self._catalogue.names.role(predicate)
        return not (predicate.startswith(keys.PRIVATE) or role is Role.HIDDEN or (role and "skos-xl" in predicate))

    def type_named(self, name: str) -> str:
        """By its id, or else its CURIE or name."""
        return self._named(name, self.types)

    def property_named(self, name: str) -> str:
        return self._named("skos:inScheme" if name == "scheme" else name, self.properties)

    def _named(self, name: str, known: Mapping[str, str]) -> str:
        short = self._catalogue.prefixes.shorten
        spelled = (key for key, label in known.items() if name.casefold() in _spellings(short(f"<{key}>"), label))
        return name if name in known else next(spelled, name)

    def members(self, types: list[str]) -> str:
        """SQL for the themas of any of the types."""
        ids = [str(number) for name in types for number in self._ids.get(name, ())]
        return "SELECT s FROM facet" + f" WHERE o IN ({', '.join(ids) or 0})" * bool(types and THEMA not in types)

    def values(self, node: Term, name: str, language: str = "") -> list[Term]:
        catalogue, predicate = self._catalogue, f"<{name}>"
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
        tags = ((value, text_and_tag(value)[1].lower() if is_literal(value) else "") for value in found)
        return [value for value, tag in tags if not (language and tag) or f"{tag}-".startswith(f"{language}-")]


def _spellings(curie: str, label: str) -> tuple[str, ...]:
    return curie.casefold(), curie.casefold().partition(":")[2], label.casefold()
