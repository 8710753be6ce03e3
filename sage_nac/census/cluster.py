"""Running shards on a Dask cluster. Only the client touches the census folder."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from itertools import islice
from typing import Any

_CONNECT_SECONDS = 20


def on_dask(function: Callable[[Any], Any], items: Iterator[Any], scheduler: Any) -> Iterator[Any]:
    """Yield the results as they come. Dask repeats the tasks of a worker that dies."""
    try:
        from distributed import Client, as_completed
    except ImportError as error:
        raise ImportError(
            "a scheduler needs Dask: 'pip install \"dask[distributed]\"', "
            "or the extra 'cluster' of sage_nac"
        ) from error
    with (
        nullcontext(scheduler)
        if isinstance(scheduler, Client)
        else Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    ) as client:
        running = as_completed(loop=client.loop)
        try:
            while True:
                # Workers come and go, so the number of tasks under way follows them.
                room = 4 * sum(client.nthreads().values()) + 4 - running.count()
                for item in islice(items, max(room, 0)):
                    running.add(client.submit(function, item, pure=False))
                if running.is_empty():
                    return
                for future in running.next_batch():
                    yield future.result()
        finally:
            running.clear()
