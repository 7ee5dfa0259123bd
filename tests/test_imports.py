"""What importing the package brings in, and the direction of the imports within it."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import xlbond

PACKAGE = Path(xlbond.__file__).parent
# A part may import only itself and those after it.
PARTS = [
    *("__main__", "cli", "audit", "check", "spreadsheet", "addin", "udfs", "lite", "_decorate"),
    *("__init__", "excel", "table", "api", "evaluation", "reading", "core", "errors", "_files"),
]


def test_pricing_imports_numpy_and_dateutil_alone():
    program = """
import sys
before = set(sys.modules)
import xlbond, xlbond.excel
xlbond.price(["1 May 2014"], "2034-06-15", 0.025, 0.0276)
added = {name.partition(".")[0] for name in set(sys.modules) - before}
print(*(name for name in added - sys.stdlib_module_names if not name.startswith("_")))
"""
    output = subprocess.check_output([sys.executable, "-c", program], cwd=PACKAGE.parent, text=True)
    assert set(output.split()) - {"six", "cython_runtime"} == {"xlbond", "numpy", "dateutil"}


def test_imports_point_one_way():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("xlbond."):
                assert node.module.split(".")[1] in PARTS[PARTS.index(part) :], path


def imported_by(path, modules):
    """The modules of ours that it names anywhere: inside a function or for type checking too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name in modules)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            if node.module in modules:
                names = (f"{node.module}.{each.name}" for each in node.names)
                yield from (name if name in modules else node.module for name in names)


def test_no_modules_import_each_other_in_a_circle():
    modules = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py")
    }
    modules = {name.removesuffix(".__init__"): path for name, path in modules.items()}
    imports = {name: set(imported_by(path, modules)) for name, path in modules.items()}
    assert "xlbond.cli" in imports["xlbond.__main__"]
    TopologicalSorter(imports).prepare()  # its error lists the circle
