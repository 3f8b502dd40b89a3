"""What templates receive. Every ``href`` is relative to the site's root unless it is marked as external.

None of these is changed once a page has it. They are not frozen only because a site makes millions.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from json.encoder import encode_basestring
from typing import ClassVar, TypeAlias

from markupsafe import Markup, escape

from frsad.model.names import choose

_parsed: Callable[[str], Mapping[str, str]] = lru_cache(1 << 15)(json.loads)
_FIRST = ("axioms", "hierarchy", "related")


def _to_json(labels: Mapping[str, str]) -> str:
    return "{" + ",".join([f'"{tag}":{encode_basestring(text)}' for tag, text in labels.items()]) + "}"


@dataclass(slots=True, unsafe_hash=True)
class Label:
    """A name in the site's language, or failing that in another. It carries the rest for the language switch."""

    text: str
    language: str
    is_fallback: bool = False
    translations: str = ""  # as JSON, by language tag
    message: str = ""  # where the text is one of the site's own words, its English

    @staticmethod
    def of(labels: Mapping[str, str], language: str, alone: bool = False) -> "Label":
        tag = choose(labels, language)
        is_fallback = tag not in ("", "zxx") and tag.partition("-")[0] != language.partition("-")[0]
        return Label(labels[tag], tag, is_fallback, _to_json(labels) if len(labels) > 1 and not alone else "")

    def by_language(self) -> Mapping[str, str]:
        return _parsed(self.translations) if self.translations else {self.language: self.text}

    @property
    def attributes(self) -> Markup:
        return Markup(self._attributes())

    def _attributes(self) -> str:
        tag = f' lang="{self.language.partition("--")[0]}"' if self.language else ""
        translations = self.translations.replace("&", "&amp;").replace("'", "&#39;").replace("<", "&lt;")
        return tag + (f" data-labels='{translations}'" if translations else "")

    def __html__(self) -> str:
        if self.message:
            return f'<span data-say="{escape(self.message)}">{escape(self.text)}</span>'
        return f'<bdi class="label{" fallback" * self.is_fallback}"{self._attributes()}>{escape(self.text)}</bdi>'


@dataclass(slots=True)
class Link:
    kind: ClassVar[str] = "link"
    label: Label
    href: str | None = None  # none for an IRI that is not safe or not useful to follow
    is_external: bool = False
    notation: str = ""
    is_deprecated: bool = False
    hint: str = ""  # a CURIE or a scheme, shown beside the label
    is_inferred: bool = False
    hint_for: str = ""  # the tags of the labels that need the hint, if not all do
    pin: int = 0  # a list by label has the lower pins first

    def __hash__(self) -> int:
        return hash((self.href, self.label.text))

    @property
    def is_plain_link(self) -> bool:
        return not (self.hint or self.is_inferred)

    @property
    def needs_hint(self) -> bool:
        return not self.hint_for or (self.label.language or "-") in self.hint_for.split()

    def called(self, label: Label) -> "Link":
        """The same link with another label."""
        return Link(
            label,
            self.href,
            self.is_external,
            self.notation,
            self.is_deprecated,
            self.hint,
            False,
            self.hint_for,
            self.pin,
        )


@dataclass(slots=True, unsafe_hash=True)
class Text:
    kind: ClassVar[str] = "text"
    is_plain_link: ClassVar[bool] = False
    text: str
    language: str = ""
    datatype: str = ""
    html: Markup | None = None  # to show in its place: safe, with links
    is_block: bool = False  # whether that may hold paragraphs and lists
    details: "Nested | None" = None  # what is said of a note that is a resource


@dataclass(slots=True, unsafe_hash=True)
class Phrase:
    """Words and links that read as one, such as an OWL restriction."""

    kind: ClassVar[str] = "phrase"
    is_plain_link: ClassVar[bool] = False
    parts: Sequence["Value | str"]
    is_inferred: bool = False
    tag: str = ""  # a word that is set apart before it


