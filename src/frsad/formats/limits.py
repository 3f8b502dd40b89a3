"""Limits on input, far above real use. docs/input.md states them."""

# A compressed file or an archive may unpack to this many bytes, or to this multiple of its size if that is more.
UNPACKED_BYTES = 64 << 20
UNPACKED_RATIO = 250
MEMBERS = 10_000

# Entities that an XML file may declare. Expat limits their growth, but its older releases not how deep they nest.
ENTITIES = 1_000

# Levels of XML elements, or of JSON objects and arrays, inside one another.
NESTING = 200

# Bytes in one term. This is the size of the Turtle parser's buffer, and the other syntaxes are held to it too.
TERM_BYTES = 16 << 20
