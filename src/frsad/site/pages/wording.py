"""What a page calls the common properties and kinds of term, in the words of those who use a vocabulary."""

from frsad.model.answers.resources import Kind
from frsad.rdf.prefixes import term, terms
from frsad.site.signatures import End
from frsad.site.translations import message

KINDS = {
    Kind.SCHEME: message("Scheme"),
    Kind.ONTOLOGY: message("Ontology"),
    Kind.COLLECTION: message("Collection"),
    Kind.CONCEPT: message("Concept"),
    Kind.CLASS: message("Class"),
    Kind.PROPERTY: message("Property"),
    Kind.NOMEN: message("Name"),
    Kind.WORK: message("Work"),
    Kind.THEMA: message("Subject"),
    Kind.RESOURCE: message("Resource"),
}

ENDS = {End.DOMAIN: message("Domain"), End.RANGE: message("Range")}

CHARACTERISTICS = {
    term("owl:FunctionalProperty"): message("A resource has at most one value."),
    term("owl:InverseFunctionalProperty"): message("A value belongs to at most one resource."),
    term("owl:TransitiveProperty"): message("It is transitive."),
    term("owl:SymmetricProperty"): message("It is symmetric."),
    term("owl:AsymmetricProperty"): message("It is asymmetric."),
    term("owl:ReflexiveProperty"): message("It is reflexive."),
    term("owl:IrreflexiveProperty"): message("It is irreflexive."),
}

PROPERTIES = {
    predicate: words
    for words, curies in (
        (message("Definition"), "skos:definition madsrdf:definitionNote"),
        (message("Scope note"), "skos:scopeNote frsad:P3002 madsrdf:scopeNote"),
        (message("Description"), "dcterms:description dc:description"),
        (message("Comment"), "rdfs:comment"),
        (message("Note"), "skos:note madsrdf:note"),
        (message("Example"), "skos:example madsrdf:exampleNote"),
        (message("History note"), "skos:historyNote madsrdf:historyNote"),
        (message("Editorial note"), "skos:editorialNote madsrdf:editorialNote"),
        (message("Change note"), "skos:changeNote madsrdf:changeNote"),
        (message("Broader"), "skos:broader madsrdf:hasBroaderAuthority"),
        (message("Narrower"), "skos:narrower madsrdf:hasNarrowerAuthority"),
        (message("Related"), "skos:related madsrdf:hasReciprocalAuthority"),
        (message("Broader (generic)"), "isothes:broaderGeneric"),
        (message("Broader (whole)"), "isothes:broaderPartitive"),
        (message("Instance of"), "isothes:broaderInstantial"),
        (message("Narrower (generic)"), "isothes:narrowerGeneric"),
        (message("Narrower (part)"), "isothes:narrowerPartitive"),
        (message("Instances"), "isothes:narrowerInstantial"),
        (message("Exact match"), "skos:exactMatch"),
        (message("Close match"), "skos:closeMatch"),
        (message("Broader match"), "skos:broadMatch"),
        (message("Narrower match"), "skos:narrowMatch"),
        (message("Related match"), "skos:relatedMatch"),
        (message("Same as"), "owl:sameAs"),
        (message("Members"), "skos:member"),
        (message("Members, in order"), "skos:memberList"),
        (message("Subgroups"), "isothes:subGroup"),
        (message("Part of"), "isothes:superGroup isothes:microThesaurusOf dcterms:isPartOf"),
        (message("Scheme"), "skos:inScheme frsad:P3004"),
        (message("Top term of"), "skos:topConceptOf"),
        (message("Top terms"), "skos:hasTopConcept"),
        (message("Notation"), "skos:notation"),
        (message("Identifier"), "dcterms:identifier dc:identifier frsadx:hasIdentifier"),
        (message("Works about it"), "frsad:P2002"),
        (message("Subject"), "frsad:P2001 dcterms:subject dc:subject"),
        (message("Name of"), "frsad:P2004"),
        (message("Name"), "rdfs:label skosxl:literalForm lrmer:E9A2"),
        (message("Title"), "dcterms:title dc:title"),
        (message("Type"), "rdf:type dcterms:type frsad:P3001 frsad:P3003"),
        (message("Source"), "dcterms:source dc:source frsad:P3005"),
        (message("Language"), "dcterms:language dc:language frsad:P3007"),
        (message("Script"), "frsad:P3008"),
        (message("Transliteration"), "frsad:P3009"),
        (message("Valid"), "dcterms:valid frsad:P3011"),
        (message("Audience"), "dcterms:audience frsad:P3012"),
        (message("Status"), "frsad:P3013 isothes:status adms:status vs:term_status"),
        (message("Replaces"), "dcterms:replaces"),
        (message("Replaced by"), "dcterms:isReplacedBy"),
        (message("See also"), "rdfs:seeAlso"),
        (message("Defined by"), "rdfs:isDefinedBy"),
        (message("Creator"), "dcterms:creator dc:creator"),
        (message("Contributor"), "dcterms:contributor dc:contributor"),
        (message("Publisher"), "dcterms:publisher dc:publisher"),
        (message("Licence"), "dcterms:license cc:license"),
        (message("Rights"), "dcterms:rights dc:rights"),
        (message("Version"), "owl:versionInfo"),
        (message("Created"), "dcterms:created"),
        (message("Issued"), "dcterms:issued"),
        (message("Modified"), "dcterms:modified"),
    )
    for predicate in terms(curies)
}
