"""Data for the site's scripts. It is written as script files, which a page can load even from a folder on disk."""

import json

from frsad.site.addresses import SUPPORT

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def data_file(name: str, content: str) -> tuple[str, str]:
    """The path and text of a file that hands ``content``, which is JSON, to whoever asked for ``name``."""
    return f"{SUPPORT}/{name}.js", f'frsad.receive("{name}",{content});\n'
