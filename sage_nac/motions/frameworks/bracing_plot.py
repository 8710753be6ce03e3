"""A braced framework with its ribbons, beside its bracing graph."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from typing import Any

from sage_nac.drawing.picture import fit
from sage_nac.graphs.components import components
from sage_nac.graphs.points import float_points
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.runtime import poll
from sage_nac.motions.frameworks.bracing import Bracing, with_known_braces
from sage_nac.runtime.arguments import flag
from sage_nac.runtime.context import Context
from sage_nac.runtime.sage_access import require_sage

_COLORS = ("#1f62d0", "#d62718", "#1b8a3a", "#e08a00", "#8e44ad", "#00a0b0", "#d63fa0", "#8c564b")
_MOST_NUMBERED = 60
_Segment = tuple[complex, complex]


def plot_bracing_graph(
    graph: Any,
    *,
    braces: Any = None,
    positions: Any = None,
    ribbon_labels: bool | None = None,
    time_limit: Any = None,
    progress: bool | None = None,
    **options: Any,
) -> Any:
    """Return a Sage plot of the framework and its ribbons, beside the bracing graph.

    Ribbons in one component of the bracing graph share a color; the eight colors repeat.

    INPUT:

    - ``braces`` -- (default: the edges with the label ``'brace'``) as for :func:`bracing_graph`
    - ``positions`` -- (default: the graph's own) a dict with a point for each vertex
    - ``ribbon_labels`` -- (default: for up to 60 ribbons) whether to write each
      ribbon's index in :func:`ribbons`
    - ``time_limit``, ``progress`` -- as for :func:`count_NAC_colorings`
    - ``options`` -- those of Sage's ``show``

    EXAMPLES::

        sage: import sage_nac
        sage: graphs.LadderGraph(3).plot_bracing_graph(braces=[(0, 4)])
        Graphics object consisting of ... graphics primitives
    """
    with Context("plotting the ribbons", time_limit=time_limit, progress=progress):
        bracing = with_known_braces(graph, braces)
        layout = float_points(snapshot(graph), positions)
        numbered = len(bracing.ribbons) <= _MOST_NUMBERED
        if ribbon_labels is not None:
            numbered = flag("ribbon_labels", ribbon_labels)
        result = _plot(bracing, layout, numbered)
    result._set_extra_kwds({"axes": False, "axes_pad": 0.04, "figsize": 9, **options})
    result.set_aspect_ratio(1)
    return result


def _plot(bracing: Bracing, layout: list[tuple[float, float]], numbered: bool) -> Any:
    require_sage("plot_bracing_graph()")
    from sage.all import Graphics, line2d, point2d, text

    count = len(bracing.ribbons)
    place, width, height = fit(layout, 1)
    points = [complex(*place(point)) for point in layout]
    links = sorted({(min(i, j), max(i, j)) for i, j, _ in bracing.crossings if i != j})
    component = _ranked_components(count, links)
    colors = [_COLORS[label % len(_COLORS)] for label in component]
    nodes = [complex(width + 0.65, height / 2) + 0.46 * z for z in _on_circle(component, links)]
    thickness = min(1.6, 22 / math.sqrt(bracing.frame.m + 1))
    result = Graphics()

    def add(plot: Any) -> None:
        poll()
        result.add_primitive(plot[0])

    def draw(segment: _Segment, color: str, weight: float = 1, **style: Any) -> None:
        ends = [(z.real, z.imag) for z in segment]
        add(line2d(ends, color=color, thickness=weight * thickness, **style))

    def mark(z: complex, ribbon: int) -> None:
        box = {"boxstyle": "circle,pad=0.2", "fc": "white", "ec": colors[ribbon]}
        size = 9 if count <= 20 else 6
        add(
            text(
                str(ribbon),
                (z.real, z.imag),
                color="black",
                fontsize=size,
                bounding_box=box,
                zorder=5,
            )
        )

    for u, v in bracing.frame.index_edges():
        draw((points[u], points[v]), "#9a9a9a")
    for u, v in bracing.braces:
        draw((points[u], points[v]), "black", 1.5, zorder=3)
    for ribbon, segments in enumerate(_courses(bracing, points)):
        for segment in segments:
            draw(segment, colors[ribbon], 0.6, linestyle="dashed")
        if numbered:
            mark(_end(segments), ribbon)
            mark(nodes[ribbon], ribbon)
        else:
            add(point2d([(nodes[ribbon].real, nodes[ribbon].imag)], color=colors[ribbon], zorder=4))
    for i, j in links:
        draw((nodes[i], nodes[j]), colors[i])
    return result


def _ranked_components(count: int, links: list[tuple[int, int]]) -> list[int]:
    """Return each ribbon's component, the largest first."""
    labels = components(IndexedGraph(count, links))
    rank = {label: i for i, (label, _) in enumerate(Counter(labels).most_common())}
    return [rank[label] for label in labels]


def _on_circle(component: list[int], links: list[tuple[int, int]]) -> list[complex]:
    """Return points of the unit circle, component by component and along its links."""
    import networkx

    linked = networkx.empty_graph(len(component))
    linked.add_edges_from(links)
    order = sorted(networkx.dfs_preorder_nodes(linked), key=component.__getitem__)
    place = {
        ribbon: 1j * cmath.rect(1, -math.tau * i / len(order)) for i, ribbon in enumerate(order)
    }
    return [place[ribbon] for ribbon in range(len(order))]


def _courses(bracing: Bracing, points: list[complex]) -> list[list[_Segment]]:
    """Return for each ribbon the lines between the middles of opposite edges."""
    frame = bracing.frame
    middles = [(points[u] + points[v]) / 2 for u, v in frame.index_edges()]
    courses: list[list[_Segment]] = [[] for _ in bracing.ribbons]
    for a, b, c, d in bracing.cycles():
        for one, other in (((a, b), (c, d)), ((b, c), (d, a))):
            e, f = frame.edge_index(*one), frame.edge_index(*other)
            courses[bracing.ribbon_of[e]].append((middles[e], middles[f]))
    for ribbon, middle in zip(bracing.ribbon_of, middles):
        courses[ribbon] = courses[ribbon] or [(middle, middle)]
    return courses


def _end(segments: list[_Segment]) -> complex:
    """Return the lowest, then leftmost, end of a ribbon, or any point of a closed one."""
    stops = Counter(z for segment in segments for z in segment)
    return min(stops, key=lambda z: (stops[z], z.imag, z.real))
