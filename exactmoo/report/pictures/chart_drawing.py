"""Draws bounds on the loss: the bars of a ranking, and the curve over the number of objectives."""

from fractions import Fraction

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from exactmoo.model.parts import ZERO
from exactmoo.report.pictures.charts import Chart
from exactmoo.report.pictures.scales import Scale

_PROVED, _OPEN, _TOLERANCE = "#1f6ea8", "#b5d7ef", "#d55e00"
# Where an infinite bound is drawn: beyond every finite one, which is at most at 1.
_ENDLESS = 1.15
_CLEAR = {"facecolor": "white", "edgecolor": "none", "pad": 1}


def chart_figure(chart: Chart) -> Figure:
    """The chart as a figure."""
    count = len(chart.intervals)
    size = (6.5, 1.2 + 0.26 * count)
    if chart.sizes:
        longest = max(len(line) for i in chart.intervals for line in i.label.split("\n"))
        size = (min(max(6.5, 1 + max(0.8, 0.085 * longest) * count), 30), 3.6)
    figure = Figure(size, layout="constrained")
    axes = figure.add_subplot()
    bounds = [(interval.lower, interval.upper) for interval in chart.intervals]
    values = [chart.tolerance, *(value for pair in bounds for value in pair)]
    scale = Scale(ZERO, max(filter(None, values), default=Fraction(100)))
    lower, upper = (
        [_ENDLESS if value is None else scale.place(value) for value in side]
        for side in zip(*bounds, strict=True)
    )
    _ticks(axes.yaxis if chart.sizes else axes.xaxis, scale, chart)
    if chart.tolerance is not None:
        level = scale.place(chart.tolerance)
        axes.axhline(level, color=_TOLERANCE, linewidth=1, linestyle="--", label="tolerance")
    (_curve if chart.sizes else _bars)(axes, chart, lower, upper)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _ticks(axis: Axis, scale: Scale, chart: Chart) -> None:
    labels = {place: label for place, label in scale.ticks()[0].items() if 0 <= place < 1.1}
    axis.set_ticks(list(labels), [label + chart.sign for label in labels.values()])
    axis.set_label_text(chart.axis)


def _bars(axes: Axes, chart: Chart, lower: list[float], upper: list[float]) -> None:
    rows = range(len(upper))
    axes.barh(rows, lower, 0.7, color=_PROVED, label="at least", zorder=2)
    axes.barh(rows, upper, 0.7, color=_OPEN, label="at most")
    for row, end, interval in zip(rows, upper, chart.intervals, strict=True):
        axes.annotate(interval.words, (end, row), (4, 0), textcoords="offset points", va="center")
    axes.set_yticks(rows, [interval.label for interval in chart.intervals])
    axes.set(xlim=(0, max(1, *upper) + 0.25), ylim=(len(upper) - 0.4, -0.6))
    axes.tick_params("y", length=0)


def _curve(axes: Axes, chart: Chart, lower: list[float], upper: list[float]) -> None:
    # Sizes are spaced evenly, since a search that is stopped jumps from a few objectives to all.
    sizes, places = chart.sizes, range(len(chart.sizes))
    for k in places[1:]:
        dashes = "-" if sizes[k] == sizes[k - 1] + 1 else ":"
        axes.plot([k - 1, k], upper[k - 1 : k + 1], dashes, color=_PROVED)
    axes.plot(places, upper, "o", color=_PROVED, label="at most", clip_on=False, zorder=3)
    axes.vlines(places, lower, upper, colors=_OPEN, linewidths=6, label="down to the lower bound")
    for k, interval in enumerate(chart.intervals):
        axes.annotate(
            interval.words, (k, upper[k]), (3, 7), textcoords="offset points", bbox=_CLEAR
        )
    labels = [f"{n}\n{interval.label}" for n, interval in zip(sizes, chart.intervals, strict=True)]
    axes.set_xticks(places, labels)
    axes.set(xlim=(-0.4, len(sizes) - 0.3), ylim=(0, max(1, *upper) + 0.12))
    axes.set_xlabel("objectives kept")
