"""What is this resource called, and what is it made of?"""

from frsad.model.answers.notes import unwrapped
from frsad.model.answers.resources import Kind, own
from frsad.model.answers.roles import NAMING_PROPERTIES, TITLES, Role, role_of
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.reading import Reading, answer
from frsad.rdf import languages
from frsad.rdf.prefixes import term, terms
from frsad.store.relations import Rows, values

FORMS = "lrmer:E9A2 skosxl:literalForm"
IS_HEADING = f"role <= {Role.PREFERRED}"
_MOST_PARTS = 100  # which also ends a list that runs in a circle
# The types of nomen that tell its role where its link does not (FRSAD §4.2.1), with FRAD's classes for them.
_TYPES = (
    (Role.IDENTIFIER, "frsadx:Identifier", "identifier", "frad:C1009"),
    (Role.AUTHORIZED, "frsadx:ControlledName", "controlled name", "frad:C1001"),
)


def _roles_by_type(reading: Reading) -> Rows:
    """Return SQL for (nomen, typed_role): the role that a nomen's type gives. A narrower type counts as its parent."""
    store = reading.store
    parts = []
    upward = reading.one_of("p", [*reading.semantics.implying("skos:broader")[0], term("rdfs:subClassOf")])
    downward = reading.one_of("p", reading.semantics.implying("skos:narrower")[0])
    for role, value, words, name in _TYPES:
        nomens = f"FROM {reading.typed(name)}"
        if reading.uses("frsad:P3003"):
            nomens += f""" UNION FROM {reading.saying("frsad:P3003", [words])}
                UNION SELECT s FROM {reading.pairs("frsad:P3003")} WHERE o IN (
                    WITH RECURSIVE step AS MATERIALIZED (
                        SELECT s, o FROM statement WHERE {upward} UNION ALL SELECT o, s FROM statement WHERE {downward}
                    ), kind(id) AS (SELECT {store.id(term(value))} UNION SELECT s FROM step JOIN kind ON o = id)
                    FROM kind
                )"""
        parts.append(f"SELECT s AS nomen, {role} AS role FROM ({nomens})")
    return Rows(f"(SELECT nomen, max(role) AS typed_role FROM ({' UNION ALL '.join(parts)}) GROUP BY nomen)")


def _with_languages(reading: Reading, names: str) -> str:
    """Add the language that a nomen states, or else that its scheme gives to all its nomens."""
    store = reading.store
    attributes = "frsad:P3007 frsadx:defaultLanguage"
    if not reading.uses(attributes):
        return f"SELECT *, '' AS language FROM ({names})"
    labels = reading.pairs("rdfs:label skos:notation")
    rows = store.rows(f"""
        WITH value AS (SELECT DISTINCT o AS id FROM {reading.pairs(attributes)})
        SELECT id, text, 0 AS rank FROM value JOIN term USING (id)
        UNION ALL SELECT value.id, text, o FROM value JOIN {labels} ON s = value.id JOIN term ON term.id = o
        ORDER BY rank DESC
    """)
    tags = {number: tag for number, text, _ in rows if (tag := languages.tag_for(languages.code_in(text)))}
    store.put("language_value", "o INTEGER, tag VARCHAR", tags.items())
    return f"""
        WITH named AS MATERIALIZED ({names}), stating AS MATERIALIZED (
            SELECT s AS holder, min(tag) AS tag FROM {reading.pairs(attributes)} JOIN language_value USING (o)
            GROUP BY s
        ), by_scheme AS (
            SELECT s AS holder, min(tag) AS tag FROM (
                SELECT s, scheme FROM {reading[MEMBERSHIP]} UNION ALL FROM {reading.pairs("frsad:P3004")}
            ) JOIN stating ON holder = scheme GROUP BY s
        )
        SELECT named.*, CASE WHEN a.tag IS NOT NULL THEN a.tag WHEN role = {Role.IDENTIFIER} THEN ''
                             WHEN nomen IN (SELECT s FROM {reading.pairs("frsad:P3004")}) THEN coalesce(b.tag, '')
                             ELSE coalesce(c.tag, '') END AS language
        FROM named LEFT JOIN stating a ON a.holder = nomen LEFT JOIN by_scheme b ON b.holder = nomen
        LEFT JOIN by_scheme c ON c.holder = s
    """


@answer("naming", "s, role number, rank number, p, nomen, o, language text")
def NAMING(reading: Reading) -> str:
    """List each name ``o`` of a resource. ``nomen`` is 0 for a plain label, and ``o`` for a nomen without a string.

    ``rank`` orders the kinds of title. ``language`` holds only for a string that has no tag.
    """
    store = reading.store
    semantics = reading.semantics
    roles = []
    titles = []
    for predicate, number in store.ids(semantics.predicates).items():
        role = role_of(semantics, predicate)
        if role is not None:
            roles.append((number, role))
        elif ranks := [rank for rank, curie in enumerate(TITLES.split()) if semantics.implies(predicate, curie)]:
            titles.append((number, ranks[0]))
    naming = values("p, link_role", roles)
    titling = values("p, rank", titles)
    stated_titles = f"(SELECT s, p, o FROM {store.data} SEMI JOIN {titling} USING (p))"
    names = f"""
        WITH form AS MATERIALIZED (
            SELECT s AS nomen, p AS form_p, o AS string FROM {reading.links(FORMS)} WHERE o < {store.first_iri}
        ), link AS (
            SELECT s, p, o, link_role FROM {reading.links(NAMING_PROPERTIES)} JOIN {naming} USING (p)
        )
        SELECT s, if(link_role = {Role.OTHER}, coalesce(typed_role, link_role), link_role) AS role, 0 AS rank, p,
               if(link.o < {store.first_iri}, 0, link.o) AS nomen,
               if(link.o < {store.first_iri}, link.o, coalesce(string, 0)) AS o
        FROM link LEFT JOIN form ON form.nomen = link.o
        LEFT JOIN {_roles_by_type(reading)} typed ON typed.nomen = link.o
        UNION ALL SELECT nomen, {Role.FORM}, 0, form_p, nomen, string FROM form
        UNION ALL SELECT s, {Role.TITLE}, rank, p, 0, o FROM {unwrapped(reading, stated_titles)}
        JOIN {titling} USING (p) WHERE o < {store.first_iri}
    """
    if any(role is Role.HIDDEN for _, role in roles):
        # Inference repeats a hidden label as rdfs:label and as an appellation. It stays hidden.
        names = f"""WITH every AS MATERIALIZED ({names}) FROM every n ANTI JOIN (
            SELECT s, o FROM every WHERE role = {Role.HIDDEN}
        ) hidden ON (hidden.s, hidden.o) = (n.s, n.o) AND n.role IN ({Role.TITLE}, {Role.OTHER})"""
    return _with_languages(reading, names)


