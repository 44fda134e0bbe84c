"""Pictures of a hop table, or of a set."""

import io
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.designs.answer import Answer, SetAnswer, describe_pair, request_of
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.table import hop_table
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import import_extra
from pcdp_sat.verifier.sets import hits_by_shift

PICTURE_FORMATS = ("png", "svg")
_VECTOR_POINTS = 5000


class _Curve(NamedTuple):
    """The collisions of a pair at each shift."""

    title: str
    shifts: Ints
    hits: Ints


def plot(answer: Answer | SetAnswer, form: str) -> bytes:
    """The hop pattern above the collisions. For a set, those of its worst pair, and all pairs."""
    table, request = hop_table(answer), request_of(answer)
    design = table.design
    figure = import_extra("matplotlib.figure", "plot").Figure((11, 6.5), layout="constrained")
    is_dense = design.n > _VECTOR_POINTS
    dots = {"linestyle": "", "marker": "," if is_dense else ".", "rasterized": is_dense}
    title = f"{design.n} hops on {design.m} channels"
    worst = (answer.measured and answer.measured.worst) or request.worst_burst(design)
    pair = (worst.first, worst.second) if worst.hits else (0, min(request.count - 1, 1))
    if isinstance(design, Design):
        pattern, correlation = figure.subplots(2)
    else:
        axes = figure.subplot_mosaic("pa;ca", width_ratios=(5, 4))
        pattern, correlation = axes["p"], axes["c"]
        title = f"{design.count} sequences of {title}\n"
        title += f"{'The worst' if worst.hits else 'Shown'}: {describe_pair(*pair, design.count)}"
        _draw_pairs(axes["a"], design, request)

    for i in sorted(set(pair)):
        pattern.plot(_hops(table.rows, request, i), **dots)
    if worst.hits and request.has_window:
        _shade_window(pattern, worst.start, request)
    pattern.set(xlabel="slot", ylabel="channel", title=title)

    curve = _curve(table.rows, request, *pair)
    correlation.plot(curve.shifts, curve.hits, **dots)
    name = "collisions" if answer.measured else "index"
    correlation.axhline(worst.hits, color="tab:red", linewidth=1, label=f"{name} {worst.hits}")
    bound = answer.collisions_bound
    correlation.axhline(bound, color="black", linestyle="--", label=f"lower bound {bound}")
    correlation.set(xlabel="shift", ylabel=curve.title)
    for axis in correlation.xaxis, correlation.yaxis:
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
    correlation.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)

    image = io.BytesIO()
    figure.savefig(image, format=form, dpi=110)
    return image.getvalue()


def _hops(rows: Ints, request: Request, i: int) -> list[float]:
    """The fixed sequences are numbered after the rows."""
    if i >= len(rows):
        return list(map(float, request.against[i - len(rows)]))
    return [float(request.channels[symbol]) for symbol in rows[i]]


def _curve(rows: Ints, request: Request, first: int, second: int) -> _Curve:
    if not request.counts_index:
        title = f"collisions\n({request.measure})"
        hits = request.compare(rows).by_shift(first, slice(second, second + 1))[0]
    else:
        title = "Hamming autocorrelation" if first == second else "Hamming cross-correlation"
        hits = hits_by_shift(np.vstack([rows, request.fixed_rows]), first, second)
    shifts = np.array(request.shifts)
    is_counted = (shifts != 0) | (first != second)
    return _Curve(title, shifts[is_counted], hits[is_counted])


def _shade_window(axes: Any, start: int, request: Request) -> None:
    end, shade = start + request.window, {"color": "tab:red", "alpha": 0.15}
    axes.axvspan(start - 0.5, min(end, request.n) - 0.5, **shade, label="the worst window")
    if end > request.n:
        axes.axvspan(-0.5, end - request.n - 0.5, **shade)
    axes.legend(loc="upper right", bbox_to_anchor=(1, -0.08), frameon=False)


def _draw_pairs(axes: Any, design: SequenceSet, request: Request) -> None:
    by_pair = design.by_pair if request.counts_index else request.compare(design.array).by_pair()
    cells = axes.imshow(by_pair, cmap="YlOrRd", vmin=0, vmax=max(by_pair.max(), 1))
    axes.set(xlabel="sequence", ylabel="sequence", title="The worst collisions of each pair")
    bar = axes.figure.colorbar(cells, shrink=0.6)
    for axis in axes.xaxis, axes.yaxis:
        axis.get_major_locator().set_params(integer=True)
    bar.locator = import_extra("matplotlib.ticker", "plot").MaxNLocator(integer=True)
