"""The time that goes into a user's data."""

import datetime
import os


def now() -> datetime.datetime:
    """Return the time in UTC. As for other build tools, SOURCE_DATE_EPOCH fixes it."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "")
    if fixed.isdecimal():
        return datetime.datetime.fromtimestamp(int(fixed), datetime.UTC)
    return datetime.datetime.now(datetime.UTC)
