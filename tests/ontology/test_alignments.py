"""What other vocabularies' statements come to in the model, and that none of them makes a work or a fault."""

import pytest
import rdflib

from frsad.runtime import bundle
from support import CASES, ENGINES, local, triples

GND_HTTP = "http://d-nb.info/standards/elementset/gnd#"
XKOS_PURL = "http://purl.org/linked-data/xkos#"
NAMED = "Person Family CorporateBody ConferenceOrEvent PlaceOrGeographicName SubjectHeading Work"
ABBREVIATED = "CorporateBody ConferenceOrEvent PlaceOrGeographicName Work"


def spelt(names, *forms):
    return [form.format(name) for name in names.split() for form in forms]


def gnd(names, stem=""):
    return spelt(names, f"gndo:{stem}{{}}", f"<{GND_HTTP}{stem}{{}}>")


def xkos(names):
    return spelt(names, "xkos:{}", f"<{XKOS_PURL}{{}}>")


def schema(names):
    return spelt(names, "schema:{}", "schemahttp:{}")


def rdau(numbers):
    return spelt(numbers, "rdau:P{}")


LINKS = {
    "frsadx:isAbout": [
        *spelt("dcterms dc bf", "{}:subject"),
        *spelt("topic primaryTopic", "foaf:{}"),
        *schema("about mainEntity"),
        *rdau("60805 60190 60239 60255 60288 60292 60298 60289 60224 61219 60474 60290 61233"),
        *gnd("topic"),
    ],
    "frsadx:isTopicOf": [
        "bf:subjectOf",
        "foaf:isPrimaryTopicOf",
        *schema("subjectOf"),
        *rdau("60806 60215 60219 60218 60211 60212 60213 60205 60203 61218 60262 60206 61232"),
    ],
    "frsadx:hasTitle": ["bf:title"],
    "skos:note": ["bf:note"],
    "frsadx:hasStatus": ["euvoc:status", "adms:status"],
    "dcterms:isReplacedBy": schema("supersededBy"),
    "skos:broader": gnd("broaderTermGeneral"),
    "skos:narrower": gnd("narrowerTermGeneral"),
    **{
        f"isothes:{way}{kind}": gnd(f"{way}Term{kind}")
        for way in ("broader", "narrower")
        for kind in ("Generic", "Partitive", "Instantial")
    },
    "skos:related": gnd("relatedTerm"),
    "skos:mappingRelation": gnd("1", "relatedDdcWithDegreeOfDeterminacy"),
    "skos:broadMatch": gnd("2", "relatedDdcWithDegreeOfDeterminacy"),
    "skos:closeMatch": gnd("3 4", "relatedDdcWithDegreeOfDeterminacy"),
}
TEXTS = {
    "frsadx:isAbout": ["dc:subject", "rdau:P60805"],
    "frsadx:hasTitle": [
        *schema("name headline"),
        *rdau("60369 60515 60367 60588 60939 60940 60368 60549 60366 60548 60935 60930"),
    ],
    "rdf:value": ["bf:mainTitle", "<http://eurovoc.europa.eu/schema#noteLiteral>", *xkos("plainText")],
    "frsadx:hasPreferredNomen": gnd("preferredName") + gnd(NAMED, "preferredNameForThe"),
    "frsadx:hasVariantNomen": [
        "gndo:abbreviatedName",
        *gnd("variantName"),
        *gnd(NAMED, "variantNameForThe"),
        *gnd(ABBREVIATED, "abbreviatedNameForThe"),
    ],
    "frsadx:hasIdentifier": gnd("gndIdentifier"),
    "skos:definition": [
        *gnd("definition"),
        *spelt("definition editorsDefinition", "<http://www.w3.org/ns/prov#{}>"),
        "<http://purl.obolibrary.org/obo/IAO_0000115>",
    ],
    "skos:scopeNote": xkos("inclusionNote coreContentNote additionalContentNote exclusionNote"),
    "skos:note": gnd("biographicalOrHistoricalInformation") + xkos("caseLaw"),
    "frsadx:hasStatus": ["isothes:status", "vs:term_status"],
    "lrmer:E9A2": ["frad:P3023", "frad:P3017"],
}
NOMEN_ATTRIBUTES = {
    "frsad:P3003": ["frad:P3006", "frad:P3021", "frad:P3022"],
    "frsad:P3005": ["frad:P3016"],
    "frsad:P3007": ["frad:P3010", "frad:P3026"],
    "frsad:P3008": ["frad:P3012", "frad:P3027"],
    "frsad:P3009": ["frad:P3014", "frad:P3028"],
    "frsad:P3011": ["frad:P3025"],
    "frsad:P3013": ["frad:P3007"],
}
CLASSES = {
    "skos:Concept": gnd("SubjectHeading SubjectHeadingSensoStricto EthnographicName HistoricSingleEventOrEra"),
    "lrmer:E7": gnd("DifferentiatedPerson RoyalOrMemberOfARoyalHouse"),
    "lrmer:E8": gnd("Family CorporateBody Company ConferenceOrEvent"),
    "lrmer:E10": gnd("PlaceOrGeographicName TerritorialCorporateBodyOrAdministrativeUnit Country"),
    "frsadx:Retired": ["owl:DeprecatedClass", "owl:DeprecatedProperty"],
}


