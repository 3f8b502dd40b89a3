"""Seeded random SHACL shapes, and data for them to judge.

They stay clear of where pyshacl departs from the standard, which test_user_shapes.py lists: only values of one kind
are compared, no minimum length is 0, no sequence is inverted, and no string ends in a line feed.
"""

NODES = [":a", ":b", ":c", ":d", "_:e", "<urn:x:F>"]
LITERALS = [
    *('"a"', '"ab"', '""', '"a\\nb"', '"é1"', '"٣"', '"a"@en', '"b"@en', '"A"@en-GB', '"aa"@de', "true"),
    *("1", "2", "-3", "1.0", "2.5", '"1.0"^^xsd:double', '"1"^^xsd:byte', '"300"^^xsd:byte', '"x"^^xsd:integer'),
    *('"2020-01-01"^^xsd:date', '"2021-06-01"^^xsd:date', '"2020-13-01"^^xsd:date', '"2020"^^xsd:gYear'),
    *('"2020-01-01T12:00:00"^^xsd:dateTime', '"2020-01-01T12:00:00+01:00"^^xsd:dateTime', '"a"^^:type'),
]
NUMBERS = ["1", "2", "-3", "1.0", "2.5", '"1.0"^^xsd:double', '"1"^^xsd:byte']
PREDICATES = [":p", ":q", ":r", "skos:broader", "owl:sameAs"]
CLASSES = [":C", ":D", "skos:Concept", "owl:Class"]
DATATYPES = ["xsd:string", "xsd:integer", "xsd:decimal", "xsd:byte", "xsd:date", "rdf:langString", "xsd:gYear", ":type"]
KINDS = ["IRI", "Literal", "BlankNode", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral"]
PATTERNS = ["^a", "a$", "^a*$", r"\\d", r"^\\w+$", r"(a)\\1", "^(?!a)", "[A-Z]", "^.?$", "^https://", r"\\s", ""]
FILTERS = ["isLiteral(?value)", 'lang(?value) = "en-GB"', "?value > 1", "?value = $this", 'regex(str(?value), "^a")']


def data(chance):
    pick = chance.choice
    lines = [f"{pick(NODES)} {pick(PREDICATES)} {pick(pick([NODES, LITERALS]))} ." for _ in range(22)]
    lines += (f"{pick(NODES)} :{pick('mn')} {pick(NUMBERS)} ." for _ in range(8))
    lines += (f"{pick(NODES)} a {pick(CLASSES)} ." for _ in range(6))
    lines += (f"{pick(CLASSES)} rdfs:subClassOf {pick(CLASSES)} ." for _ in range(chance.randrange(3)))
    return "\n".join(lines)


def path(chance, depth=0):
    if depth > 1 or chance.random() < 0.7:
        return chance.choice(PREDICATES)
    one, other = path(chance, depth + 1), path(chance, depth + 1)
    repeated = (f"[ sh:{name}Path {one} ]" for name in ("zeroOrMore", "oneOrMore", "zeroOrOne"))
    inverse = f"[ sh:inversePath {chance.choice(PREDICATES)} ]"
    return chance.choice([f"( {one} {other} )", f"[ sh:alternativePath ( {one} {other} ) ]", inverse, *repeated])


def constraint(chance, has_path, depth):
    pick, count = chance.choice, chance.randrange(3)
    value = pick(NODES[:4] + LITERALS)
    plain = [
        f"sh:class {pick(CLASSES)}",
        f"sh:datatype {pick(DATATYPES)}",
        f"sh:nodeKind sh:{pick(KINDS)}",
        f"sh:property [ sh:path :m ; sh:{pick(['min', 'max'])}{pick(['In', 'Ex'])}clusive {pick(NUMBERS)} ]",
        f"sh:property [ sh:path :m ; sh:{pick(['lessThan', 'lessThanOrEquals'])} :n ]",
        pick([f"sh:minLength {count + 1}", f"sh:maxLength {count}"]),
        f'sh:pattern "{pick(PATTERNS)}"' + pick(["", ' ; sh:flags "i"']),
        f"sh:languageIn ( {pick(['EN', 'en', 'en-gb', 'de'])!r} )",
        f"sh:{pick(['equals', 'disjoint'])} {pick(PREDICATES)}",
        f"sh:hasValue {value}",
        f"sh:in ( {value} {pick(LITERALS)} :a )",
        f"sh:closed true ; sh:ignoredProperties ( rdf:type {pick(PREDICATES)} )",
    ]
    if has_path:
        plain += [f"sh:{pick(['min', 'max'])}Count {count}"] * 2
        plain.append("sh:uniqueLang true")
    if chance.random() < 0.04:
        query = f"SELECT $this ?value WHERE {{ $this ?p ?value FILTER ({pick(FILTERS)}) }}"
        return f"sh:sparql [ sh:select '{query}' ]"
    if depth > 1 or chance.random() < 0.65:
        return pick(plain)
    one, other = (shape(chance, chance.random() < 0.5, depth + 1) for _ in "12")
    nested = [
        f"sh:not {one}",
        f"sh:node {shape(chance, False, depth + 1)}",
        f"sh:property {shape(chance, True, depth + 1)}",
    ]
    nested += (f"sh:{name} ( {one} {other} )" for name in ("and", "or", "xone"))
    if has_path:
        disjoint = pick(["", " ; sh:qualifiedValueShapesDisjoint true"])
        nested += [f"sh:qualifiedValueShape {one} ; sh:qualified{pick(['Min', 'Max'])}Count {count}{disjoint}"] * 2
    return pick(nested)


def shape(chance, has_path, depth=0):
    parts = {
        text.split()[0]: text for text in (constraint(chance, has_path, depth) for _ in range(chance.randint(1, 2)))
    }
    extra = [f"sh:path {path(chance)}"] * has_path + ["sh:deactivated true"] * (chance.random() < 0.03)
    return f"[ {' ; '.join([*extra, *parts.values()])} ]"


def shapes(chance, count):
    pick, lines = chance.choice, []
    for number in range(count):
        target = pick(
            [
                f"sh:targetClass {pick(CLASSES)}",
                f"sh:target{pick(['Subjects', 'Objects'])}Of {pick(PREDICATES)}",
                f"sh:targetNode {pick(NODES[:4] + LITERALS)}, :a",
            ]
        )
        body = f"sh:property {shape(chance, True)}, {shape(chance, True)}" if number % 3 else shape(chance, False)[1:-1]
        lines.append(f":S{number} a sh:NodeShape ; {target} ; {body} .")
    return lines
