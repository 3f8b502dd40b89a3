"""The answers of the model as tables, each made when it is first asked for."""

from collections.abc import Callable
from typing import TypeAlias

from frsad.model.semantics import Semantics
from frsad.model.statements import Statements
from frsad.store.database import Store
from frsad.store.relations import Relation, Rows

Definition: TypeAlias = Callable[["Reading"], str]

# Every relation, with the function that gives its query. The modules of ``answers`` fill this in.
DEFINITIONS: dict[Relation, Definition] = {}


def answer(name: str, columns: str, may_repeat: bool = True) -> Callable[[Definition], Relation]:
    """Make a relation of the function that gives its query."""

    def declare(definition: Definition) -> Relation:
        relation = Relation.of(name, columns, may_repeat)
        DEFINITIONS[relation] = definition
        return relation

    return declare


class Reading(Statements):
    """The data as the model reads it. ``reading[relation]`` is SQL for that relation's rows.

    A saved store has all the relations already.
    """

    def __init__(self, store: Store, semantics: Semantics) -> None:
        super().__init__(store, semantics)
        self._made: set[Relation] = set()

    def __getitem__(self, relation: Relation) -> Rows:
        if self.store.saved:
            return Rows(f"{self.store.saved}.{relation.name}")
        if relation not in self._made:  # checked before the lock, so as not to wait for another thread's query
            with self.store.lock:
                if relation not in self._made:
                    self.store.run(relation.creation(self.store.scratch_db, DEFINITIONS[relation](self)))
                    self._made.add(relation)
        return Rows(f"{self.store.scratch_db}.{relation.name}")
