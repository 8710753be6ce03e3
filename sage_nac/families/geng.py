"""Graphs from nauty's geng: any class that its options choose, and the minimally rigid ones.

geng has no option for rigidity. So it makes candidates with the right number of edges, and the
pebble game keeps the minimally rigid ones. A *part* res/mod is one of ``mod`` disjoint subsets
into which geng divides a class. geng is always started without a shell.
"""

from __future__ import annotations

import fcntl
import hashlib
import os
import re
import select
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache

from sage_nac.formats.streams import passages_of
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.kernel.search.base import QuickCounter
from sage_nac.kernel.search.batch import Counts
from sage_nac.runtime.errors import GengError
from sage_nac.runtime.workers.processes import Lifeline, tie

MAX_VERTICES = 32

_PIPE_BYTES = 1 << 19
_WAKE_SECONDS = 0.01

# geng builds graphs vertex by vertex, and assigns the subgraphs of one order to the parts in turn.
# That order is n - 3, or n - 4 from n = 14 on, which gives minimally rigid graphs very unequal
# parts. A "split" raises the order by so many vertices, here to n - 2. Each part repeats all work
# up to that order. These numbers of parts and splits keep the repeated work at a few percent.
_EVEN_DIVISIONS = {13: (2048, 1), 14: (8192, 2), 15: (32768, 2)}
# geng lowers that order once it has met so many subgraphs. This is the largest number it accepts.
_STAY_AT_LEVEL = "-x999999999"


def find_geng() -> str:
    """Return ``$SAGE_NAC_GENG``, Sage's geng, or the one on the path."""
    if chosen := os.environ.get("SAGE_NAC_GENG"):
        if found := shutil.which(chosen):
            return found
        raise GengError(f"SAGE_NAC_GENG is {chosen!r}, which is not a program")
    # The places in which passagemath and SageMath keep programs; asking Sage takes seconds.
    places = [os.path.join(folder, "sage_wheels", "bin") for folder in sys.path if folder]
    places += [
        os.path.join(root, "bin") for root in (os.environ.get("SAGE_LOCAL"), sys.prefix) if root
    ]
    search_path = os.pathsep.join([*places, os.environ.get("PATH", "")])
    for name in ("geng", "nauty-geng"):
        if found := shutil.which(name, path=search_path):
            return found
    raise GengError(
        "nauty's geng was not found in Sage or on the path. Install nauty ('apt install nauty', "
        "'brew install nauty' or 'pip install passagemath-nauty'), or set SAGE_NAC_GENG to it."
    )


def check_request(n: int, residue: int = 0, modulus: int = 1) -> None:
    """Refuse what geng cannot do."""
    if not 1 <= n <= MAX_VERTICES:
        raise ValueError(f"the number of vertices must be from 1 to {MAX_VERTICES}, not {n}")
    if not 0 <= residue < modulus < 2**31:
        raise ValueError(f"a part res/mod needs 0 <= res < mod, not {residue}/{modulus}")


@contextmanager
def _started(command: Sequence[str]) -> Iterator[tuple[subprocess.Popen[bytes], int, int]]:
    """Yield geng's process with its output and its messages. It ends on leaving, or with us."""
    pipe = subprocess.PIPE
    with (
        closing(Lifeline()) as lifeline,
        subprocess.Popen(command, stdin=lifeline.childs_end, stdout=pipe, stderr=pipe) as process,
    ):
        assert process.stdout is not None and process.stderr is not None
        try:
            tie(process.pid, lifeline.childs_end)
            yield process, process.stdout.fileno(), process.stderr.fileno()
        finally:
            process.kill()


def _enlarged(pipe: int) -> bool:
    try:
        return fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES) > 0
    except (AttributeError, OSError):
        return False


def _chunks(output: int, messages: int, said: bytearray) -> Iterator[bytes]:
    """Yield what geng writes, and add its messages to ``said``. The watchers run meanwhile."""
    os.set_blocking(output, False)
    waiting = select.poll()
    waiting.register(messages, select.POLLIN)
    # geng writes a few lines at a time. If the pipe can hold many, we do not wake up for each.
    waiting.register(output, select.POLLHUP if _enlarged(output) else select.POLLIN)
    while True:
        poll()
        try:
            chunk = os.read(output, _PIPE_BYTES)
        except BlockingIOError:
            pass
        else:
            if not chunk:
                break
            yield chunk
            if 4 * len(chunk) > _PIPE_BYTES:
                continue
        if messages in dict(waiting.poll(1000 * _WAKE_SECONDS)):
            said += (text := os.read(messages, _PIPE_BYTES))
            if not text:
                waiting.unregister(messages)
    while text := os.read(messages, _PIPE_BYTES):
        said += text


