"""Data for the site's scripts. It is written as script files, which a page can load even from a folder on disk."""

import json

from frsad.site.addresses import SUPPORT
from frsad.site.pages.models import Link

to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def data_file(name: str, content: str) -> tuple[str, str]:
    """Return the path and text of a file that hands ``content``, which is JSON, to the script that loads ``name``."""
    return f"{SUPPORT}/{name}.js", f'frsad.receive("{name}",{content});\n'


def link_data(link: Link, children: str | None = None) -> list[object]:
    """Return a link as scripts read it: [href, labels, notation, children, hint, hint for, pin, deprecated].

    ``children`` says where the script finds the term's children. The last four are left out if all are empty.
    """
    data: list[object] = [link.href, link.label.by_language(), link.notation, children]
    if link.hint or link.hint_for or link.pin or link.is_deprecated:
        data += [link.hint, link.hint_for, link.pin, int(link.is_deprecated)]
    return data
