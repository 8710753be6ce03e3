"""Two hooks into imports: one waits for a module, one stands in for our former ones.

The package wrapt offers the first too, but importing it takes longer than
the command line needs for a hundred thousand graphs.
"""

from __future__ import annotations

import sys

from sage_nac._stored.former_modules import FORMER_MODULES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class _Finder:
    def __init__(self, name: str, action: Callable[[], None]) -> None:
        self._name = name
        self._action = action
        self._searching = False

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name != self._name or self._searching:
            return None
        from importlib.util import find_spec

        self._searching = True
        try:
            spec: Any = find_spec(name)
        finally:
            self._searching = False
        if spec is not None and spec.loader is not None:
            spec.loader = _Loader(spec.loader, self._action)
        return spec


class _Loader:
    def __init__(self, loader: Any, action: Callable[[], None]) -> None:
        self._loader = loader
        self._action = action

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        self._action()


def when_imported(name: str, action: Callable[[], None]) -> None:
    """Call ``action`` now if the module is there, and else as soon as it is."""
    if name in sys.modules:
        action()
    else:
        sys.meta_path.insert(0, _Finder(name, action))


class _FormerModules:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name not in FORMER_MODULES:
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: Any) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        from sage_nac._stored.translation import former_names

        module.__getattr__ = former_names(module.__name__)


def serve_former_modules() -> None:
    """Let old pickles import the modules that they name."""
    # In front, since an old compiled module may still lie in a checkout.
    sys.meta_path.insert(0, _FormerModules())
