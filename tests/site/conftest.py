import pytest

from sites import publish
from support import EXAMPLES


@pytest.fixture(scope="session")
def example_site(tmp_path_factory):
    return publish(tmp_path_factory.mktemp("examples") / "site", *EXAMPLES)


@pytest.fixture
def site(turtle, tmp_path):
    return lambda body, *options: publish(tmp_path / "site", turtle(body), *options)
