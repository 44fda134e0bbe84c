"""Pictures of a hop table."""

import io

from pcdp_sat.applications.hops import HopTable
from pcdp_sat.errors import import_extra

_VECTOR_POINTS = 5000


def plot(hops: HopTable, lower_bound: int, form: str) -> bytes:
    """The hop pattern above the autocorrelation, as "png" or "svg"."""
    design, is_dense = hops.design, hops.design.n > _VECTOR_POINTS
    figure = import_extra("matplotlib.figure", "plot").Figure((10, 6.5), layout="constrained")
    pattern, correlation = figure.subplots(2)
    dots = (
        {"linestyle": "", "marker": ",", "rasterized": True}
        if is_dense
        else {"linestyle": "", "marker": "."}
    )

    channels = [float(channel) for channel in hops.channels]
    pattern.plot([channels[symbol] for symbol in design.sequence], **dots)
    pattern.set(xlabel="slot", ylabel="channel", title=f"{design.n} hops on {design.m} channels")

    correlation.plot(range(1, design.n), hops.autocorrelation[1:], **dots)
    correlation.axhline(design.index, color="tab:red", linewidth=1, label=f"index {design.index}")
    correlation.axhline(
        lower_bound, color="black", linestyle="--", label=f"lower bound {lower_bound}"
    )
    correlation.set(xlabel="shift", ylabel="Hamming autocorrelation")
    correlation.yaxis.get_major_locator().set_params(integer=True)
    correlation.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)

    image = io.BytesIO()
    figure.savefig(image, format=form, dpi=110)
    return image.getvalue()