@answer("equivalent_nomen", "s, o")
def EQUIVALENT_NOMEN(reading: Reading) -> str:
    """Link each nomen that has no thema to the thema ``o`` of a nomen that it is equivalent to (FRSAD §5.4.1)."""
    equivalences = "lrmer:R15 dcterms:isReplacedBy dcterms:replaces"
    if not reading.uses(equivalences):
        return f"FROM {values('s, o', ())}"
    naming = reading[NAMING]
    links = reading.pairs(equivalences)
    return f"""
        WITH RECURSIVE owned AS MATERIALIZED (
            SELECT nomen, s AS thema FROM {naming} WHERE nomen > 0 AND role <> {Role.FORM}
        ), step AS MATERIALIZED (
            FROM (FROM {links} UNION SELECT o, s FROM {links})
            WHERE s IN (SELECT s FROM {naming} WHERE role = {Role.FORM}) AND s NOT IN (SELECT nomen FROM owned)
        ), reached(s, o) AS (
            SELECT s, thema FROM step JOIN owned ON nomen = o
            UNION SELECT step.s, reached.o FROM step JOIN reached ON reached.s = step.o
        ) FROM reached
    """


@answer("compound", "s, o")
def COMPOUND(reading: Reading) -> str:
    """Link a nomen to the themas to use together in its place (FRSAD §5.4.1)."""
    return f"""
        SELECT split AS s, n.s AS o FROM (
            SELECT s AS split, o AS nomen FROM {reading.pairs("isothes:plusUseTerm")}
            UNION SELECT a.o, b.o FROM {reading.pairs("isothes:plusUF")} a
            JOIN {reading.pairs("isothes:plusUse")} b USING (s)
        ) JOIN {reading[NAMING]} n USING (nomen) WHERE role <> {Role.FORM}
    """


@answer("component", "s, rank number, o")
def COMPONENT(reading: Reading) -> str:
    """List what a subdivided heading combines, in order.

    A part that is given only by name is the thema of the same vocabulary with that heading, if there is just one.
    """
    store = reading.store
    first, rest = (store.id(name) for name in terms("rdf:first rdf:rest"))
    naming = reading[NAMING]
    membership = reading[MEMBERSHIP]
    return f"""
        WITH RECURSIVE listed AS MATERIALIZED (FROM {reading.pairs("frsadx:componentList")}), head AS (
            FROM listed UNION SELECT n.s, parts.o FROM {naming} n JOIN {reading.pairs("frsadx:partList")} parts
            ON parts.s = nomen WHERE {IS_HEADING} AND n.s IN (SELECT s FROM {own(reading, Kind.CONCEPT)})
            AND n.s NOT IN (SELECT s FROM listed)
        ), cell(s, rank, id) AS (
            SELECT s, 0, o FROM head UNION SELECT cell.s, rank + 1, t.o FROM cell
            JOIN {store.data} t ON t.s = id AND p = {rest} WHERE rank < {_MOST_PARTS}
        ), part AS MATERIALIZED (
            SELECT cell.s, rank, t.o AS part FROM cell JOIN {store.data} t ON t.s = id AND p = {first}
        ), spelling AS (
            SELECT s, rank, part AS string FROM part WHERE part < {store.first_iri}
            UNION SELECT part.s, part.rank, o FROM part JOIN {naming} n ON n.s = part
            WHERE role = {Role.FORM} OR part >= {store.first_blank} AND {IS_HEADING}
        ), meant AS (
            SELECT spelling.s, spelling.rank, min(n.s) AS thema FROM spelling JOIN {naming} n ON n.o = string
            JOIN {membership} a ON a.s = spelling.s JOIN {membership} b ON b.s = n.s AND b.vocabulary = a.vocabulary
            WHERE {IS_HEADING} AND n.s < {store.first_blank} AND n.s <> spelling.s
            GROUP BY ALL HAVING count(DISTINCT n.s) = 1
        )
        SELECT s, rank, coalesce(thema, part) AS o FROM part LEFT JOIN meant USING (s, rank)
    """


@answer("subdivision", "s, o")
def SUBDIVISION(reading: Reading) -> str:
    """Link a thema to the subdivided headings that it is a component of."""
    return f"SELECT o AS s, s AS o FROM {reading[COMPONENT]} WHERE o >= {reading.store.first_iri}"
