import ast
import re
import sys
import tomllib

import pytest

from tests.support.books import ROOT

TABLE = re.findall(
    r"^\| `(\w+)/` \|[^|]+\|([^|]*)\|$", (ROOT / "docs/architecture.md").read_text("utf-8"), re.MULTILINE
)


def nodes(folder):
    for path in (ROOT / folder).rglob("*.py"):
        yield from ((path, node) for node in ast.walk(ast.parse(path.read_text("utf-8"))))


@pytest.mark.parametrize(("folder", "allowed"), TABLE, ids=[folder for folder, _ in TABLE])
def test_imports_follow_the_architecture(folder, allowed):
    for path, node in nodes(folder):
        if isinstance(node, ast.ImportFrom) and node.level == len(path.relative_to(ROOT).parts):
            used = {node.module.partition(".")[0]} if node.module else {alias.name for alias in node.names}
            assert used <= {folder, *re.findall(r"\w+", allowed)}, path


def test_every_package_is_in_the_architecture_and_in_the_wheel():
    packages = [
        path.parent.relative_to(ROOT) for top in ROOT.glob("*/__init__.py") for path in top.parent.rglob("__init__.py")
    ]
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    assert {".".join(("exdate", *each.parts)) for each in packages} == set(listed)
    assert {each.parts[0] for each in packages} == {folder for folder, _ in TABLE}


def test_the_calculator_has_only_the_standard_library_and_no_float():
    for path, node in nodes("calculator"):
        if isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
            assert getattr(node, "module", node.names[0].name).partition(".")[0] in sys.stdlib_module_names, path
        assert getattr(node, "id", "") not in ("float", "round", "open"), path
        assert not isinstance(getattr(node, "value", None), float), path
