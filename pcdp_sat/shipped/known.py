"""The best lower bounds for a request. `find`, `plan` and `verify` all take them from here."""

from functools import partial

from pcdp_sat.bounds.codes import gap_bound
from pcdp_sat.bounds.counting import constrained_bound
from pcdp_sat.bounds.measures import collision_bounds
from pcdp_sat.bounds.sets import set_bounds
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.atlas import stored_bound


def best_bound(request: Request, use_atlas: bool = True) -> Bound:
    """The best on the index that needs no search now. It is above n if no design meets the request.

    >>> from pcdp_sat.designs.request import Request
    >>> best_bound(Request.of(240, 40, count=8)).value, best_bound(Request.of(14, 3)).argument
    (6, 'quotient')
    """
    return max(known_bounds(request, use_atlas), key=lambda bound: bound.value)


def known_bounds(request: Request, use_atlas: bool = True) -> list[Bound]:
    """What each argument gives for the index, whatever the request's measure."""
    bounds = set_bounds(request) if request.is_set else [constrained_bound(request)]
    if request.min_gap:
        bounds.append(gap_bound(request))
    # This holds for a set too: each sequence is a design by itself, once its blocks are split.
    if use_atlas and (stored := stored_bound(request.n, request.m)):
        bounds.append(stored)
    return bounds


def best_collision_bound(
    request: Request, index: int | None = None, use_atlas: bool = True
) -> Bound:
    """The same for the request's measure, among the designs of at most this index.

    >>> from pcdp_sat.designs.request import Request
    >>> best_collision_bound(Request.of(240, 40, {"zone": 9}, count=8)).value
    4
    """
    return max(known_collision_bounds(request, index, use_atlas), key=lambda bound: bound.value)


def known_collision_bounds(request: Request, index: int | None, use_atlas: bool) -> list[Bound]:
    return collision_bounds(request, index, partial(best_bound, use_atlas=use_atlas))
