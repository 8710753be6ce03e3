"""Showing pictures: by themselves in Jupyter, and through Sage's ``show``."""

from __future__ import annotations

import sys
from base64 import b64encode
from functools import wraps
from typing import Any

from sage_nac._loading.import_hooks import when_imported
from sage_nac.runtime.sage_access import require_sage

# A bundle has one picture in several media types.
# JupyterLab hides SVG in an untrusted notebook and falls back to PNG or GIF.
Bundle = dict[str, str]

_MANAGER = "sage.repl.rich_output.display_manager"


class Shown:
    """Makes Sage's ``show(thing, **options)`` call ``thing.show(**options)``."""

    __slots__ = ()


def encoded(image: bytes) -> str:
    """Return an image as a notebook holds it."""
    return b64encode(image).decode()


def in_notebook() -> bool:
    """Return whether this Python is a Jupyter kernel."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def in_terminal() -> bool:
    """Return whether this is a prompt that asks each result for a picture but cannot show it."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and ipython.get_ipython() is not None and not in_notebook()


def show_in_notebook(bundle: Bundle, text: str) -> None:
    """Add an output to the running cell."""
    from IPython.display import publish_display_data

    publish_display_data({**bundle, "text/plain": text})


def show_gif(gif: bytes, text: str) -> None:
    """Hand a GIF to Sage, which opens a viewer from a terminal."""
    require_sage("show() outside Jupyter")
    from sage.repl.rich_output import get_display_manager
    from sage.structure.sage_object import SageObject

    class Gif(SageObject):
        def _repr_(self) -> str:
            return text

        def _rich_repr_(self, manager: Any) -> Any:
            kind = manager.types.OutputImageGif
            wanted = manager.preferences.graphics != "disable"
            return kind(gif) if wanted and kind in manager.supported_output() else None

    get_display_manager().display_immediately(Gif())


def _teach_show() -> None:
    # Sage asks only a SageObject for its picture, and our classes must exist without Sage.
    manager = sys.modules[_MANAGER].DisplayManager
    usual = manager.display_immediately

    @wraps(usual)
    def display_immediately(self: Any, obj: Any, **options: Any) -> Any:
        if isinstance(obj, Shown):
            return obj.show(**options)  # type: ignore[attr-defined]
        return usual(self, obj, **options)

    manager.display_immediately = display_immediately


when_imported(_MANAGER, _teach_show)
