"""The words that people put at the head of a column, in English, French, German, Spanish and Italian."""

import difflib
import re
from functools import cache

from frsad.rdf import languages
from frsad.rdf.folding import fold

# ISO 25964's tags are among them. Those that mean different things in two languages (TC, TP, SP) are not.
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
# What a link's heading may add, to say how its cells name rows.
_SPACES = {
    **dict.fromkeys(("identifier", "id", "uri", "iri"), "identifier"),
    **dict.fromkeys(("code", "notation", "number"), "notation"),
    **dict.fromkeys(("label", "term", "name"), "label"),
}
# Above the header, beside a value.
_ABOUT_SCHEME = {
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
_SCHEME = re.compile(
    r"(the|de|du|del|des|concept|scheme|vocab\w*|vokabular|th?esaur\w*|graph|[ui]ri|id|identif\w*|namespace|of| )+"
)

_BY_WORD = {
    word: meaning
    for meaning, words in _MEANINGS.items()
    for word in (*words.split(), meaning.rpartition(":")[2].lower())
}
# In "Label (en)" and "TermES", the last letters are no plural's ending.
_ENDS_IN_CODE = re.compile(r"([\W_](?i:e[ns])|[a-z]E[nsNS])[\W\d_]*$")
_PLURAL_TAGS = ("bt", "nt", "rt", "uf", "sn")
# A code by itself is a language only if it is one of these, or stands beside one.
_USUAL = "ar bg ca cs da de el en es et fi fr he hr hu it ja ko lt lv nb nl nn pl pt ro ru sk sl sv tr uk zh".split()  # noqa: SIM905
_WORDS = ("am", "an", "as", "be", "id", "my", "or", "so", "to", "alt", "new")
_OWN_NAMES = {"dansk": "da", "norsk": "no", "polski": "pl", "cestina": "cs", "magyar": "hu", "catala": "ca"}

_YES = "true yes y x 1 oui vrai ja j wahr si sí sì verdadero vero deprecated"
_NO = "false no n 0 non faux nein falsch falso"
FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def plain(text: str) -> str:
    return re.sub(r"[\W_]", "", fold(text))


def meaning(text: str) -> str | None:
    """Headings are compared without spaces, case, accents, a plural's ending or a number, as in "Synonym 2"."""
    if _ENDS_IN_CODE.search(text):
        return None
    word = plain(text)
    stem, parts = word.rstrip("0123456789"), re.split(r"\W+", fold(text))
    singulars = stem.removesuffix("s"), "".join(part.removesuffix("s") for part in parts), re.sub("(e[ns]?)$", "", stem)
    found = (
        _BY_WORD.get(form, "")
        for form in (stem, *(form for form in singulars if len(form) > 2 or form in _PLURAL_TAGS))
    )
    return _BY_WORD.get(word) or next((curie for curie in found if ":" in curie), None)


def near_meanings(text: str) -> list[str]:
    """Those of known headings that are spelled much like this one, or that are among its words."""
    words = [word for word in re.findall(r"[^\W_]+", fold(text)) if len(word) > 2]
    whole = difflib.get_close_matches(plain(text), _BY_WORD, 3, 0.8)
    parts = [near for word in words for near in difflib.get_close_matches(word, _BY_WORD, 1, 0.8)]
    # "Term" and "label" are in many headings, and say least.
    return [_BY_WORD[word] for word in (*whole, *sorted(parts, key=lambda word: _BY_WORD[word] == "skos:prefLabel"))]


def link_and_space(text: str) -> tuple[str, str] | None:
    """Such as "Parent code", which is looked up among codes."""
    word = plain(text).rstrip("0123456789").removesuffix("s")
    stems = ((word.removesuffix(end), word.removeprefix(end), space) for end, space in _SPACES.items())
    found = ((_BY_WORD.get(stem), space) for *both, space in stems for stem in both if stem != word)
    return next(((link, space) for link, space in found if link and ":" in link), None)


def about_scheme(text: str) -> str | None:
    """The property that words above the header name, or ``id``."""
    if _SCHEME.fullmatch(" ".join(re.findall(r"\w+", fold(text)))[:40] or "-") or plain(text) == "conceptschemeuri":
        return "id"
    return next((curie for curie, words in _ABOUT_SCHEME.items() if plain(text) in words.split()), None)


@cache
def language(text: str, is_expected: bool = False) -> str:
    """The tag for a code or a name. A word that is also a rare language's code counts only where one is expected."""
    tag = text.replace("_", "-").lower()
    if not re.fullmatch(r"[a-z]{2,3}(-([a-z]{2}|[a-z]{4}|\d{3}))*", tag):
        named = _OWN_NAMES.get(plain(text)) or (len(text) < 40 and languages.named(text)) or ""
        return named.lower() if is_expected or named.partition("-")[0] in (*_USUAL, "no") or len(text) > 4 else ""
    if tag in _USUAL or (tag in _WORDS or (correction := languages.correction(tag)) == ""):
        return tag * (tag in _USUAL)
    tag = (correction or tag).lower()
    is_usual = tag.partition("-")[0] in _USUAL and text.lower() not in ("cat", "est", "dan")
    return tag if is_usual or (is_expected and languages.has_name(tag.partition("-")[0])) else ""
