"""A user's own function in a census: calling it, and recognizing it again.

A folder must never mix the values of two functions. So before a folder is reused, the function
has to pass two checks. Its fingerprint must be the stored one, and it must give the stored values
on some stored graphs. Each check catches changes that the other misses.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from sage_nac.batches.graphs import labeled_snapshot
from sage_nac.graphs.sage_graphs import labeled_sage_graph
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.arguments import choice
from sage_nac.runtime.progress import warn
from sage_nac.runtime.sage_access import require_sage
from sage_nac.user_functions.fingerprint import differences, fingerprint
from sage_nac.user_functions.former_fingerprint import former_fingerprint
from sage_nac.user_functions.values import plain

GRAPH_TYPES = ("sage", "networkx")
RECOGNITIONS = ("both", "code", "values")


def value_on(function: Any, line: bytes, labels: Any, graph_type: str) -> Hashable:
    """Return the function's value on one graph, in a form that JSON keeps."""
    copy = labeled_snapshot(line, labels)
    if graph_type == "sage":
        graph = labeled_sage_graph(copy, copy.edges, "a function on Sage graphs")
    else:
        import networkx

        graph = networkx.empty_graph(copy.labels)
        graph.add_edges_from(copy.edges)
    try:
        return plain(function(graph))
    except Exception as error:
        poll()  # if the call's own time is up, that is no failure of the function
        message = f"the function failed on the graph {line.decode()}: {error!r}"
        raise RuntimeError(message) from error


class UserFunction:
    """A function, or ``None``, with what a folder stores about it as its ``description``."""

    def __init__(self, function: Any, graph_type: str, recognize_by: str) -> None:
        self.function = function
        self.graph_type = choice("graph_type", graph_type, GRAPH_TYPES)
        choice("recognize_by", recognize_by, RECOGNITIONS)
        self._checks_code = recognize_by != "values"
        self.checks_values = recognize_by != "code" and function is not None
        self.description: dict[str, Any] | None = None
        if function is not None:
            if not callable(function):
                raise TypeError(f"the function must be callable, not {function!r}")
            self.description = {"digests": fingerprint(function), "graph_type": graph_type}

    def prepare(self) -> None:
        """Import Sage if the function needs it, so that forked workers do not each import it."""
        if self.function is not None and self.graph_type == "sage":
            require_sage("a function on Sage graphs")

    def change_since(self, stored: Any) -> str | None:
        """Return in words how a stored description differs, or ``None`` if it is this one's."""
        if self.description is None:
            return stored and "now there is none"
        if not isinstance(stored, dict):
            return "it was begun without one"
        if stored.get("graph_type") != self.graph_type:
            return f"it was begun with graph_type={stored.get('graph_type')!r}"
        if not self._checks_code:
            return None
        if "digests" in stored:
            changed, uncovered = differences(stored["digests"], self.function)
            if uncovered and not changed:
                warn(
                    "an earlier sage_nac began this folder, and may not have recorded all of "
                    f"{' and '.join(uncovered)}; if you have changed that since, use a new folder"
                )
        else:
            is_same = stored.get("fingerprint") == former_fingerprint(self.function)
            changed = [] if is_same else ["its code or a constant"]
        if not changed:
            return None
        return (
            f"{' and '.join(changed)} changed; if that cannot alter any value, "
            "pass recognize_by='values'"
        )


def changed_value(line: str, stored: Any, found: Any) -> str:
    """Return in words that a function no longer gives a stored value."""
    return (
        f"the graph {line} had the value {stored!r} and now has {found!r}; "
        "if it is random on purpose, pass recognize_by='code'"
    )
