import shutil

import pytest

from support import CASES


@pytest.fixture
def data(turtle):
    """The name of a file: a case from tests/cases/model, or else Turtle to write."""
    return lambda text: shutil.copy(CASES / "model" / text, text) if text.endswith(".ttl") else turtle(text)


@pytest.fixture
def faults(frsad, data):
    """The violations and warnings, each as its rule and the local name of its focus."""

    def validate(text, *options):
        found = frsad("validate", data(text), "--format", "json", *options).json["findings"]
        return sorted(
            (f["rule"], f["focus"] and f["focus"].rpartition("/")[2]) for f in found if f["severity"] != "info"
        )

    return validate


@pytest.fixture
def opened(data):
    from frsad import Authority

    return lambda text, **options: Authority(data(text), **options)
