"""The words that people put at the head of a column, in English, French, German, Spanish and Italian."""

import difflib
import re
from functools import cache
from typing import NamedTuple

from frsad.rdf import languages
from frsad.rdf.folding import fold

# ISO 25964's tags are included, except those that mean different things in two languages (TC, TP, SP).
# A property also answers to its own local name.
_MEANINGS = {
    "id": "uri iri id identifier concepturi conceptiri conceptid termid identifiant identifikator identificador "
    "identificativo",
    "level": "level depth hierarchylevel niveau ebene stufe nivel livello",
    "language": "language lang languagecode languagetag langue sprache idioma lengua lingua",
    "use": "use useinstead see em employer voir bs benutze benutzesynonym siehe usese vease usa vedi",
    "skos:prefLabel": "label term preferredlabel preferredterm preferred name heading caption descriptor concept "
    "terme descripteur libelle vedette nom termeprefere termepreferentiel deskriptor begriff benennung bezeichnung "
    "vorzugsbenennung vorzugsbezeichnung schlagwort termino etiqueta nombre terminopreferido terminopreferente "
    "termine descrittore etichetta nome terminepreferito",
    "skos:altLabel": "alternativelabel alternatelabel synonym variant uf usedfor usefor nonpreferredterm entryterm "
    "nondescriptor ep employepour synonyme variante nondescripteur bf benutztfur benutztfuer nichtdeskriptor up "
    "usadopor sinonimo nodescriptor usatoper sinonimi varianti",
    "skos:hiddenLabel": "hidden",
    "skos:notation": "code classnumber number codigo codice notacion notazione",
    "skos:broader": "bt broaderterm broaderconcept parent tg termegenerique generique ob oberbegriff terminogenerico "
    "terminogeneral terminegenerico terminegenerale terminepiugenerale termineampio terminepiuampio",
    "skos:narrower": "nt narrowerterm narrowerconcept children ts termespecifique specifique ub unterbegriff te "
    "terminoespecifico terminespecifico terminepiuspecifico terminispecifici",
    "skos:related": "rt relatedterm relatedconcept seealso ta va termeassocie voiraussi vb verwandterbegriff "
    "verwandtebegriffe sieheauch tr terminorelacionado veasetambien terminecorrelato termineassociato terminicorrelati "
    "vedianche",
    "skos:broaderTransitive": "tt topterm termedetete sb spitzenbegriff terminocabecera termineapicale",
    "isothes:broaderGeneric": "btg tgg oa",
    "isothes:broaderPartitive": "btp tgp",
    "isothes:broaderInstantial": "bti tgi",
    "isothes:narrowerGeneric": "ntg tsg teg ua",
    "isothes:narrowerPartitive": "ntp tsp tep",
    "isothes:narrowerInstantial": "nti tsi tei",
    "skos:definition": "description def definicion definizione beschreibung descripcion descrizione",
    "skos:scopeNote": "sn na ne notedapplication noteexplicative hinweis erlauterung verwendungshinweis notadealcance "
    "notadambito",
    "skos:historyNote": "hn nh notehistorique notahistorica notastorica",
    "skos:note": "comment commentaire remarque anmerkung bemerkung kommentar nota",
    "skos:example": "exemple beispiel ejemplo esempio",
    "skos:inScheme": "scheme",
    "skos:member": "",
    "dcterms:isReplacedBy": "replacedby remplacepar ersetztdurch reemplazadopor sostituitoda",
    "dcterms:source": "quelle fuente fonte",
    "frsad:P3001": "type",
    **dict.fromkeys(("skos:editorialNote", "skos:changeNote"), ""),
    "skos:exactMatch": "exactmapping",
    "skos:closeMatch": "closemapping",
    "skos:broadMatch": "broadermatch broadmapping broadermapping",
    "skos:narrowMatch": "narrowermatch narrowmapping narrowermapping",
    "skos:relatedMatch": "relatedmapping",
    **dict.fromkeys(("dcterms:created", "dcterms:modified", "owl:deprecated"), ""),
}
PROPERTIES = [meaning for meaning in _MEANINGS if ":" in meaning]
# The ways in which a link can name a row.
NAME_KINDS = ("identifier", "notation", "label")
_NAME_KIND_BY_WORD = {
    **dict.fromkeys(("identifier", "id", "uri", "iri"), "identifier"),
    **dict.fromkeys(("code", "notation", "number"), "notation"),
    **dict.fromkeys(("label", "term", "name"), "label"),
}
# These words stand above the header, beside a value that describes the scheme.
_SCHEME_PROPERTIES = {
    "dcterms:title": "title titre titel titulo titolo",
    "dcterms:description": "description beschreibung descripcion descrizione",
    "dcterms:creator": "creator author auteur autor autore",
    "dcterms:publisher": "publisher editeur herausgeber editore",
    "dcterms:license": "license licence lizenz licencia licenza",
    "dcterms:source": "source quelle fuente fonte",
    "dcterms:created": "created",
    "dcterms:modified": "modified",
    "owl:versionInfo": "version versione",
}
_SCHEME_IRI_WORDS = re.compile(
    r"(the|de|du|del|des|concept|scheme|vocab\w*|vokabular|th?esaur\w*|graph|[ui]ri|id|identif\w*|namespace|of| )+"
)

