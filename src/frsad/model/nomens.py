"""A nomen as a program sees it."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True)
class Nomen:
    """A name of a thema: a nomen resource, or a plain label, which has no ``iri``.

    ``role`` is preferred, variant, identifier, hidden or other; an authorized access point is preferred, and a part of
    a name is other. ``attributes`` has FRSAD's attributes under the keys
    type, scheme, source, representation, language, script, conversion, form, validity, audience and status, and the
    provenance under rules, context and agency, with the scheme's defaults filled in.
    """

    text: str
    language: str | None
    role: str
    iri: str | None = None
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    relations: tuple[tuple[str, str], ...] = ()  # a relationship in words, and the other nomen's text
    parts: tuple[str, ...] = ()
    is_authorized: bool = False
    is_part: bool = False  # of a name, such as a surname

    def __str__(self) -> str:
        return self.text
