"""Where the graphs of a census come from: geng, files, or an iterable."""

from __future__ import annotations

import hashlib
import os
import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.census.census_folder import Example
from sage_nac.census.former_labels import FORMER_RELEASES, Spellings, former_spellings, respelled
from sage_nac.census.shards import Labels, Recheck, Shard
from sage_nac.families import geng, geng_options
from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser.reading import FORMATS, read_batches
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs import graph6
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import current
from sage_nac.runtime.errors import CensusError, InputError
from sage_nac.runtime.progress import warn
from sage_nac.user_functions.fingerprint import digest_of_labels

_USUAL_SHARDS = 256
_MOST_LINES_IN_A_SHARD = 200_000
_LINES_IN_A_BATCH = 4096


class Source:
    """``job`` has the keys by which a folder recognizes the graphs.

    ``division`` is the default number of shards, with geng's split. ``read_as`` names the
    formats of the files.
    """

    job: dict[str, Any]
    division: tuple[int, int]
    read_as = ""

    def shards(self, count: int, wanted: Sequence[int]) -> Iterator[Shard]:
        """Yield the wanted ones of so many shards, in ascending order."""
        return map(Shard, wanted)

    def rechecks(self, count: int, examples: Sequence[Example]) -> list[Recheck]:
        """Return the tasks that run the user's function on stored examples again."""
        return [Recheck(example.line, [None], example.value) for example in examples]

    def close(self) -> None:
        """Release what the source holds."""


class Generated(Source):
    """A class of geng, or the minimally rigid graphs, which geng's options may restrict."""

    def __init__(self, minimally_rigid: int | None, options: str | None) -> None:
        if minimally_rigid is None:
            assert options is not None
            n, arguments = geng_options.class_arguments(options)
            self.job, self.division = {}, (geng.parts_of_class(n), 0)
        else:
            n = minimally_rigid
            geng.check_request(n)
            arguments = [] if options is None else geng_options.restricting_flags(options, n)
            self.job, self.division = {"minimally_rigid": n}, geng.even_division(n)
        if arguments:
            self.job["class"] = " ".join(arguments)
        self.job["geng"] = geng.fingerprint(geng.find_geng())


