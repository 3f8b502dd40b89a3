"""The layers are in pyproject.toml. These are the rules that hold inside a layer too."""

import ast
from collections import Counter
from graphlib import TopologicalSorter

import grimp

from support import ROOT


def test_no_module_imports_itself_by_way_of_others():
    graph = grimp.build_graph("frsad", cache_dir=None, exclude_type_checking_imports=True)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 100


def test_no_class_name_is_defined_twice():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "src").rglob("*.py"))
    names = Counter(node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count != 1] == []
    assert "Authority" in names