def statements(table, form):
    """The data, with a subject of its own for each term, and what must follow from it."""
    pairs = [(source, target) for target, sources in table.items() for source in sources]
    return tuple("\n".join(form.format(n=n, term=pair[side]) for n, pair in enumerate(pairs)) for side in (0, 1))


def instances(graph, name):
    [(_, is_a, kind)] = triples(f":x a {name} .")
    return {local(s[1:-1]) for s, p, o in graph if (p, o) == (is_a, kind)}


def violations(found):
    return [finding["message"] for finding in found if finding["severity"] == "violation"]


@ENGINES
@pytest.mark.parametrize(
    ("table", "form"),
    [
        pytest.param(LINKS, ":s{n} {term} :o{n} .", id="links"),
        pytest.param(TEXTS, ':s{n} {term} "Text {n}" .', id="texts"),
        pytest.param(NOMEN_ATTRIBUTES, ':s{n} {term} "Value" ; lrmer:E9A2 "Text {n}" .', id="nomen attributes"),
        pytest.param(CLASSES, ":s{n} a {term} .", id="classes"),
    ],
)
def test_each_statement_gives_its_target_and_no_work_or_violation(inferred, findings, engine, table, form):
    data, expected = statements(table, form)
    graph = inferred(data, "--engine", engine)
    assert triples(expected) - graph == set()
    assert instances(graph, "lrmer:E2") == set()
    assert violations(findings(data, "--engine", engine)) == []


def test_the_alignments_are_only_sub_properties_and_sub_classes():
    graph = rdflib.Graph().parse(bundle.ONTOLOGY / "alignments-others.ttl")
    assert set(graph.predicates()) - {rdflib.RDFS.label} == {rdflib.RDFS.subPropertyOf, rdflib.RDFS.subClassOf}


def test_aboutness_runs_one_way(inferred):
    graph = inferred(":review rdau:P60288 :novel . :cats schema:subjectOf :book .")
    about = {triple for triple in graph if triple[1].endswith("/isAbout>")}
    assert about == triples(":review frsadx:isAbout :novel . :book frsadx:isAbout :cats .")


def test_subjects_and_titles_make_no_thema(inferred):
    data = [
        statements({target: table[target] for target in ("frsadx:isAbout", "frsadx:hasTitle")}, form)[0]
        for table, form in ((LINKS, ":s{n} {term} :o{n} ."), (TEXTS, ':t{n} {term} "Text" .'))
    ]
    assert instances(inferred("\n".join(data)), "frsad:C1001") == set()


def test_anything_may_have_such_a_subject(findings):
    data = """:scheme a skos:ConceptScheme ; dcterms:subject :cats . :text a rdac:C10006, bf:Work ; bf:subject :cats .
        :society a gndo:CorporateBody ; gndo:topic :cats . :cats a skos:Concept ; skos:prefLabel "Cats"@en ."""
    assert violations(findings(data)) == []


def test_only_gnds_own_works_are_works(inferred):
    graph = inferred(f"""
        :a a gndo:Work . :b a gndo:MusicalWork . :c a <{GND_HTTP}Work> .
        :d a bf:Work . :e a bf:Hub . :f a bf:Instance . :g a schema:Book . :h a gndo:Expression .""")
    assert instances(graph, "lrmer:E2") == {"a", "b", "c"}


def test_a_gnd_name_is_no_skos_label_and_wants_no_language(inferred, findings):
    data = """:cats a gndo:SubjectHeadingSensoStricto ; gndo:gndIdentifier "1-1" ;
        gndo:preferredNameForTheSubjectHeading "Katze" ; gndo:variantNameForTheSubjectHeading "Hauskatze" ."""
    assert not inferred(data) & triples(':cats skos:prefLabel "Katze" ; skos:altLabel "Hauskatze" .')
    assert [finding["rule"] for finding in findings(data) if finding["severity"] != "info"] == []


def test_headings_may_share_a_dewey_class_at_any_degrees(findings):
    degree = "gndo:relatedDdcWithDegreeOfDeterminacy"
    data = f""":top {degree}2 :class . :a {degree}1 :class ; gndo:broaderTermGeneral :top .
        :b {degree}4 :class ; gndo:broaderTermGeneral :top . :c {degree}4 :class ; gndo:relatedTerm :b ."""
    assert violations(findings(data)) == []


def test_frad_names_and_access_points_have_their_strings(frsad):
    assert frsad("validate", CASES / "model" / "frad.ttl", "--format", "json").json["findings"] == []
