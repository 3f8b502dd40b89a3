"""The other orders in which a heading's words may stand, for an index that is searched by whole keys."""

from itertools import combinations, permutations, takewhile

_MOST_FOR_EVERY_ORDER = 4  # words, which have 24 orders
_MOST_WORDS = 8


def other_orders(key: str) -> list[str]:
    """Return the keys that have the same words in another order. A date, and all after it, stays in its place.

    A long heading has too many orders. It is turned round at one point or about one word, or two words change places.
    """
    words = key.split()
    free = list(takewhile(lambda word: not word[0].isdigit(), words))
    if not 1 < len(free) <= _MOST_WORDS:
        return []
    orders = list(map(list, permutations(free))) if len(free) <= _MOST_FOR_EVERY_ORDER else _likely_orders(free)
    return list(dict.fromkeys(" ".join(order + words[len(free) :]) for order in orders if order != free))


def _likely_orders(words: list[str]) -> list[list[str]]:
    orders = []
    for place in range(1, len(words)):
        orders.append(words[place:] + words[:place])
        orders.append([*words[place + 1 :], words[place], *words[:place]])
    for first, second in combinations(range(len(words)), 2):
        swapped = list(words)
        swapped[first], swapped[second] = words[second], words[first]
        orders.append(swapped)
    return orders