@dataclass(slots=True, unsafe_hash=True)
class Ordered:
    kind: ClassVar[str] = "ordered"
    is_plain_link: ClassVar[bool] = False
    items: Sequence["Value"]


@dataclass(slots=True, unsafe_hash=True)
class Nested:
    """A resource without a page, described in place."""

    kind: ClassVar[str] = "nested"
    is_plain_link: ClassVar[bool] = False
    link: Link | None
    rows: Sequence["Row"]


Value: TypeAlias = Link | Text | Phrase | Ordered | Nested


@dataclass(slots=True, unsafe_hash=True)
class Row:
    heading: Link
    values: Sequence[Value]
    is_sorted: bool = False  # by label, so that the language switch sorts it again
    translations: Sequence[Text] = ()  # texts in other languages, folded away
    total: int = 0
    more: str | None = None  # the pages that hold all of a long row
    versions: str | None = None  # where the script finds the start of a long row in each language

    @property
    def has_only_links(self) -> bool:
        return {*map(type, self.values)} == {Link}


@dataclass(slots=True, unsafe_hash=True)
class Section:
    id: str
    title: str
    rows: Sequence[Row]
    needs_title: bool = True  # not where the rows' own headings say enough


@dataclass(slots=True, unsafe_hash=True)
class NomenEntry:
    text: Text
    role: str
    role_label: str
    link: Link | None
    rows: Sequence[Row]
    tag: Label | None = None  # ``role_label`` for the reader


@dataclass(slots=True, unsafe_hash=True)
class Equivalents:
    """What a term is called in one language."""

    language: str
    heading: str
    others: Sequence[str]


@dataclass(slots=True, unsafe_hash=True)
class Naming:
    """A term's names as an indexer reads them. The page shows those in the reader's language, and in none."""

    used_for: Sequence[Text] = ()
    others: Sequence[NomenEntry] = ()  # identifiers, parts of names, and further preferred names
    languages: Sequence[Equivalents] = ()


@dataclass(slots=True, unsafe_hash=True)
class Trail:
    links: Sequence[Link]
    is_whole: bool


@dataclass(slots=True, unsafe_hash=True)
class Box:
    x: int
    y: int
    text: str
    link: Link | None
    relation: str  # self or above
    dot: int = 0  # the x of its lane


@dataclass(slots=True, unsafe_hash=True)
class Diagram:
    width: int
    height: int
    boxes: Sequence[Box]
    lines: Sequence[tuple[str, str]]  # an SVG path and its relation
    gutter: int = 0  # the width of the lanes

    @property
    def path(self) -> str:
        return "".join([path for path, _ in self.lines])


@dataclass(slots=True, unsafe_hash=True)
class ShapeEntry:
    name: str
    severity: str
    description: str


@dataclass(slots=True, unsafe_hash=True)
class Branch:
    link: Link
    children: str | None  # where the script finds them


@dataclass(slots=True, unsafe_hash=True)
class TreeView:
    """The top of a scheme's tree."""

    scheme: Link
    branches: Sequence[Branch]
    rest: str | None  # where the script finds further top terms
    all_href: str | None
    notations_href: str | None
    is_sorted: bool
    place: str = ""  # where the script finds these branches
    count: int = 0  # of the top terms


@dataclass(slots=True, unsafe_hash=True)
class ElementRow:
    anchor: str | None
    link: Link
    name: str
    definition: Label | None


@dataclass(slots=True, unsafe_hash=True)
class Download:
    title: str
    media_type: str
    href: str


@dataclass(slots=True, unsafe_hash=True)
class Outline:
    link: Link
    children: Sequence["Outline"]


@dataclass(slots=True, unsafe_hash=True)
class Block:
    kind: str  # html, terms, chain or tree
    html: Markup | None = None
    rows: Sequence[ElementRow] = ()
    outlines: Sequence[Outline] = ()
    is_open: bool = True


@dataclass(slots=True, unsafe_hash=True)
class Version:
    """An article in one language. That of a file whose name has no tag is empty."""

    language: str
    is_shown: bool
    blocks: Sequence[Block]


