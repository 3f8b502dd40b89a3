"""Graph algorithms for hierarchies. None recurses, since a hierarchy may be any depth."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

Node = TypeVar("Node", bound=Hashable)


def adjacency(edges: Iterable[Sequence[Node]]) -> dict[Node, list[Node]]:
    """Map the start of each edge to the nodes that it leads to."""
    successors: dict[Node, list[Node]] = defaultdict(list)
    for start, end in edges:
        successors[start].append(end)
    return dict(successors)


def strong_components(successors: Mapping[Node, Sequence[Node]]) -> Iterator[list[Node]]:
    """Yield the strongly connected components by Tarjan's algorithm, each after all those that it leads to."""
    open_nodes: list[Node] = []  # visited, but not yet in a component
    low: dict[Node, int] = {}  # for each node, the lowest index in open_nodes that it is known to reach
    closed = 1 << 62  # higher than any index
    for root in successors:
        if root in low:
            continue
        low[root] = 0
        open_nodes.append(root)
        stack = [(root, 0, iter(successors[root]))]
        while stack:
            node, index, unvisited = stack[-1]
            for successor in unvisited:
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
    """Yield the components in which a node leads back to itself."""
    for component in strong_components(successors):
        if len(component) > 1 or component[0] in successors.get(component[0], ()):
            yield component


def cluster_roots(edges: Iterable[Sequence[Node]]) -> dict[Node, Node]:
    """Map each node to one node that stands for its whole cluster, whichever way the edges point (union-find)."""
    parent: dict[Node, Node] = {}

    def root(node: Node) -> Node:
        while parent.setdefault(node, node) != node:
            grandparent = parent[parent[node]]
            parent[node] = grandparent
            node = grandparent
        return node

    for start, end in edges:
        parent[root(start)] = root(end)
    return {node: root(node) for node in parent}


def shortest_path(start: Node, goal: Node, successors: Callable[[Node], Iterable[Node]]) -> list[Node] | None:
    """Find a shortest path of at least one step. It includes both its ends."""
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
        # A cycle counts as one node, so all but the first of these hold components, numbered from the top down.
        self._component: dict[Node, int] = {}
        self._parents: list[set[int]] = []
        self._depth: list[int] = []
        self._cyclic: set[int] = set()
        self._in_polyhierarchy: list[bool] = []  # whether the component or one above it has several parents
        for number, members in enumerate(strong_components(parents)):
            self._component.update(dict.fromkeys(members, number))
            above = {self._component[parent] for member in members for parent in parents.get(member, ())}
            if number in above:
                self._cyclic.add(number)
                above.remove(number)
            self._parents.append(above)
            self._depth.append(1 + max((self._depth[parent] for parent in above), default=-1))
            self._in_polyhierarchy.append(len(above) > 1 or any(self._in_polyhierarchy[parent] for parent in above))
        self._number_forest()

    def _number_forest(self) -> None:
        """Give each component an interval that holds the intervals of all those under it in the forest."""
        count = len(self._parents)
        # In the forest, a component hangs under its deepest parent. The extra last entry, -1, stands above all roots.
        tree_parent = [max(above, key=self._depth.__getitem__, default=-1) for above in self._parents]
        self._size = [1] * (count + 1)
        for component in reversed(range(count)):
            self._size[tree_parent[component]] += self._size[component]
        self._start = [0] * (count + 1)
        next_free = [1] * (count + 1)
        for component in range(count):
            self._start[component] = next_free[tree_parent[component]]
            next_free[tree_parent[component]] += self._size[component]
            next_free[component] = self._start[component] + 1

    def is_above(self, upper: Node, lower: Node) -> bool:
        goal = self._component.get(upper)
        start = self._component.get(lower)
        if goal is None or start is None:
            return False
        if goal == start:
            return goal in self._cyclic
        goal_start = self._start[goal]
        goal_size = self._size[goal]
        goal_depth = self._depth[goal]
        seen = {start}
        stack = [start]
        while stack:
            component = stack.pop()
            if 0 <= self._start[component] - goal_start < goal_size:
                return True
            if self._in_polyhierarchy[component] and self._depth[component] > goal_depth:
                stack += self._parents[component] - seen
                seen |= self._parents[component]
        return False

    def covered(self, nodes: Collection[Node]) -> Iterator[tuple[Node, Node]]:
        """Yield each of the nodes that lies above another of them, paired with one such lower node."""
        with_depths = ((self._depth[self._component[node]] if node in self._component else 0, node) for node in nodes)
        deepest_first = sorted(with_depths, reverse=True)
        for upper_depth, upper in deepest_first:
            for lower_depth, lower in deepest_first:
                if lower_depth <= upper_depth:
                    break
                if self.is_above(upper, lower):
                    yield upper, lower
                    break