class _Lines(Source):
    """Graphs that can be read again and again, cut into shards of equally many lines."""

    _has_labels = False

    def _batches(self) -> Iterator[Batch]:
        raise NotImplementedError

    def _has_changed(self) -> bool:
        return False

    def _describe(self, lines: int, sha256: str) -> None:
        self._lines = lines
        self.job = {"input": {"lines": lines, "sha256": sha256}}
        self.division = max(min(lines, _USUAL_SHARDS), -(-lines // _MOST_LINES_IN_A_SHARD), 1), 0

    def shards(self, count: int, wanted: Sequence[int]) -> Iterator[Shard]:
        batches = self._batches()
        rest: Batch | None = None
        wanted_set = set(wanted)
        for index in range(max(wanted, default=-1) + 1):
            shard = Shard(index)
            needed = self._lines * (index + 1) // count - self._lines * index // count
            while needed and (batch := rest or next(batches, None)):
                lines = batch.data.count(b"\n")
                batch, rest = batch.split(needed) if lines > needed else (batch, None)
                shard.batches.append(batch)
                needed -= min(lines, needed)
            if needed or self._has_changed():
                raise CensusError("an input file has changed while the census was running")
            if index in wanted_set:
                yield shard

    def rechecks(self, count: int, examples: Sequence[Example]) -> list[Recheck]:
        if not self._has_labels:
            return super().rechecks(count, examples)
        labelings: dict[tuple[int, str], list[Labels]] = {(e.shard, e.line): [] for e in examples}
        for shard in self.shards(count, [example.shard for example in examples]):
            for batch in shard.batches:
                lines = {line.decode() for line, _ in evaluate(batch, READ, skip_bad=True)[0]}
                for key in labelings.keys() & {(shard.index, line) for line in lines}:
                    labelings[key].append(batch.labels)
        return [Recheck(e.line, labelings[e.shard, e.line] or [None], e.value) for e in examples]


class Files(_Lines):
    """Files of graphs, which are watched for changes.

    ``former_input`` is the input of a folder that an earlier release may have begun. If that
    release read these files in a way of its own, they are read in that way again.
    """

    def __init__(self, paths: Sequence[str], file_format: str | None, former_input: Any) -> None:
        for path in paths:
            if path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
                raise ValueError(
                    f"a census must be able to read {path!r} again, so it needs a file"
                )
        self._paths, self._formats = paths, dict.fromkeys(paths, file_format)
        self._spellings: dict[str, Spellings] = {}
        self._stamps = self._current_stamps()
        try:
            self._read_through()
        except InputError as error:
            if not former_input or file_format or not self._find_former_format(former_input):
                raise
            warn(f"the census goes on reading {self.read_as}, as it began; a new one says: {error}")
        if former_input:
            self._find_former_labels(former_input)

    def _read_through(self) -> None:
        sha256, lines = hashlib.sha256(), 0
        formats: dict[str, None] = {}
        current().task = lambda: f"{lines} lines read"
        self._labeled_paths: set[str] = set()
        for batch in self._batches():
            poll()
            formats[batch.read_as] = None
            sha256.update(b"!\n" if batch.fault else batch.data)
            if batch.labels is not None:
                sha256.update(repr(batch.labels).encode())
                self._has_labels = True
                self._labeled_paths.add(batch.source)
            lines += batch.data.count(b"\n")
        self.read_as = " and ".join(filter(None, formats))
        self._describe(lines, sha256.hexdigest())

    def _find_former_labels(self, former_input: Any) -> bool:
        """Return whether today's labels, or those of a former release, give this input."""
        for release in FORMER_RELEASES if self._has_labels else ():
            if self.job["input"] == former_input or self._lines != former_input["lines"]:
                break
            self._spellings = {p: former_spellings(p, release) for p in self._labeled_paths}
            self._read_through()
        return self.job["input"] == former_input

    def _find_former_format(self, former_input: Any) -> bool:
        """Return whether some format gives this input, if the files in doubt are read in it."""
        in_doubt = [path for path in self._paths if not _is_recognized(path)]
        for file_format in FORMATS:
            self._formats |= dict.fromkeys(in_doubt, file_format)
            self._spellings = {}
            with suppress(InputError):
                self._read_through()
                if self._find_former_labels(former_input):
                    return True
        return False

    def _current_stamps(self) -> list[tuple[int, ...]]:
        return [
            (s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for s in map(os.stat, self._paths)
        ]

    def _has_changed(self) -> bool:
        return self._current_stamps() != self._stamps

    def _batches(self) -> Iterator[Batch]:
        # An empty file is an error only if all are: one part of a class may well have no graphs.
        for path in [path for path in self._paths if os.path.getsize(path)] or self._paths:
            for batch in read_batches(path, self._formats[path]):
                spellings = self._spellings.get(path, {}).get(batch.read_as.partition(",")[0])
                if spellings and isinstance(batch.labels, list):
                    batch.labels = [respelled(label, spellings) for label in batch.labels]
                if batch.data:
                    yield batch


def _is_recognized(path: str) -> bool:
    """Return whether a file is read to its end without naming its format."""
    try:
        for _ in read_batches(path) if os.path.getsize(path) else ():
            poll()
    except InputError:
        return False
    return True


def _line_and_labels(graph: Any, position: int) -> tuple[bytes, Labels]:
    """Return a graph in graph6, with its labels unless they are 0, ..., n - 1."""
    try:
        if isinstance(graph, (str, bytes)):
            text = graph.encode() if isinstance(graph, str) else graph
            return graph6.encode(graph6.decode(text.strip())), None
        copy = snapshot(graph)
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"item {position} of graphs: {error}") from None
    return graph6.encode(copy), None if copy.labels == list(range(copy.n)) else copy.labels


class Iterated(_Lines):
    """The graphs of an iterable. It may be good for one pass only, so we copy it to a file."""

    def __init__(self, graphs: Iterable[Any], keep_labels: bool) -> None:
        if isinstance(graphs, (str, bytes, os.PathLike)):
            raise TypeError(f"graphs must be an iterable of graphs; for {graphs!r}, use files=")
        if hasattr(graphs, "edges") or not isinstance(graphs, Iterable):
            raise TypeError(f"graphs must be an iterable of graphs, not {graphs!r}")
        self._copy = tempfile.TemporaryFile()  # noqa: SIM115, as close() closes it
        self._stored_batches = 0
        sha256, position = hashlib.sha256(), 0
        unlabeled: list[bytes] = []
        current().task = lambda: f"{position} graphs read"
        for position, graph in enumerate(graphs, 1):
            line, labels = _line_and_labels(graph, position)
            sha256.update(line + b"\n")
            if labels is not None and keep_labels:
                sha256.update(digest_of_labels(labels).encode())
                self._has_labels = True
                self._store(unlabeled)
                self._store([line], labels)
            else:
                unlabeled.append(line)
                if len(unlabeled) == _LINES_IN_A_BATCH:
                    self._store(unlabeled)
            poll()
        self._store(unlabeled)
        self._describe(position, sha256.hexdigest())

    def _store(self, lines: list[bytes], labels: Labels = None) -> None:
        """Move the lines to the end of the copy, as one batch."""
        if lines:
            try:
                pickle.dump((b"\n".join([*lines, b""]), labels), self._copy)
            except (pickle.PicklingError, TypeError, AttributeError) as error:
                raise TypeError(
                    f"the vertices of {lines[0].decode()} cannot be sent to the workers "
                    f"({error}); relabel the graph"
                ) from None
            self._stored_batches += 1
            lines.clear()

    def _batches(self) -> Iterator[Batch]:
        self._copy.seek(0)
        for _ in range(self._stored_batches):
            yield Batch("graphs", 1, *pickle.load(self._copy))

    def close(self) -> None:
        self._copy.close()