@dataclass(slots=True, unsafe_hash=True)
class Article:
    path: str
    title: Label | None
    versions: Sequence[Version]


@dataclass(slots=True)
class TermPage:
    path: str
    iri: str
    kind: str
    label: Label
    notation: str = ""
    summary: str = ""
    is_deprecated: bool = False
    successors: Sequence[Link] = ()
    schemes: Sequence[Link] = ()
    trails: Sequence[Trail] = ()
    has_more_trails: bool = False
    opening: Sequence[Section] = ()  # before the nomens
    nomens: Sequence[tuple[str, Sequence[NomenEntry]]] = ()  # by language
    sections: Sequence[Section] = ()
    shapes: Sequence[ShapeEntry] = ()
    diagram: Diagram | None = None
    tree: str | None = None  # where the script finds the top of the tree beside the page
    tree_path: str = "[]"  # the way from there down to this term, as JSON
    downloads: Sequence[Download] = ()
    jsonld: str = ""
    kind_label: Label | None = None  # ``kind`` for the reader
    naming: Naming = field(default_factory=Naming)

    @property
    def before_names(self) -> list[Section]:
        """What an indexer came for: the definition, and the broader, narrower and related terms."""
        return [*self.opening, *(section for section in self.sections if section.id in _FIRST)]

    @property
    def after_names(self) -> list[Section]:
        return [section for section in self.sections if section.id not in _FIRST]

    @property
    def has_nomen_details(self) -> bool:
        return any(entry.link or entry.rows for _, entries in self.nomens for entry in entries)


@dataclass(slots=True)
class Overview:
    """What a namespace, scheme or ontology page has besides the statements about it."""

    description: Label | None = None
    counts: Sequence[tuple[str, str]] = ()
    facts: Sequence[Row] = ()
    trees: Sequence[TreeView] = ()
    tables: Sequence[tuple[str, Sequence[ElementRow]]] = ()
    lists: Sequence[Row] = ()
    table_pages: Sequence[tuple[str, str, int]] = ()  # title, href and size of the tables, if they are too long to show
    anchors: str | None = None  # where the script finds the page for each fragment of a hash namespace
    last: Sequence[Row] = ()  # the terms that the publisher wants after all others
    introduction: Article | None = None


@dataclass(slots=True, unsafe_hash=True)
class Entry:
    link: Link
    variant: Text | None = None
    definition: Label | None = None


@dataclass(slots=True, unsafe_hash=True)
class Choice:
    text: str
    href: str
    is_current: bool = False
    language: str = ""
    label: Label | None = None  # where the text is the publisher's


@dataclass(slots=True)
class ListPage:
    path: str
    title: str
    entries: Sequence[Entry]
    owner: Link | None = None
    languages: Sequence[Choice] = ()
    letters: Sequence[Choice] = ()
    pages: Sequence[Choice | None] = ()  # None is a gap
    direction: str = "ltr"
    heading: Label | None = None  # ``title`` for the reader
    is_table: bool = False


@dataclass(slots=True, unsafe_hash=True)
class ChangeEntry:
    subject: Link | Text
    rows: Sequence[Row]
    has_vanished: bool


@dataclass(slots=True, unsafe_hash=True)
class ChangesPage:
    path: str
    summary: str
    groups: Sequence[tuple[str, Sequence[ChangeEntry]]]
    pages: Sequence[Choice | None]
    counts: Sequence[tuple[str, int]] = ()  # of each group, on all pages


@dataclass(slots=True)
class Site:
    title: Label
    namespace: str
    language: str
    languages: Sequence[str]
    base_url: str | None
    mount: str  # the path of the site on its server
    logo: str | None = None
    navigation: Sequence[Choice] = ()
    indexes: Mapping[str, str] = field(default_factory=dict)  # the first A–Z page of each language
    interface_language: str = "en"  # of the site's own words, which ``language`` may lack
    interface_languages: Sequence[str] = ()
    right_to_left: Sequence[str] = ()
    has_notations: bool = False
