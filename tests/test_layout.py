"""The rules of docs/internals/architecture.md: imports point down, and the index is whole."""

import ast
import inspect
import re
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
# A method that hands over to a higher folder in one line, such as c.motion().
SHORTCUT = "# shortcut"


def module_name(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")


def imports():
    files = [p for kind in ("py", "pyx", "pxd", "pxi") for p in PACKAGE.rglob(f"*.{kind}")]
    modules = set(map(module_name, files))
    pattern = r"^ *from sage_nac\.([\w.]+) c?import (\([^)]*\)|.*)"
    for path in files:
        # The lists of public names import nothing when they run.
        if path.name == "__init__.py" and "lazy_names" in path.read_text():
            continue
        for source, names in re.findall(pattern, path.read_text(), re.MULTILINE):
            for name in re.findall(r"\w+", names) if SHORTCUT not in names else ():
                target = f"{source}.{name}" if f"{source}.{name}" in modules else source
                yield module_name(path), target


def layer(module):
    return LAYERS.index(module.partition(".")[0])


def test_imports_point_down():
    assert sorted({(a, b) for a, b in imports() if layer(a) > layer(b)}) == []


def test_no_modules_import_each_other_in_a_circle():
    assert list(nx.simple_cycles(nx.DiGraph(list(imports())))) == []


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
