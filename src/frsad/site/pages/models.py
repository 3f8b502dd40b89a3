"""The values that templates receive. Every ``href`` is relative to the site's root unless it is marked as external.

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

_parse_labels: Callable[[str], Mapping[str, str]] = lru_cache(1 << 15)(json.loads)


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
    def of(labels: Mapping[str, str], language: str, with_translations: bool = True) -> "Label":
        tag = choose(labels, language)
        is_fallback = tag not in ("", "zxx") and tag.partition("-")[0] != language.partition("-")[0]
        translations = _to_json(labels) if with_translations and len(labels) > 1 else ""
        return Label(labels[tag], tag, is_fallback, translations)

    def by_language(self) -> Mapping[str, str]:
        return _parse_labels(self.translations) if self.translations else {self.language: self.text}

    def __html__(self) -> str:
        if self.message and self.message == self.text:  # the script takes the text as the message
            return f"<span data-say>{escape(self.text)}</span>"
        if self.message:
            return f'<span data-say="{escape(self.message)}">{escape(self.text)}</span>'
        attributes = 'class="label fallback"' if self.is_fallback else 'class="label"'
        if self.language:
            attributes += f' lang="{self.language.partition("--")[0]}"'
        if self.translations:
            translations = self.translations.replace("&", "&amp;").replace("'", "&#39;").replace("<", "&lt;")
            attributes += f" data-labels='{translations}'"
        return f"<bdi {attributes}>{escape(self.text)}</bdi>"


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

    def with_label(self, label: Label) -> "Link":
        # This is called for each entry of each index, and dataclasses.replace is several times slower.
        return Link(
            label,
            href=self.href,
            is_external=self.is_external,
            notation=self.notation,
            is_deprecated=self.is_deprecated,
            hint=self.hint,
            hint_for=self.hint_for,
            pin=self.pin,
        )


@dataclass(slots=True, unsafe_hash=True)
class Text:
    kind: ClassVar[str] = "text"
    is_plain_link: ClassVar[bool] = False
    text: str
    language: str = ""
    pieces: Sequence[Markup | Link] = ()  # to show in its place: safe HTML, and links to terms
    is_block: bool = False  # whether those may hold paragraphs and lists
    details: "Nested | None" = None  # what is said of a note that is a resource


@dataclass(slots=True, unsafe_hash=True)
class Phrase:
    """Words and links that read as one, such as an OWL restriction."""

    kind: ClassVar[str] = "phrase"
    is_plain_link: ClassVar[bool] = False
    parts: Sequence["Value | str"]
    is_inferred: bool = False
    tag: str = ""  # a word that is set apart before it
    notes: Sequence["Row"] = ()  # what else is said of an expression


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
    rows: Sequence[Row]
    title: str = ""  # empty where the rows' own headings say enough


@dataclass(slots=True, unsafe_hash=True)
class NomenEntry:
    text: Text
    role: str  # a CSS class
    tag: Label | None  # the role, for the reader
    link: Link | None = None
    rows: Sequence[Row] = ()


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
class DiagramNode:
    x: int
    y: int
    link: Link


@dataclass(slots=True, unsafe_hash=True)
class Diagram:
    width: int
    height: int
    nodes: Sequence[DiagramNode]
    path: str  # all the lines, as one SVG path


@dataclass(slots=True, unsafe_hash=True)
class ClassLine:
    predicate: Link | None  # none for a link to a parent
    target: Link


@dataclass(slots=True, unsafe_hash=True)
class ClassBox:
    link: Link
    lines: Sequence[ClassLine]


@dataclass(slots=True, unsafe_hash=True)
class ClassDiagram:
    width: int  # of the lanes beside the boxes
    height: int
    boxes: Sequence[ClassBox]
    path: str  # all the arrows, as one SVG path
    heads: str  # their heads, as another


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
    count: int = 0  # how many top terms there are


@dataclass(slots=True, unsafe_hash=True)
class TableRow:
    link: Link
    definition: Label | None
    name: str = ""  # the last part of the IRI
    anchor: str | None = None
    other_end: Row | None = None  # in a table of a class's properties, the range or the domain
    condition: Row | None = None  # there too, a domain or range that the class meets only in part


@dataclass(slots=True, unsafe_hash=True)
class TableLink:
    """Leads to a table that is too long for a front page."""

    title: str
    href: str
    count: int


@dataclass(slots=True, unsafe_hash=True)
class PropertyGroup:
    source: Link | None  # the class that these are inherited from
    rows: Sequence[TableRow]
    more: str | None  # the pages that hold all of a long table
    total: int


@dataclass(slots=True, unsafe_hash=True)
class ClassProperties:
    outgoing: Sequence[PropertyGroup]
    incoming: Sequence[PropertyGroup]
    for_any_class: TableLink | None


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
    rows: Sequence[TableRow] = ()
    outlines: Sequence[Outline] = ()
    is_open: bool = True


@dataclass(slots=True, unsafe_hash=True)
class Version:
    """An article in one language. The language is empty if the file's name has no tag."""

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
    kind: str  # in English
    kind_label: Label
    label: Label
    notation: str = ""
    summary: str = ""
    is_deprecated: bool = False
    successors: Sequence[Link] = ()
    schemes: Sequence[Link] = ()
    trails: Sequence[Trail] = ()
    open_trails: int = 0  # how many are shown before the rest, which are folded away
    has_more_trails: bool = False
    before_names: Sequence[Section] = ()  # the definition, and the broader, narrower and related terms
    nomens: Sequence[tuple[str, Sequence[NomenEntry]]] = ()  # by language
    after_names: Sequence[Section] = ()
    shapes: Sequence[ShapeEntry] = ()
    diagram: Diagram | None = None
    properties: ClassProperties | None = None
    tree: str | None = None  # where the script finds the top of the tree beside the page
    tree_path: str = "[]"  # the way from there down to this term, as JSON
    downloads: Sequence[Download] = ()
    jsonld: str = ""
    naming: Naming = field(default_factory=Naming)

    @property
    def has_nomen_details(self) -> bool:
        return any(entry.link or entry.rows for _, entries in self.nomens for entry in entries)


