"""The histogram of a census, with Matplotlib alone, since a cluster may lack Sage."""

from __future__ import annotations

import math
from io import BytesIO

from sage_nac.runtime.sage_access import install_advice

try:
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator, NullLocator, StrMethodFormatter
except ImportError as error:
    _advice = install_advice("matplotlib", extra="pictures")
    raise ImportError(f"the histogram needs Matplotlib; {_advice}") from error

_LARGEST_ON_LINEAR_AXIS = 10_000


class HistogramFigure(Figure):
    """A figure that shows in Jupyter without pyplot."""

    def _repr_png_(self) -> bytes:
        image = BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def histogram_figure(histogram: dict[int, int], title: str) -> Figure:
    """Return the number of graphs, on a logarithmic axis, over the count."""
    figure = HistogramFigure(figsize=(7, 3.8), dpi=100, layout="constrained")
    axes = figure.subplots()
    label = "NAC-colorings up to swapping colors"
    largest = max(histogram, default=0)
    if largest <= _LARGEST_ON_LINEAR_AXIS:
        axes.bar(list(histogram), list(histogram.values()), width=max(0.9, largest / 500), log=True)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    else:
        exponents = [math.log10(count + 1) for count in histogram]
        axes.hist(exponents, bins=60, weights=list(histogram.values()), log=True)
        label = f"log10(1 + {label})"
    axes.set(xlabel=label, ylabel="graphs", title=title)
    axes.set_ylim(bottom=0.7)
    # Graphs come whole, so no tick stands below 1.
    top = axes.get_ylim()[1]
    steps = (1, 2, 5) if top < 200 else (1,)
    axes.set_yticks([s * 10**e for e in range(20) for s in steps if s * 10**e <= top])
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_minor_locator(NullLocator())
    return figure
