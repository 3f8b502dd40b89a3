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
    """Normalise text without regard to its subfields, and so without keeping its first comma."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text)
    return " ".join(text.upper().translate(_SIGNS).split())


def comparable(coded: str) -> list[tuple[str, ...]]:
    """Normalise subfields that each follow a delimiter. Catalogues confuse $v, $x, $y and $z, so they are one."""
    found: list[tuple[str, ...]] = []
    for subfield in coded.split(DELIMITER)[1:]:
        code = "x" if subfield[0] in "vyz" else subfield[0]
        pieces = subfield[1:].split(",", 1) if code == "a" else [subfield[1:]]
        found.append((code, *filter(None, map(normalised, pieces))))
    return found
