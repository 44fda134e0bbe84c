"""Pictures of a hop table, or of a set."""

import io
from typing import Any

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.errors import import_extra
from pcdp_sat.verifier.correlation import autocorrelation, cross_correlation

PICTURE_FORMATS = ("png", "svg")
_VECTOR_POINTS = 5000


def plot(table: HopTable, lower_bound: int, form: str) -> bytes:
    """The hop pattern above the correlation. For a set, those of its worst pair, and all pairs."""
    design = table.design
    figure = import_extra("matplotlib.figure", "plot").Figure((11, 6.5), layout="constrained")
    is_dense = design.n > _VECTOR_POINTS
    dots = {"linestyle": "", "marker": "," if is_dense else ".", "rasterized": is_dense}
    title = f"{design.n} hops on {design.m} channels"
    if isinstance(design, Design):
        pattern, correlation = figure.subplots(2)
        pair = (0, 0)
    else:
        axes = figure.subplot_mosaic("pa;ca", width_ratios=(5, 4))
        pattern, correlation = axes["p"], axes["c"]
        pair = design.worst[:2]
        title = f"{design.count} sequences of {title}. The worst: {pair[0]} and {pair[1]}"
        _draw_pairs(axes["a"], design)

    for i in sorted(set(pair)):
        pattern.plot([float(table.channels[symbol]) for symbol in table.rows[i]], **dots)
    pattern.set(xlabel="slot", ylabel="channel", title=title)

    first, second = table.rows[list(pair)]
    if pair[0] == pair[1]:
        measure = "Hamming autocorrelation"
        correlation.plot(range(1, design.n), autocorrelation(first)[1:], **dots)
    else:
        measure = "Hamming cross-correlation"
        correlation.plot(range(design.n), cross_correlation(first, second), **dots)
    correlation.axhline(design.index, color="tab:red", linewidth=1, label=f"index {design.index}")
    correlation.axhline(
        lower_bound, color="black", linestyle="--", label=f"lower bound {lower_bound}"
    )
    correlation.set(xlabel="shift", ylabel=measure)
    correlation.yaxis.get_major_locator().set_params(integer=True)
    correlation.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)

    image = io.BytesIO()
    figure.savefig(image, format=form, dpi=110)
    return image.getvalue()


def _draw_pairs(axes: Any, design: SequenceSet) -> None:
    cells = axes.imshow(design.by_pair, cmap="YlOrRd", vmin=0, vmax=max(design.index, 1))
    axes.set(xlabel="sequence", ylabel="sequence", title="The worst collisions of each pair")
    bar = axes.figure.colorbar(cells, shrink=0.6)
    for axis in axes.xaxis, axes.yaxis:
        axis.get_major_locator().set_params(integer=True)
    bar.locator = import_extra("matplotlib.ticker", "plot").MaxNLocator(integer=True)
