"""The package's own exceptions."""

from __future__ import annotations

from sage_nac._stored import Reduction, stored_form

# The end of each error that stops a computation in a folder.
RESUME = "what is finished is kept, so run the same command again to resume"


class _Stored:
    __slots__ = ()
    args: tuple[object, ...]

    def __reduce__(self) -> Reduction:
        return stored_form("error", name=type(self).__name__, arguments=self.args)


def restored(name: str, arguments: tuple[object, ...]) -> object:
    """Rebuild a stored exception of this module."""
    return globals()[name](*arguments)


class StateTableTooLarge(_Stored, MemoryError):
    """The tables of a count do not fit into ``memory_limit``, not even in small pieces.

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.CubeGraph(4).count_NAC_colorings(algorithm="treewidth", memory_limit=1000)
        Traceback (most recent call last):
        ...
        StateTableTooLarge: the state tables would pass memory_limit=1000 bytes;
        raise the limit, pass a narrower tree_decomposition, or use algorithm='search'
        sage: issubclass(sage_nac.StateTableTooLarge, MemoryError)
        True
    """

    def __str__(self) -> str:
        return (
            f"the state tables would pass memory_limit={self.args[0]} bytes; raise the limit, "
            "pass a narrower tree_decomposition, or use algorithm='search'"
        )


class TimeLimitExceeded(_Stored, TimeoutError):
    """A call has used up its ``time_limit``. It has the attribute ``seconds``.

    EXAMPLES::

        sage: from sage_nac import TimeLimitExceeded
        sage: isinstance(TimeLimitExceeded(2.0), TimeoutError), str(TimeLimitExceeded(2.0))
        (True, 'no answer within time_limit=2 seconds')
    """

    def __init__(self, seconds: float, advice: str = "") -> None:
        super().__init__()  # with two arguments, an OSError would take the first for an errno
        self.args = (seconds, advice)
        self.seconds = seconds

    def __str__(self) -> str:
        text = f"no answer within time_limit={float(self.seconds):g} seconds"
        return f"{text}; {self.args[1]}" if self.args[1] else text


class InputError(_Stored, ValueError):
    """A fault in a file. It has the attributes ``source``, ``line`` and ``cause``.

    EXAMPLES::

        sage: from sage_nac.census import InputError
        sage: print(InputError("graphs.g6", 3, "the graph has a loop"))
        graphs.g6:3: the graph has a loop
    """

    def __init__(self, source: str, line: int | None, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source, self.line, self.cause = source, line, cause

    def __str__(self) -> str:
        name = "standard input" if self.source == "-" else self.source
        return f"{name}: {self.cause}" if self.line is None else f"{name}:{self.line}: {self.cause}"


class CensusError(_Stored, RuntimeError):
    """The folder of a census, a search or a count cannot be used as asked.

    EXAMPLES::

        sage: from sage_nac.census import CensusError, run_census
        sage: folder = tmp_dir()
        sage: _ = run_census(folder, minimally_rigid=5)
        sage: run_census(folder, minimally_rigid=6)
        Traceback (most recent call last):
        ...
        CensusError: ... holds another census: it is for other graphs; choose another folder
    """


class GengError(_Stored, RuntimeError):
    """geng is missing, or did not deliver all its graphs."""


class ChildDied(ChildProcessError):
    """A child process has ended without an answer."""