def _output(command: Sequence[str]) -> Iterator[bytes]:
    """Yield geng's output in runs of whole lines, and then make sure that it was complete."""
    graphs, said = 0, bytearray()
    with _started(command) as (process, output, messages):
        for _, lines in passages_of(command[0], _chunks(output, messages, said)):
            graphs += lines.count(b"\n")
            yield lines
        status = process.wait()
    text = said.decode(errors="replace").strip()
    announced = re.search(r">Z\s+([0-9]+) graphs", text)
    if status != 0 or announced is None or int(announced.group(1)) != graphs:
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        raise GengError(
            f"{' '.join(command)} did not finish: it {ending} after {graphs} graphs and said "
            f"{text[-300:]!r}"
        )


def check_arguments(arguments: Sequence[str]) -> None:
    """Start geng to see whether it accepts these arguments, which it says in its first line."""
    with _started([find_geng(), *arguments]) as (process, _, _):
        assert process.stderr is not None
        first = process.stderr.readline().decode(errors="replace").strip()
    if not first.startswith(">A"):
        reason = first.removeprefix(">E").strip().removeprefix("geng:").strip()
        if reason.startswith("Usage"):
            reason = f"this version lacks one of the options. {reason}"
        raise ValueError(f"geng refuses {' '.join(arguments)!r}: {reason}")


def graphs_of_class(arguments: Sequence[str], residue: int, modulus: int) -> Iterator[bytes]:
    """Return an iterator over one part of a class, in runs of whole lines of graph6."""
    check_request(1, residue, modulus)
    return _output([find_geng(), *arguments, f"{residue}/{modulus}"])


def candidate_arguments(n: int, flags: Sequence[str] = (), split: int = 0) -> list[str]:
    """Return the arguments for a class that holds the minimally rigid graphs with these flags."""
    edges = max(2 * n - 3, 0)
    division = [f"-X{split:d}", _STAY_AT_LEVEL] if split else []
    # A minimally rigid graph is 2-connected and has no K4.
    return ["-Ck" if n >= 4 else "-c", *flags, *division, str(n), f"{edges}:{edges}"]


def _count(graph: IndexedGraph) -> int:
    # Few graphs are too hard for the quick counter, so few runs need this import.
    from sage_nac.solving.questions.counting import count_pairs

    return count_pairs(graph)


def minimally_rigid(
    n: int,
    residue: int,
    modulus: int,
    counter: QuickCounter | None,
    split: int = 0,
    flags: Sequence[str] = (),
) -> Iterator[Counts]:
    """Return an iterator over batches of one part's graphs, counted if there is a counter.

    ``split`` is that of :func:`even_division`. geng's ``flags`` restrict the graphs further.
    """
    check_request(n, residue, modulus)
    output = graphs_of_class(candidate_arguments(n, flags, split), residue, modulus)

    def batches() -> Iterator[Counts]:
        for lines in output:
            counts, start = Counts(), 0
            while (start := counts.scan(lines, start, counter, minimally_rigid=True)) < len(lines):
                end = lines.index(b"\n", start)
                try:
                    graph = graph6.decode(lines[start:end])
                except ValueError as error:
                    raise GengError(f"geng did not finish: it wrote a bad line ({error})") from None
                counts.append(lines[start:end], _count(graph))
                start = end + 1
            yield counts

    return batches()


@cache
def fingerprint(program: str) -> str:
    """Return a mark of this build of geng. Builds with two marks may still divide work alike."""
    version = subprocess.run([program, "--version"], capture_output=True, stdin=subprocess.DEVNULL)
    sample = b"".join(_output([program, *candidate_arguments(8), "2/5"]))
    return hashlib.sha256(version.stdout + sample).hexdigest()[:16]


def quick_parts(n: int) -> int:
    """Return a number of geng's own parts that take under a second on average, up to 13."""
    return {9: 2, 10: 8, 11: 64, 12: 512, 13: 8192}.get(n, 1 if n < 9 else 262144)


def even_division(n: int) -> tuple[int, int]:
    """Return a number of parts of like size, and the ``split`` that makes them so."""
    return _EVEN_DIVISIONS.get(n, (quick_parts(n), 0))


def parts_of_class(n: int) -> int:
    """Return a number of parts for a class of which we know only the number of vertices."""
    return {8: 4, 9: 16, 10: 64}.get(n, 1 if n < 8 else 256)
