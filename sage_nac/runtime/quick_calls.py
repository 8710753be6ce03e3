"""The context of a call in polynomial time, which a small graph can do without."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from typing import Any

from sage_nac.runtime.context import Context

# Up to here such a call ends long before a line of status is due. It often takes less time than
# opening a context does.
_MOST_EDGES = 200
_NO_CONTEXT = nullcontext()


def context_unless_small(
    edges: int, task: str, *, time_limit: Any, progress: Any
) -> AbstractContextManager[Any]:
    """Return a context, unless the graph has few edges and the user has set no limit."""
    if edges <= _MOST_EDGES and time_limit is None and progress is None:
        return _NO_CONTEXT
    return Context(task, time_limit=time_limit, progress=progress)
