"""Still and animated SVG."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from sage_nac.drawing.greek import with_letter
from sage_nac.drawing.layout import Point
from sage_nac.drawing.picture import STYLES, Canvas, Picture


def _document(width: int, height: int, body: Iterable[str]) -> str:
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="{Canvas.FONT}" '
        'text-anchor="middle">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *body,
        "</svg>\n",
    ])  # fmt: skip


def _elements(canvas: Canvas, frames: Sequence[Picture], seconds: float) -> Iterator[str]:
    first = frames[0]
    tracks: list[list[Point]] = [
        [canvas.pixel(frame.points[v]) for frame in (*frames, first)]
        for v in range(len(first.points))
    ]

    def animate(element: str, values: Iterable[str]) -> str:
        if len(frames) == 1:
            return ""
        return (
            f'<{element} dur="{seconds:g}s" repeatCount="indefinite" values="{";".join(values)}"/>'
        )

    if first.title:
        yield f'<text x="{canvas.width / 2:g}" y="17">{escape(with_letter(first.title))}</text>'
    for u, v, style in first.edges:
        color, dashes = STYLES[style]
        pattern = " ".join(f"{Canvas.LINE * dash:g}" for dash in dashes) or "none"
        ends = {
            f"{axis}{number}": [f"{point[i]:.1f}" for point in tracks[end]]
            for number, end in ((1, u), (2, v))
            for i, axis in enumerate("xy")
        }
        start = " ".join(f'{name}="{values[0]}"' for name, values in ends.items())
        moves = "".join(
            animate(f'animate attributeName="{n}"', values) for n, values in ends.items()
        )
        yield (
            f'<line {start} stroke="{color}" stroke-width="{Canvas.LINE}" '
            f'stroke-dasharray="{pattern}">{moves}</line>'
        )
    for label, track in zip(first.labels, tracks):
        places = [f"{x:.1f} {y:.1f}" for x, y in track]
        half, radius = canvas.half_width(label), canvas.radius
        moves = animate('animateTransform attributeName="transform" type="translate"', places)
        yield (
            f'<g transform="translate({places[0]})">{moves}'
            f'<rect x="{-half:g}" y="{-radius}" width="{2 * half:g}" height="{2 * radius}" '
            f'rx="{radius}" fill="white" stroke="black"/><text y="4">{escape(label)}</text></g>'
        )


def still(pictures: Sequence[Picture], columns: int = 1, size: int = 260) -> str:
    """Return the pictures in a grid."""
    canvases = [Canvas([picture], size) for picture in pictures]
    width = max((canvas.width for canvas in canvases), default=1)
    height = max((canvas.height for canvas in canvases), default=1)
    body = []
    for i, (canvas, picture) in enumerate(zip(canvases, pictures)):
        body.append(f'<g transform="translate({i % columns * width} {i // columns * height})">')
        body += [*_elements(canvas, [picture], 0), "</g>"]
    rows = -(-len(pictures) // columns)
    return _document(width * min(columns, len(pictures) or 1), height * (rows or 1), body)


def animated(frames: Sequence[Picture], size: int, seconds: float) -> str:
    """Return an endless loop through the frames, which a browser plays without scripts."""
    canvas = Canvas(frames, size)
    return _document(canvas.width, canvas.height, _elements(canvas, frames, seconds))
