"""Graph algorithms for hierarchies. None recurses, since a hierarchy may be any depth."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

Node = TypeVar("Node", bound=Hashable)


def adjacency(edges: Iterable[Sequence[Node]]) -> dict[Node, list[Node]]:
    successors: dict[Node, list[Node]] = defaultdict(list)
    for start, end in edges:
        successors[start].append(end)
    return dict(successors)


def strong_components(successors: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """Tarjan's algorithm. A component comes after all those that it leads to."""
    low: dict[Node, int] = {}
    open_nodes: list[Node] = []
    closed = 1 << 62
    for root in successors:
        if root in low:
            continue
        low[root] = 0
        open_nodes.append(root)
        stack = [(root, 0, iter(successors[root]))]
        while stack:
            node, index, onward = stack[-1]
            for successor in onward:
                if successor not in low:
                    low[successor] = len(open_nodes)
                    stack.append((successor, len(open_nodes), iter(successors.get(successor, ()))))
                    open_nodes.append(successor)
                    break
                if low[successor] < low[node]:
                    low[node] = low[successor]
            else:
                stack.pop()
                if low[node] == index:
                    component = open_nodes[index:]
                    del open_nodes[index:]
                    for member in component:
                        low[member] = closed
                    yield component
                elif low[node] < low[stack[-1][0]]:
                    low[stack[-1][0]] = low[node]


def cycles(successors: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """The components in which a node leads back to itself."""
    return (c for c in strong_components(successors) if len(c) > 1 or c[0] in successors.get(c[0], ()))


def cluster_roots(edges: Iterable[Sequence[Node]]) -> dict[Node, Node]:
    """For each node, one node that stands for its whole cluster, whichever way the edges point."""
    parent: dict[Node, Node] = {}

    def root(node: Node) -> Node:
        while (above := parent.setdefault(node, node)) != node:
            parent[node] = parent[above]
            node = parent[node]
        return node

    for start, end in edges:
        parent[root(start)] = root(end)
    return {node: root(node) for node in parent}


def shortest_path(start: Node, goal: Node, successors: Callable[[Node], Iterable[Node]]) -> list[Node] | None:
    """A path of at least one step, with both its ends."""
    came_from: dict[Node, Node] = {}
    queue = [start]
    for node in queue:
        for successor in successors(node):
            if successor == goal:
                path = [goal, node]
                while path[-1] != start:
                    path.append(came_from[path[-1]])
                return path[::-1]
            if successor not in came_from and successor != start:
                came_from[successor] = node
                queue.append(successor)
    return None


class Ancestry(Generic[Node]):
    """Answers "is this above that?" without the transitive closure.

    A spanning forest settles the question at once for a plain tree. Under polyhierarchy the search climbs from the
    lower node, but never past the depth of the upper one.
    """

    def __init__(self, parents: Mapping[Node, Sequence[Node]]) -> None:
        self._group: dict[Node, int] = {}  # a cycle counts as one node
        self._above: list[set[int]] = []
        self._depth: list[int] = []
        self._cyclic: set[int] = set()
        self._merges: list[bool] = []  # whether the node or one above it has several parents
        for number, members in enumerate(strong_components(parents)):
            self._group.update(dict.fromkeys(members, number))
            above = {self._group[parent] for member in members for parent in parents.get(member, ())}
            if number in above:
                self._cyclic.add(number)
                above.remove(number)
            self._above.append(above)
            self._depth.append(1 + max((self._depth[parent] for parent in above), default=-1))
            self._merges.append(len(above) > 1 or any(self._merges[parent] for parent in above))
        self._number_forest()

    def _number_forest(self) -> None:
        """Gives each node an interval that holds the intervals of all under it in the forest."""
        count = len(self._above)
        chief = [max(above, key=self._depth.__getitem__, default=-1) for above in self._above]
        self._size, self._start = [1] * (count + 1), [0] * (count + 1)
        for node in reversed(range(count)):
            self._size[chief[node]] += self._size[node]
        free = [1] * (count + 1)
        for node in range(count):
            self._start[node] = free[chief[node]]
            free[chief[node]] += self._size[node]
            free[node] = self._start[node] + 1

    def in_cycle(self, node: Node) -> bool:
        return self._group.get(node) in self._cyclic

    def is_above(self, upper: Node, lower: Node) -> bool:
        goal, start = self._group.get(upper), self._group.get(lower)
        if goal is None or start is None:
            return False
        if goal == start:
            return goal in self._cyclic
        first, size, depth = self._start[goal], self._size[goal], self._depth[goal]
        seen, stack = {start}, [start]
        while stack:
            node = stack.pop()
            if 0 <= self._start[node] - first < size:
                return True
            if self._merges[node] and self._depth[node] > depth:
                stack += self._above[node] - seen
                seen |= self._above[node]
        return False

    def covered(self, nodes: Collection[Node]) -> Iterator[tuple[Node, Node]]:
        """Each of the nodes that lies above another of them, with one such other."""
        by_depth = sorted(((self._depth[self._group[n]] if n in self._group else 0, n) for n in nodes), reverse=True)
        for depth, upper in by_depth:
            for other_depth, lower in by_depth:
                if other_depth <= depth:
                    break
                if self.is_above(upper, lower):
                    yield upper, lower
                    break
