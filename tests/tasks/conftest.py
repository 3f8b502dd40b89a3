import pytest

import frsad as library
from support import EXAMPLES


@pytest.fixture(scope="session", params=["files", "saved store"])
def examples(request, tmp_path_factory):
    """The examples as an authority; every answer must be the same from the files and from a store saved from them."""
    data = EXAMPLES
    if request.param == "saved store":
        library.infer(EXAMPLES, data := tmp_path_factory.mktemp("saved") / "examples.frsad")
    with library.Authority(data) as authority:
        yield authority


@pytest.fixture
def authority(turtle):
    return lambda body: library.Authority(turtle(body))
