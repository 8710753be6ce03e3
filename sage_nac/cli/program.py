"""Running a command, and how it ends: messages and exit statuses."""

from __future__ import annotations

import sys
import warnings
from importlib import import_module

from sage_nac.cli.options import COMMANDS, make_parser
from sage_nac.cli.streams import CheckedStreams, remark
from sage_nac.runtime.context import Context
from sage_nac.runtime.cores import available_cores

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_INTERRUPTED, _CLOSED_PIPE = 130, 141


def _show_warning(message: Any, *_details: Any, **_more: Any) -> None:
    remark(f"warning: {message}")


def _with_geng_options_attached(arguments: Sequence[str]) -> list[str]:
    """Turn ``--geng -c`` into ``--geng=-c``, as argparse would take ``-c`` for an option."""
    attached: list[str] = []
    for word in arguments:
        if attached[-1:] == ["--geng"] and "--" not in attached:
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return the exit status."""
    try:
        with CheckedStreams():
            return _run(sys.argv[1:] if arguments is None else arguments)
    except BrokenPipeError:
        return _CLOSED_PIPE
    except KeyboardInterrupt:
        remark("interrupted")
        return _INTERRUPTED
    except (OSError, ValueError, RuntimeError, ImportError, MemoryError) as error:
        remark(_explain(error))
        return 1


def _run(arguments: Sequence[str]) -> int:
    arguments = _with_geng_options_attached(arguments)
    options = make_parser(arguments[0] if arguments else None).parse_args(arguments)
    warnings.showwarning = _show_warning
    command = import_module(f"sage_nac.cli.{COMMANDS[options.command][0]}")
    jobs = getattr(options, "jobs", 1) or available_cores()
    memory_limit = getattr(options, "memory_limit", None)
    progress = False if getattr(options, "quiet", False) else None
    with Context(jobs=jobs, memory_limit=memory_limit, progress=progress):
        return command.run(options) or 0


def _explain(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return str(error) or type(error).__name__
