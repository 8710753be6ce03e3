"""Public names that editors and mypy see, but that are imported only on first use.

A package lists them once, as ordinary imports under ``if TYPE_CHECKING:``. Loading
them all would take longer than the command line needs for a hundred thousand graphs.
"""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def _modules_by_name(path: str) -> dict[str, str]:
    import ast

    with open(path, encoding="utf-8") as file:
        statements = ast.parse(file.read()).body
    return {
        name.name: str(statement.module)
        for block in statements
        if isinstance(block, ast.If)
        for statement in block.body
        if isinstance(statement, ast.ImportFrom)
        for name in statement.names
    }


def lazy_names(package_name: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Return a package's ``__getattr__`` and ``__dir__``."""
    package = sys.modules[package_name]
    known: dict[str, str] = {}

    def modules() -> dict[str, str]:
        if not known:
            known.update(_modules_by_name(str(package.__file__)))
        return known

    def find(name: str) -> Any:
        from importlib import import_module

        if name == "__all__":
            return list(modules())
        if name.startswith("_") or name not in modules():
            raise AttributeError(f"module {package_name!r} has no attribute {name!r}")
        if known[name] == package_name:
            return import_module(f"{package_name}.{name}")
        value = getattr(import_module(known[name]), name)
        setattr(package, name, value)
        if "sage.graphs.graph" in sys.modules:
            from sage_nac._loading.signatures import show_options_to_sage

            show_options_to_sage()
        return value

    return find, lambda: [*modules(), *(["__version__"] if "__version__" in vars(package) else [])]
