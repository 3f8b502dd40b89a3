"""The fields of a bibliographic record that are under authority control."""

_NAMES = ("00", "10", "11", "30")
# Each has its kind of heading: the last two digits of that heading's tag in an authority record.
KINDS = {
    **{group + kind: kind for group in "178" for kind in _NAMES},
    **{"6" + kind: kind for kind in (*_NAMES, "47", "48", "50", "51", "55")},
    "240": "30",  # it goes with the name in the 1XX
    "440": "30",
    "689": "50",  # unless its $D says otherwise
    "690": "50",
    "691": "51",
    "751": "51",
}
FILING_IN_SECOND_INDICATOR = ("240", "440", "830")
