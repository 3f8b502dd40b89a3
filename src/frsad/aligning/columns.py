"""The columns of the review sheet."""

from frsad.formats.review_sheets import DECISION

OUTCOME = "Outcome"
SOURCE_IRI = "Source IRI"
TARGET_IRI = "Target IRI"
COLUMNS = (
    "Source term",
    "Target term",
    DECISION,
    "Reason",
    "Source context",
    "Target context",
    "Suggested",
    "Rank",
    OUTCOME,
    SOURCE_IRI,
    TARGET_IRI,
)
