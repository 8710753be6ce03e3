"""The rules of docs/internals/architecture.md: imports point down, and the index is whole."""

import ast
import inspect
import re
from collections import Counter
from itertools import islice
from pathlib import Path

import networkx as nx

import sage_nac
from sage_nac.graph_mixin import NACGraphMixin

PACKAGE = Path(sage_nac.__file__).parent
# From the top.
LAYERS = [
    "__main__", "cli", "graph_mixin", "census", "records", "long_counts", "user_functions",
    "batches", "movability", "proofs", "families", "exchange", "motions", "symmetry", "listing",
    "solving", "paper", "decompositions", "colorings", "drawing", "formats", "graphs", "runtime",
    "_loading", "_stored", "kernel",
]  # fmt: skip
# The only imports that point up: a coloring's method ``motion()`` hands over to its construction.
EXCEPTIONS = {
    ("colorings.nac_coloring", "motions.constructions.grid"),
    ("symmetry.pseudo_rs_coloring", "motions.constructions.mirror"),
}
FILES = [path for kind in ("py", "pyx", "pxd", "pxi") for path in PACKAGE.rglob(f"*.{kind}")]


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")


def all_imports():
    """Return each module with each one that it imports, also inside functions and for types."""
    modules, found = set(map(module_name, FILES)), set()
    pattern = (
        r"^ *(?:from (sage_nac[\w.]*|\.[\w.]*) c?import (\([^)]*\)|.*)|c?import (sage_nac\S*))"
    )
    for path in FILES:
        # The lists of public names import nothing when they run.
        if path.name == "__init__.py" and "lazy_names(" in path.read_text():
            continue
        for source, names, whole in re.findall(pattern, path.read_text(), re.MULTILINE):
            assert source.startswith("sage_nac") and not whole, f"{path} hides an import"
            for name in re.findall(r"(?<!as )\b(?!as\b)\w+", names.partition("#")[0]):
                inner = f"{source}.{name}".removeprefix("sage_nac.")
                if name != "__version__":
                    target = inner if inner in modules else source.removeprefix("sage_nac.")
                    found.add((module_name(path), target))
    return found


def layer(module):
    return LAYERS.index(module.partition(".")[0])


def folder(module):
    return module if (PACKAGE / module.replace(".", "/")).is_dir() else module.rpartition(".")[0]


def circles(pairs):
    return list(islice(nx.simple_cycles(nx.DiGraph((a, b) for a, b in pairs if a != b)), 5))


def test_imports_point_down():
    assert {(a, b) for a, b in all_imports() if layer(a) > layer(b)} == EXCEPTIONS


def test_no_modules_import_each_other_in_a_circle():
    assert circles(all_imports() - EXCEPTIONS) == []


def test_no_folders_import_each_other_in_a_circle():
    assert circles((folder(a), folder(b)) for a, b in all_imports() - EXCEPTIONS) == []


def test_each_folder_explains_itself_in_a_paragraph():
    texts = {p: ast.get_docstring(ast.parse(p.read_text())) for p in PACKAGE.rglob("__init__.py")}
    assert [module_name(path) for path, text in texts.items() if len(text.split()) < 25] == []


def test_no_two_classes_have_one_name():
    sources = (path.read_text() for path in FILES if path.suffix != ".pxd")
    pattern = r"^(?:cdef )?class (\w+)"
    names = Counter(name for text in sources for name in re.findall(pattern, text, re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_the_mixin_shows_every_function_of_a_graph():
    things = {name: getattr(sage_nac, name) for name in sage_nac.__all__}
    functions = {
        name: thing
        for name, thing in things.items()
        if inspect.isfunction(thing) and next(iter(inspect.signature(thing).parameters)) == "graph"
    }
    del functions["fill_flexrilog"]  # its graph is FlexRiLoG's
    (mixin,) = ast.parse(inspect.getsource(NACGraphMixin)).body
    written = [line.targets[0].id for line in mixin.body if isinstance(line, ast.Assign)]
    assert {name: getattr(NACGraphMixin, name) for name in written} == functions


def test_a_count_from_the_command_line_loads_no_slow_module(python):
    code = "import sys; from sage_nac.cli import main; main(['count', '-q']); print(*sys.modules)"
    loaded = set(python(code, input="EFz_\n").split())
    assert "15" in loaded
    assert not loaded & {"ast", "networkx", "dataclasses", "sage_nac.graph_mixin"}