_MEANING_BY_WORD = {
    word: meaning
    for meaning, words in _MEANINGS.items()
    for word in (*words.split(), meaning.rpartition(":")[2].lower())
}
# In "Label (en)" and "TermES", the last letters are no plural's ending.
_ENDS_IN_CODE = re.compile(r"([\W_](?i:e[ns])|[a-z]E[nsNS])[\W\d_]*$")
_PLURAL_TAGS = ("bt", "nt", "rt", "uf", "sn")
# A code by itself is a language only if it is one of these, or stands beside one.
_USUAL_CODES = "ar bg ca cs da de el en es et fi fr he hr hu it ja ko lt lv nb nl nn pl pt ro ru sk sl sv tr uk zh"
_USUAL_LANGUAGES = frozenset(_USUAL_CODES.split())
# These are language codes too, but in a heading they are words.
_ENGLISH_WORDS = ("am", "an", "as", "be", "id", "my", "or", "so", "to", "alt", "new")
_NATIVE_NAMES = {"dansk": "da", "norsk": "no", "polski": "pl", "cestina": "cs", "magyar": "hu", "catala": "ca"}
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(-([a-z]{2}|[a-z]{4}|\d{3}))*")

_YES = "true yes y x 1 oui vrai ja j wahr si sí sì verdadero vero deprecated"
_NO = "false no n 0 non faux nein falsch falso"
BOOLEANS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


class LinkHeading(NamedTuple):
    curie: str
    name_kind: str  # one of NAME_KINDS


def normalize(text: str) -> str:
    """Drop case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", fold(text))


def meaning(text: str) -> str | None:
    """Return the CURIE or keyword that a heading stands for. A property may be plural or numbered: "Synonyms 2"."""
    if _ENDS_IN_CODE.search(text):
        return None
    word = normalize(text)
    if word in _MEANING_BY_WORD:
        return _MEANING_BY_WORD[word]
    unnumbered = word.rstrip("0123456789")
    singulars = (
        unnumbered.removesuffix("s"),
        "".join(part.removesuffix("s") for part in re.split(r"\W+", fold(text))),  # as in "termes associés"
        re.sub("(e[ns]?)$", "", unnumbered),
    )
    forms = [unnumbered, *(form for form in singulars if len(form) > 2 or form in _PLURAL_TAGS)]
    return next(filter(None, map(_property_for, forms)), None)


def _property_for(word: str) -> str | None:
    curie = _MEANING_BY_WORD.get(word, "")
    return curie if ":" in curie else None


def similar_meanings(text: str) -> list[str]:
    """Return the meanings of the known headings that are spelled much like this one, or like one of its words."""
    like_whole = difflib.get_close_matches(normalize(text), _MEANING_BY_WORD, n=3, cutoff=0.8)
    like_a_word = []
    for word in re.findall(r"[^\W_]+", fold(text)):
        if len(word) > 2:
            like_a_word += difflib.get_close_matches(word, _MEANING_BY_WORD, n=1, cutoff=0.8)
    # "Term" and "label" are in many headings and say least, so they go last.
    like_a_word.sort(key=lambda word: _MEANING_BY_WORD[word] == "skos:prefLabel")
    return [_MEANING_BY_WORD[word] for word in like_whole + like_a_word]


def parse_link(text: str) -> LinkHeading | None:
    """Parse a heading such as "Parent code", which gives a property and says how its cells name rows."""
    word = normalize(text).rstrip("0123456789").removesuffix("s")
    for affix, name_kind in _NAME_KIND_BY_WORD.items():
        for stem in (word.removesuffix(affix), word.removeprefix(affix)):
            if stem == word:
                continue
            if curie := _property_for(stem):
                return LinkHeading(curie, name_kind)
    return None


def scheme_property(text: str) -> str | None:
    """Return the CURIE that words above the header stand for, or ``id`` if they announce the scheme's IRI."""
    words = " ".join(re.findall(r"\w+", fold(text)))
    normalized = normalize(text)
    if _SCHEME_IRI_WORDS.fullmatch(words[:40]) or normalized == "conceptschemeuri":
        return "id"
    for curie, known_words in _SCHEME_PROPERTIES.items():
        if normalized in known_words.split():
            return curie
    return None


@cache
def language_tag(text: str, is_expected: bool = False) -> str:
    """Return the tag for a language's code or name, or "". A rare language counts only where one is expected."""
    tag = text.replace("_", "-").lower()
    if not _LANGUAGE_TAG.fullmatch(tag):
        return _tag_for_name(text, is_expected)
    if tag in _USUAL_LANGUAGES:
        return tag
    if tag in _ENGLISH_WORDS:
        return ""
    correction = languages.correction(tag)
    if correction == "":
        return ""
    tag = (correction or tag).lower()
    language = tag.partition("-")[0]
    is_usual = language in _USUAL_LANGUAGES and text.lower() not in ("cat", "est", "dan")
    if is_usual or (is_expected and languages.has_name(language)):
        return tag
    return ""


def _tag_for_name(name: str, is_expected: bool) -> str:
    tag = _NATIVE_NAMES.get(normalize(name))
    if not tag and len(name) < 40:
        tag = languages.named(name)
    if not tag:
        return ""
    language = tag.partition("-")[0]
    if is_expected or language in _USUAL_LANGUAGES or language == "no" or len(name) > 4:
        return tag.lower()
    return ""