@dataclass(slots=True)
class Overview:
    """What a namespace, scheme or ontology page has besides the statements about it."""

    description: Label | None = None
    counts: Sequence[tuple[str, int]] = ()  # what is counted, and how many
    facts: Sequence[Row] = ()
    main_classes: Sequence[TableRow] = ()
    diagram: ClassDiagram | None = None
    reference: str | None = None  # the page that has the whole ontology
    trees: Sequence[TreeView] = ()
    tables: Sequence[tuple[str, Sequence[TableRow]]] = ()
    lists: Sequence[Row] = ()
    table_pages: Sequence[TableLink] = ()  # in place of ``tables``, if those are too long
    anchors: str | None = None  # where the script finds the page for each fragment of a hash namespace
    last: TableLink | None = None  # leads to the terms that the publisher wants after all others
    introduction: Article | None = None


@dataclass(slots=True)
class Reference:
    """A whole ontology on one page."""

    path: str
    title: Label
    iri: str
    description: Label | None
    facts: Sequence[Row]
    diagram: ClassDiagram | None
    parts: Sequence[tuple[str, Sequence[TermPage]]]  # each with its title


@dataclass(slots=True, unsafe_hash=True)
class Entry:
    link: Link
    variant: Text | None = None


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
    title: Label
    entries: Sequence[Entry | TableRow]
    owner: Link | None = None
    languages: Sequence[Choice] = ()
    letters: Sequence[Choice] = ()
    pages: Sequence[Choice | None] = ()  # None is a gap
    direction: str = "ltr"
    letter: str = ""  # the current one of ``letters``
    is_table: bool = False


@dataclass(slots=True, unsafe_hash=True)
class ChangeEntry:
    subject: Link | Text
    rows: Sequence[Row]
    has_vanished: bool


@dataclass(slots=True, unsafe_hash=True)
class ChangesPage:
    path: str
    groups: Sequence[tuple[str, Sequence[ChangeEntry]]]
    pages: Sequence[Choice | None]
    counts: Sequence[tuple[str, int]] = ()  # the size of each group, over all pages
    title: str = ""  # of the release
    releases: Sequence[Choice] = ()


@dataclass(slots=True)
class Site:
    title: Label
    namespace: str
    language: str
    languages: Sequence[str]
    mount: str  # the path of the site on its server
    logo: str | None = None
    navigation: Sequence[Choice] = ()
    indexes: Mapping[str, str] = field(default_factory=dict)  # the first A–Z page of each language
    interface_language: str = "en"  # differs from ``language`` if that has no translation
    interface_languages: Sequence[str] = ()
    right_to_left: Sequence[str] = ()
    has_notations: bool = False
