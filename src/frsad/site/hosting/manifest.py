"""The record that a site keeps of itself: what was written, and for which IRIs."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from frsad.errors import InputError

NAME = ".frsad-site.json"
VERSION = 1

# Windows drops the dots and spaces at the end of a name, so a name must have something else.
_PART = r"(?![. ]*(/|$))[^/\\:\x00]+"
_PATH = re.compile(f"{_PART}(/{_PART})*")


def is_inside_site(path: str) -> bool:
    return bool(_PATH.fullmatch(path))


@dataclass(frozen=True, slots=True)
class Manifest:
    mount: str = "/"  # the path of the site on its server
    extensions: Sequence[str] = ()  # every term has a file with each of these
    terms: Mapping[str, str] = field(default_factory=dict)  # the stem of each IRI
    aliases: Mapping[str, str] = field(default_factory=dict)  # the stem to serve for each path that has no file
    files: Sequence[str] = ()  # the files that belong to no term

    def paths(self) -> Iterator[str]:
        yield from self.files
        for stem in set(self.terms.values()):
            for extension in self.extensions:
                yield f"{stem}.{extension}"

    def to_json(self) -> str:
        fields = {name: getattr(self, name) for name in self.__slots__}
        return json.dumps({"frsad-site": VERSION, **fields}, ensure_ascii=False, indent=0) + "\n"

    @staticmethod
    def read(folder: Path) -> "Manifest | None":
        """Return the manifest of the site in a folder, or ``None`` if it has none."""
        path = folder / NAME
        if not path.is_file():
            return None
        try:
            fields = json.loads(path.read_bytes())
            version = fields.pop("frsad-site")
            if version > VERSION:
                raise InputError(str(path), f"has format {version}, from a newer frsad", hint="upgrade frsad")
            manifest = Manifest(**fields)
            if not all(isinstance(names, list | tuple) for names in (manifest.files, manifest.extensions)):
                raise ValueError("its files are not listed")
            paths = [*manifest.files, *manifest.terms.values(), *manifest.aliases.values()]
            if not all(map(is_inside_site, paths)) or not all(map(str.isalnum, manifest.extensions)):
                raise ValueError("a path leads out of the site")
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise InputError(str(path), f"is damaged: {error}", hint="publish to a new folder") from None
        return manifest
