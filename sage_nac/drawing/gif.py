"""Animated GIF, drawn with Pillow, which every Sage has."""

from __future__ import annotations

import math
from collections.abc import Sequence
from io import BytesIO
from itertools import cycle
from pathlib import Path
from typing import Any

from sage_nac.drawing.layout import Point
from sage_nac.drawing.picture import STYLES, Canvas, Picture

# Pillow does not smooth lines, so frames are drawn larger and shrunk.
_ZOOM = 3


def animated(frames: Sequence[Picture], size: int, seconds: float) -> bytes:
    """Return an endless loop through the frames."""
    import matplotlib
    from PIL import ImageFont

    font_file = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    font = ImageFont.truetype(str(font_file), _ZOOM * (Canvas.FONT - 1))
    canvas = Canvas(frames, size)
    first, *others = (_draw(canvas, frame, font) for frame in frames)
    milliseconds = max(20, round(1000 * seconds / len(frames)))
    out = BytesIO()
    first.save(out, "GIF", save_all=True, append_images=others, duration=milliseconds, loop=0)
    return out.getvalue()


def _draw(canvas: Canvas, picture: Picture, font: Any) -> Any:
    from PIL import Image, ImageDraw

    image = Image.new("RGB", (_ZOOM * canvas.width, _ZOOM * canvas.height), "white")
    pen = ImageDraw.Draw(image)
    points = [(_ZOOM * x, _ZOOM * y) for x, y in map(canvas.pixel, picture.points)]
    pen.text((image.width / 2, _ZOOM * 13), picture.title, "black", font, anchor="mm")
    for u, v, style in picture.edges:
        color, dashes = STYLES[style]
        for piece in _dashes(points[u], points[v], [_ZOOM * Canvas.LINE * d for d in dashes]):
            pen.line(piece, color, _ZOOM * Canvas.LINE)
    for (x, y), label in zip(points, picture.labels):
        half, radius = _ZOOM * canvas.half_width(label), _ZOOM * canvas.radius
        box = [round(edge) for edge in (x - half, y - radius, x + half, y + radius)]
        pen.rounded_rectangle(box, radius - 1, "white", "black", _ZOOM)
        pen.text((x, y), label, "black", font, anchor="mm")
    return image.reduce(_ZOOM)


def _dashes(start: Point, end: Point, pattern: list[float]) -> list[list[Point]]:
    length = math.dist(start, end)
    cuts = [0.0]
    for step in cycle(pattern or [length]):
        if cuts[-1] >= length:
            break
        cuts.append(min(cuts[-1] + step, length))
    points = [
        (start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share)
        for share in (cut / (length or 1) for cut in cuts)
    ]
    return [points[i : i + 2] for i in range(0, len(points) - 1, 2)]
