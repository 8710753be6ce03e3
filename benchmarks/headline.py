"""The main job against PyRigi and FlexRiLoG."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness import Row, measured, peer_seconds, process_cost, typical_seconds
from peers import flexrilog_listing, has_flexrilog, to_pyrigi
from sage.all import Graph
from workloads import Workloads, list_all, list_edges

from sage_nac.graphs.snapshot import unlabeled

PEERS = ("PyRigi", "FlexRiLoG")
SAGE_NAC = shutil.which("sage-nac", path=Path(sys.executable).parent)
_READ_LINES = "import sys\nfor line in open(sys.argv[1], 'rb'): pass"


def pyrigi_list_all(graph: Any) -> None:
    for _ in graph.NAC_colorings():
        pass


def read_edges(graph: Any) -> None:
    """Fetch the edges from Sage in the fastest way known, and do nothing with them."""
    unlabeled(graph)


def _listing_peers(graphs: list[Any], budget: float, small: bool) -> dict[str, Any]:
    peers = {"PyRigi": peer_seconds(pyrigi_list_all, graphs, to_pyrigi, budget)}
    # FlexRiLoG tries 2^k colorings: beyond a dozen vertices a single graph takes hours.
    if small and has_flexrilog():
        peers["FlexRiLoG"] = flexrilog_listing(graphs, 2 * budget)
    return peers


def _median_cost(command: list[Any]) -> tuple[float, float, float]:
    return sorted(process_cost(command) for _ in range(15))[7]


def _command_line(n: int, budget: float) -> Row:
    with tempfile.NamedTemporaryFile(suffix=".g6") as file:
        subprocess.run([SAGE_NAC, "generate", "-q", str(n)], stdout=file, check=True)
        lines = Path(file.name).read_text().split()
        cpu, _, memory = _median_cost([SAGE_NAC, "count", "-q", "--jobs", 1, file.name])
        floor = _median_cost([sys.executable, "-c", _READ_LINES, file.name])
    sample = [Graph(line) for line in lines[:: len(lines) // 20_000]]
    scale = len(lines) / len(sample)
    peers = {
        name: (seconds * scale, share / scale)
        for name, (seconds, share) in _listing_peers(sample, budget, True).items()
    }
    name = f"`sage-nac count`, all {len(lines):,} on {n} vertices, whole process"
    return Row(name, cpu, memory, floor[0], peers, "1000x, aim 3000x")


def rows(workloads: Workloads, budget: float) -> Iterator[Row]:
    for n in (10, 11):
        yield _command_line(n, budget)
    for name, target in (
        ("laman_all_10", "100x, aim 200x"),
        ("laman_random_20", "1000x, aim 3000x"),
        ("girth5", "1000x"),
    ):
        graphs = [graph for graph in workloads.graphs(name) if len(graph) <= 20]
        # Times differ widely within the small files, so the peer does all of those.
        small = name == "laman_all_10"
        peers = _listing_peers(graphs, budget if small else float("inf"), small)
        floor = typical_seconds(read_edges, graphs)
        yield measured(f"list `{name}`", list_all, graphs, floor=floor, peers=peers, target=target)
        if name == "laman_random_20":
            work = "the same, with both edge lists of each coloring"
            yield measured(work, list_edges, graphs, floor=floor, peers=peers)
    graphs = workloads.graphs("no_nac")
    # PyRigi's own method tries other tests first; its bare search may be faster.
    ways = (lambda g: g.has_NAC_coloring(), lambda g: next(iter(g.NAC_colorings()), None))
    yield measured(
        "`has_NAC_coloring` on `no_nac`",
        lambda graph: graph.has_NAC_coloring(),
        graphs,
        floor=typical_seconds(read_edges, graphs),
        peers={"PyRigi": min(peer_seconds(way, graphs, to_pyrigi, budget) for way in ways)},
        target="100x, aim 300x",
        note="against the faster of PyRigi's two ways",
    )
