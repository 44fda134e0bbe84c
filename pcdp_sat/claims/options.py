"""What a caller of `verify` claims of a table, through the radio options."""

from dataclasses import replace

import numpy as np

from pcdp_sat.designs.channels import Channels, channel_list
from pcdp_sat.designs.constraints import Constraint, Pins, Sizes, pinned_channels
from pcdp_sat.designs.hop_table import HopTable
from pcdp_sat.designs.options import Options, constraints_in
from pcdp_sat.designs.request import Request
from pcdp_sat.support.errors import InvalidDesignError, collection, whole_number
from pcdp_sat.verifier.packing import check_size_multiset


def allowed_channels(hops: HopTable, options: Options) -> Channels:
    if "channels" not in options and not options["exclude"]:
        return hops.channels
    listed = options.get("channels") or {*hops.channels, *options["exclude"]}
    return channel_list(listed, options["exclude"])


def check_options(
    hops: HopTable, allowed: Channels, options: Options, index: int | None
) -> tuple[Constraint, ...]:
    """Raises `InvalidDesignError`. Unlike those of a request, the sizes may come in any order.

    Returns the constraints that the table meets on its own channels, which its bound may assume.
    """
    others = dict(options)
    sizes = others.pop(Sizes.keyword, None)
    if sizes is not None:
        sizes = [whole_number("a size", size, 1) for size in collection("the sizes", sizes)]
    for channel in pinned_channels(options.get(Pins.keyword)).values():
        if channel not in allowed:
            raise InvalidDesignError(f"pinned channel {channel} is never used")
    request = Request(hops.design.n, allowed, constraints_in(others, hops.design.n, allowed))
    if index is not None:
        hops.design.check_index(index)
    rows = hops.rows
    if allowed is not hops.channels:
        if barred := set(hops.channels).difference(allowed):
            raise InvalidDesignError(
                f"channel {min(barred)} is used, but is not among those allowed"
            )
        rows = hops.rows_among(allowed)
    for i, row in enumerate(rows):
        try:
            if sizes is not None:
                check_size_multiset(hops.rows[i], sizes)
            request.check(row)
        except InvalidDesignError as fault:
            where = f"in sequence {i}, " if hops.is_set else ""
            raise InvalidDesignError(f"{where}{fault}") from None
    if len(allowed) > len(hops.channels):
        request = _on_own_channels(hops, others)
    if sizes is not None:
        uses = np.bincount(hops.rows[0], minlength=len(hops.channels))
        in_order = Request(request.n, hops.channels, (Sizes(tuple(uses.tolist())),))
        if all(map(in_order.allows, hops.rows)):
            request = request.with_constraints(*in_order.constraints)
    return request.constraints


def _on_own_channels(hops: HopTable, options: Options) -> Request:
    """A constraint can mean something else once the unused channels are left out."""
    constraints = constraints_in(options, hops.design.n, hops.channels)
    request = replace(hops.request, constraints=constraints)
    return request if all(map(request.allows, hops.rows)) else hops.request
