"""The user task *identify*: a thema's record, and those that it could be taken for."""

from itertools import islice

from frsad.model.answers.roles import Role
from frsad.model.name_index import Fit
from frsad.model.themas import Thema
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term
from frsad.tasks.results import Identification
from frsad.tasks.terms import Terms

_LOOK_ALIKES = 5
_NAMES_COMPARED = 10


def identify(terms: Terms, term: str | Thema) -> Identification:
    """Return the thema that a term most likely means, with its look-alikes.

    Look-alikes are the other themas that the term names, those that share a name, and those that start alike.
    """
    catalogue = terms.catalogue
    best, *rivals = terms.candidates(term)
    names = [name.text for name in catalogue.names.of(best.node) if name.role not in (Role.IDENTIFIER, Role.PART)]
    asked = best.name.text if best.name else catalogue.label(best.node)

    similar = [rival.node for rival in rivals]
    for name in names[:_NAMES_COMPARED]:
        similar += _search_without_qualifier(terms, name, Fit.EXACT)
    similar += _search_without_qualifier(terms, asked, Fit.START)
    others = [node for node in dict.fromkeys(similar) if node != best.node]
    limit = max(_LOOK_ALIKES, len(rivals))

    matched = []
    if best.name:
        matched = [nomen for nomen in catalogue.nomens(best.node) if fold(nomen.text) == fold(asked)]
    return Identification(
        thema=Thema(catalogue, best.node),
        nomens=tuple(matched),
        look_alikes=tuple(Thema(catalogue, node) for node in others[:limit]),
    )


def _search_without_qualifier(terms: Terms, name: str, worst: Fit) -> list[Term]:
    hits = terms.index.search(name.partition(" (")[0], worst=worst)
    return [hit.node for hit in islice(hits, _LOOK_ALIKES + 1)]  # one more, since the thema itself may be among them
