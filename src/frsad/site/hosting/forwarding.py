"""Keeps the addresses that a term had in earlier builds, and has no longer."""

from collections import defaultdict

from frsad.rdf.terms import Term
from frsad.site.addresses import HOME, Addresses
from frsad.site.history.record import History
from frsad.site.vocabulary import Vocabulary


class Forwarding:
    """A former address gets files of its own, which work on any host. Where it cannot, it becomes an alias."""

    def __init__(self, vocabulary: Vocabulary, history: History) -> None:
        """Leave in the history only the addresses that no term has now."""
        addresses = vocabulary.addresses
        stems = addresses.stems
        in_use = set(stems.values())
        history.former_stems = _without(history.former_stems, in_use)
        history.former_aliases = _without(history.former_aliases, in_use | addresses.aliases.keys())

        former = dict(history.former_stems)
        if vocabulary.settings.folders:  # the site may have been published without them, though this folder was not
            without_folders = Addresses(vocabulary.namespace, stems).stems
            former = _without({stem: node for node, stem in without_folders.items()}, in_use) | former
        self.stems: dict[Term, list[str]] = defaultdict(list)  # those that get files
        self.aliases = {path: stems.get(node, HOME) for path, node in history.former_aliases.items()}
        taken = {stem.casefold() for stem in in_use}
        for stem, node in former.items():
            target = stems.get(node, HOME)
            is_free = stem.casefold() not in taken and stem not in addresses.aliases
            if is_free and target != HOME and not addresses.has_clashing_folder(stem):
                taken.add(stem.casefold())
                self.stems[node].append(stem)
            elif stem in history.former_stems:
                self.aliases[stem] = target
        self.aliases |= addresses.aliases


def _without(addresses: dict[str, Term], taken: set[str]) -> dict[str, Term]:
    return {path: node for path, node in sorted(addresses.items()) if path not in taken}
