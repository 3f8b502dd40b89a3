import pytest

from sites import publish
from support import EXAMPLES


@pytest.fixture(scope="session")
def example_site(tmp_path_factory):
    """With a page of changes since a release that had other words for one term, and lacked the works."""
    folder = tmp_path_factory.mktemp("examples")
    old = "".join(file.read_text(encoding="utf-8") for file in EXAMPLES if file.stem != "works")
    (folder / "old.ttl").write_text(old.replace('"Iron"@en', '"Ferrum"@en').replace("Latn", "Grek"), encoding="utf-8")
    return publish(folder / "site", *EXAMPLES, "--previous", folder / "old.ttl")


@pytest.fixture
def site(turtle, tmp_path):
    return lambda body, *options: publish(tmp_path / "site", turtle(body), *options)
