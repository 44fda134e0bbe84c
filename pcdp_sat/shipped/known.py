"""The best lower bound for a request. `find`, `plan` and `verify` all take it from here."""

from pcdp_sat.bounds.arguments import ARGUMENTS
from pcdp_sat.bounds.codes import gap_bound
from pcdp_sat.bounds.counting import ZERO, constrained_bound
from pcdp_sat.bounds.sets import set_bounds
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.atlas import stored_bound


def best_bound(request: Request, use_atlas: bool = True) -> Bound:
    """The best that needs no search now. It is above n if no design meets the request.

    >>> from pcdp_sat.designs.request import Request
    >>> best_bound(Request.of(240, 40, count=8)).value, best_bound(Request.of(14, 3)).argument
    (6, 'quotient')
    """
    return max(known_bounds(request, use_atlas), key=lambda bound: bound.value)


def known_bounds(request: Request, use_atlas: bool = True) -> list[Bound]:
    """What each argument gives that supports the request."""
    bounds = set_bounds(request) if request.is_set else [constrained_bound(request)]
    if request.min_gap:
        bounds.append(gap_bound(request))
    # This holds for a set too: each sequence is a design by itself, once its blocks are split.
    if use_atlas and (stored := stored_bound(request.n, request.m)):
        bounds.append(stored)
    return [bound for bound in bounds if ARGUMENTS[bound.argument].scope.covers(request)] or [ZERO]
