"""The user task *identify*: a thema's record, and those that it could be taken for."""

from itertools import islice

from frsad.model.answers.roles import Role
from frsad.model.name_index import Fit
from frsad.model.themas import Thema
from frsad.rdf.folding import fold
from frsad.tasks.results import Identification
from frsad.tasks.terms import Terms

_LOOK_ALIKES = 5
_NAMES_COMPARED = 10


def identify(terms: Terms, term: str | Thema) -> Identification:
    """Look-alikes are the other themas that the term names, those that share a name, and those that start alike."""
    catalogue = terms.catalogue
    best, *rivals = terms.candidates(term)
    own = [name.text for name in catalogue.names.of(best.node) if name.role not in (Role.IDENTIFIER, Role.PART)]
    asked = best.name.text if best.name else catalogue.label(best.node)
    alike = dict.fromkeys(rival.node for rival in rivals)
    for worst, texts in ((Fit.EXACT, own[:_NAMES_COMPARED]), (Fit.START, [asked])):
        for text in texts:
            hits = islice(terms.index.search(text.partition(" (")[0], worst=worst), _LOOK_ALIKES + 1)
            alike.update(dict.fromkeys(hit.node for hit in hits))
    alike.pop(best.node, None)
    spelled = (nomen for nomen in catalogue.nomens(best.node) if best.name and fold(nomen.text) == fold(asked))
    look_alikes = (Thema(catalogue, node) for node in islice(alike, max(_LOOK_ALIKES, len(rivals))))
    return Identification(Thema(catalogue, best.node), tuple(spelled), tuple(look_alikes))
