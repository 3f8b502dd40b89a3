"""Writes site-templates/translations/messages.pot: every word of a site's interface, for translators."""

import io
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

ROOT = Path(__file__).resolve().parent.parent
KEYWORDS = dict.fromkeys(("message", "say", "gettext", "named"))
SOURCES = {
    "src/frsad/site": [("**.py", "python")],
    "site-templates": [("*.html", "jinja2.ext:babel_extract"), ("assets/*.js", "javascript")],
}


def template() -> str:
    catalogue = Catalog()
    for folder, methods in SOURCES.items():
        options = {"*.html": {"silent": "false"}}
        for _, _, text, _, _ in extract_from_dir(ROOT / folder, methods, options, KEYWORDS):
            if text != "{count}":
                catalogue.add(text)
    written = io.BytesIO()
    write_po(written, catalogue, width=0, omit_header=True, sort_output=True)
    return written.getvalue().decode()


if __name__ == "__main__":
    (ROOT / "site-templates/translations/messages.pot").write_text(template(), encoding="utf-8")
