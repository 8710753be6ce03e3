"""A picture for each paragraph of a proof.

Black edges are known to agree, and dotted green ones agree by this step. A gold edge is new. A
contradiction shows its red and blue edges. The rest of the graph is light gray.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sage_nac.drawing.layout import points_of
from sage_nac.drawing.picture import BLUE, GOLD, GREEN, RED, STYLES, Picture, Style, vertex_names
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.proofs.derivation import Derivation, Edge, as_edges, cycle_edges, reasons_of
from sage_nac.proofs.paragraphs import heading

_KNOWN, _REST = len(STYLES), len(STYLES) + 1
_PALETTE = (*STYLES, Style("#000000", ()), Style("#d9d9d9", ()))
# In a larger graph a step would be lost, so its picture has only the edges that it names.
_LARGEST_DRAWN_WHOLE = 40


def _styles(derivation: Derivation, paragraph: range) -> dict[Edge, int]:
    if len(paragraph) > 1:
        triangles = (derivation.steps[number - 1]["cycle"] for number in paragraph)
        return {edge: GREEN for triangle in triangles for edge in cycle_edges(triangle)}
    number = paragraph.start
    step = derivation.steps[number - 1]
    groups = derivation.groups_needed(number)
    styles = {edge: _KNOWN for group in groups for edge in group}
    if step["rule"] == "contradiction":
        colored = [(edge, color) for color in ("red", "blue") for edge in step[color]]
        colored += [(deduction["edge"], deduction["color"]) for deduction in step["forced"]]
        color_of = {as_edges([edge])[0]: RED if name == "red" else BLUE for edge, name in colored}
        for group in groups:  # each begins with the edge that gave the class its color
            styles.update(dict.fromkeys(group, color_of[group[0]]))
    elif step["rule"] == "join":
        styles[cycle_edges(step["path"])[-1]] = GOLD
    elif step["rule"] == "triangle":
        styles = dict.fromkeys(cycle_edges(step["cycle"]), GREEN)
    elif step["rule"] in ("cycle", "parity", "unchecked"):
        styles = {e: _KNOWN for cycle in reasons_of(step) for e in derivation.edges_of(cycle)}
        styles.update(dict.fromkeys(as_edges(step["edges"]), GREEN))
    return styles


def _of_named_edges(names: Sequence[str], styles: dict[Edge, int]) -> Picture:
    """Return a picture that fills the unit square, so that all steps share one frame."""
    number = {v: i for i, v in enumerate(sorted({v for edge in styles for v in edge}))}
    edges = [(number[u], number[v], style) for (u, v), style in styles.items()]
    subgraph = Snapshot(range(len(number)), [edge[:2] for edge in edges])
    xs, ys = (_stretched(values) for values in zip(*points_of(subgraph)))
    return Picture(list(zip(xs, ys)), edges, [names[v] for v in number])


def _stretched(values: Sequence[float]) -> list[float]:
    low, high = min(values), max(values)
    return [(value - low) / (high - low or 1) for value in values]


def drawn_edges(graph: Snapshot, derivation: Derivation, paragraph: range) -> int:
    """Return about how many edges a picture has, without laying it out."""
    return graph.m if graph.n <= _LARGEST_DRAWN_WHOLE else len(_styles(derivation, paragraph))


def step_pictures(
    graph: Snapshot, derivation: Derivation, paragraphs: Sequence[range], pos: Any = None
) -> list[Picture]:
    """Return the pictures of these paragraphs."""
    is_whole = graph.n <= _LARGEST_DRAWN_WHOLE or pos is not None
    points = points_of(graph, pos) if is_whole else []
    names = vertex_names(graph.labels)
    pictures = []
    for paragraph in paragraphs:
        number, styles = paragraph.start, _styles(derivation, paragraph)
        if not is_whole:
            picture = _of_named_edges(names, styles) if styles else Picture([], [], [])
        else:
            added = sum(step["rule"] == "join" for step in derivation.steps[:number])
            rest = [(*e, _REST) for e in derivation.edges[: graph.m + added] if e not in styles]
            edges = rest + [(*edge, style) for edge, style in styles.items()]
            picture = Picture(points, edges, names)
        rule = "triangles" if len(paragraph) > 1 else derivation.steps[number - 1]["rule"]
        title = f"{heading(paragraph)} of {len(derivation.steps)}: {rule}"
        pictures.append(replace(picture, title=title, palette=_PALETTE))
    return pictures
