from collections.abc import Callable
from typing import Any, TypeVar

_Result = TypeVar("_Result")

class Context:
    task: str | Callable[[], str] | None
    activity: Any
    time_limit: float | None
    memory_limit: int | None
    jobs: int
    progress: bool | None
    expired: bool
    def __init__(
        self,
        task: str | Callable[[], str] | None = None,
        *,
        time_limit: Any = None,
        memory_limit: Any = None,
        jobs: Any = None,
        progress: Any = None,
        advice: str = "",
    ) -> None: ...
    def __enter__(self) -> Context: ...
    def __exit__(self, *exception: object) -> None: ...

def current() -> Context: ...
def within(time_limit: float | None, function: Callable[[], _Result]) -> _Result | None: ...
def worker_context(memory_limit: int | None) -> Context: ...
