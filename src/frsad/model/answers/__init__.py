"""Each question that the model answers, as a relation. docs/reading.md tells the same in words.

They read what the data states, through the ontology's sub-properties, inverses and classes. They do not follow
``owl:sameAs``, so one IRI's names and schemes are never another's.
"""
