"""A graph in which equally long edges have one color and one pattern of dashes."""

from __future__ import annotations

from collections.abc import Sequence
from colorsys import hsv_to_rgb
from typing import Any

from sage_nac.drawing.canvas import Canvas, roomy_size
from sage_nac.drawing.layout import points_of
from sage_nac.drawing.picture import GRAY, STYLES, Picture, Style, fit, printable
from sage_nac.drawing.tikz import IN_TEXT, connection, look_of
from sage_nac.graphs.snapshot import Snapshot

_ALONE = Style("#c4c4c4", ())


def _style(number: int) -> Style:
    if number <= GRAY:
        return STYLES[number - 1]
    # Steps by the golden ratio keep any number of hues apart.
    channels = hsv_to_rgb((0.78 + 0.618 * (number - GRAY - 1)) % 1, 0.85, 0.6)
    color = "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
    return Style(color, STYLES[(number - 1) % GRAY].dashes)


def picture_of(
    graph: Snapshot, numbers: Sequence[int | None], title: str = "", pos: Any = None
) -> Picture:
    """Return the picture in which each number has a style, and the other edges are pale."""
    styles = [number or 0 for number in numbers]
    edges = [(u, v, style) for (u, v), style in zip(graph.index_edges(), styles)]
    palette = [_ALONE, *map(_style, range(1, max(styles, default=0) + 1))]
    labels = [printable(label) for label in graph.labels]
    return Picture(points_of(graph, pos), sorted(edges, key=lambda e: e[2]), labels, title, palette)


def tex_text(value: Any) -> str:
    """Return a user's text for TeX's text mode."""
    return printable(value).translate(IN_TEXT)


def tikz_of(
    picture: Picture, centimeters: float, looks: Sequence[str] = (), vertex_style: str | None = None
) -> str:
    """Return TikZ code. ``looks`` replace the styles 1, 2, ..., and ``vertex_style`` our own."""
    if looks and len(looks) < len(picture.palette) - 1:
        raise ValueError(f"there are {len(picture.palette) - 1} lengths but {len(looks)} colors")
    place = fit(picture.points, centimeters)[0]
    vertex = (
        vertex_style or r"draw, fill=white, rounded corners=4pt, inner sep=2pt, font=\scriptsize"
    )
    lines = [r"\begin{tikzpicture}[baseline=(current bounding box.center)]"]
    for v, (x, y) in enumerate(map(place, picture.points)):
        lines.append(
            rf"  \node[{vertex}] (v{v}) at ({x:.3f}, {y:.3f}) {{{tex_text(picture.labels[v])}}};"
        )
    bends = Canvas([picture], roomy_size([picture])).bends
    for e, (u, v, style) in enumerate(picture.edges):
        look = looks[style - 1] if looks and style else look_of(picture.palette[style])
        width = "very thick" if style else "semithick"
        between = connection(place(picture.points[u]), place(picture.points[v]), bends.get(e, 0))
        lines.append(rf"  \draw[{width}, {look}] (v{u}) {between} (v{v});")
    # These keep the rows of a table apart.
    lines.append(r"  \path (current bounding box.north) ++(0, 0.1);")
    lines.append(r"  \path (current bounding box.south) ++(0, -0.1);")
    return "\n".join([*lines, r"\end{tikzpicture}"])
