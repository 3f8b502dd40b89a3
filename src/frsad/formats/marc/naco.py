"""The Authority File Comparison Rules of the PCC's NACO programme (2009): when two headings are the same."""

import unicodedata

DELIMITER = "\x1f"
_SPELLED = {"Æ": "AE", "Œ": "OE", "Ø": "O", "Đ": "D", "Ð": "D", "Þ": "TH", "Ł": "L", "⁄": " "}
_SPELLED |= dict.fromkeys("'’[]|", "")
_KEPT = "&#+@♭♯"


class _Signs(dict[int, str]):
    """Letters, digits and currency signs stay. Marks and modifiers go, and any other sign becomes a blank."""

    def __missing__(self, code: int) -> str:
        sign = chr(code)
        category = unicodedata.category(sign)
        if category[0] == "M" or category in ("Lm", "Sk", "Cf"):
            return self.setdefault(code, "")
        is_kept = category[0] in "LN" or category == "Sc" or sign in _KEPT
        return self.setdefault(code, _SPELLED.get(sign, sign if is_kept else " "))


_SIGNS = _Signs()


def normalised(text: str) -> str:
    """Of text without regard to its subfields, so also without its first comma."""
    return " ".join((text if text.isascii() else unicodedata.normalize("NFKD", text)).upper().translate(_SIGNS).split())


def comparable(coded: str) -> list[tuple[str, ...]]:
    """Of subfields, each after a delimiter and its code. Catalogues confuse the four subdivisions, so they are one."""
    found: list[tuple[str, ...]] = []
    for subfield in coded.split(DELIMITER)[1:]:
        code, text = subfield[0], subfield[1:]
        pieces = filter(None, map(normalised, text.split(",", 1) if code == "a" else [text]))
        found.append(("x" if code in "vyz" else code, *pieces))
    return found
