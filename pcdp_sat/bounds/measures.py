"""Lower bounds on the collisions under a zone, neighbours or a window.

`docs/bounds.md` has the arguments.
"""

from collections.abc import Callable, Iterator

import numpy as np

from pcdp_sat.bounds.arguments import (
    CODE,
    CONTRADICTION,
    INDEX_BOUND,
    NEAR_PAIRS,
    NEIGHBOURS,
    PINS,
    ZONE,
)
from pcdp_sat.bounds.codes import code_bound
from pcdp_sat.bounds.counting import fewest_pairs, level_out
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.support.arrays import Ints

NONE = CODE.gives(0, "no count is negative")
_IndexBound = Callable[[Request], Bound]


def collision_bounds(request: Request, index: int | None, index_bound: _IndexBound) -> list[Bound]:
    """What each argument gives, for the designs of at most this index."""
    n, window, on_index = request.n, request.window, index_bound(request)
    if on_index.value > n:
        return [CONTRADICTION.gives(n + 1, on_index.reason)]
    if index is not None and on_index.value > index:
        return [none_within_index(n, on_index)]
    groups = len(spaced_symbols(request))
    bounds = [NONE]
    for whole in _over_a_period(request, groups, on_index, index_bound):
        reason = f"{whole.reason}. That is {whole.value} in {n} slots, and some {window} in a row "
        reason += "have their share"
        share = -(-window * whole.value // n)
        bounds.append(whole if window == n else Bound(share, whole.argument, reason))
    if request.has_window:
        bounds.append(_from_words(request, window, groups))
    if request.pins and not request.counts_index:  # the bound on the index has them already
        bounds.append(_from_pins(request))
    return bounds


def none_within_index(n: int, on_index: Bound) -> Bound:
    return INDEX_BOUND.gives(n + 1, f"no index is below {on_index.value}: {on_index.reason}")


def spaced_symbols(request: Request) -> Ints:
    """The most symbols of which no two collide. Each begins a group in which any two do."""
    if not request.has_neighbours:
        return np.arange(request.m)
    ends, symbols = request.neighbours_among(request.channels)[1].tolist(), [0]
    while ends[symbols[-1]] < request.m:
        symbols.append(ends[symbols[-1]])
    return np.array(symbols)


def _over_a_period(
    request: Request, groups: int, on_index: Bound, index_bound: _IndexBound
) -> Iterator[Bound]:
    n, count, shifts = request.n, request.count, request.shifts
    if request.has_zone:
        yield _from_words(request, n, groups)
        if n * count > groups * (most := n // shifts.stop):
            reason = (
                f"to have none, the uses of a {_channel(request)} must lie {shifts.stop} slots "
                f"apart, which leaves room for {groups * most} of the {n * count} hops"
            )
            yield ZONE.gives(1, reason)
        return
    # A zone leaves out some shifts, so only without one does a bound on the index hold.
    yield INDEX_BOUND.gives(
        on_index.value, f"the bound on the index holds, because {on_index.reason}"
    )
    if request.has_neighbours:
        groups = min(groups, n * count)
        merged = index_bound(Request(n, range(groups), count=count, is_set=request.is_set))
        reason = f"the channels fall into {groups} groups of neighbours, and on those "
        yield NEIGHBOURS.gives(merged.value, reason + merged.reason)
        yield _from_near_pairs(request, groups)


def _channel(request: Request) -> str:
    return "group of neighbours" if request.has_neighbours else "channel"


def _from_words(request: Request, length: int, groups: int) -> Bound:
    """Any two shifts of the sequences by 0 to Z slots are compared."""
    shifts = request.shifts.stop
    words = request.count * shifts
    reason = (
        f"the sequences at shifts 0 to {shifts - 1} are {words} words of length {length}, "
        f"with {groups} choices of a {_channel(request)}, so some two agree that often"
    )
    return CODE.gives(code_bound(length, groups, words).value, reason)


def _from_near_pairs(request: Request, groups: int) -> Bound:
    """Each two hops that are neighbours, not both in fixed sequences, meet at some shift."""
    n, count, fixed = request.n, request.count, len(request.against)
    if not (shifts := count * (n * count - 1 + 2 * n * fixed)):
        return NONE
    least, most = (count * limit for limit in request.size_limits())
    if request.uses_every_channel:
        least = np.maximum(least, 1)
    # Each channel has its least uses for certain. The free hops go where they meet the fewest.
    free, room = n * count - int(least.sum()), most - least
    lowest, ends = request.neighbours_among(request.channels)
    below = np.append(0, np.cumsum(least))
    near_certain = below[ends] - below[lowest]
    lowest, ends = request.neighbours_among(sorted(hop for row in request.against for hop in row))
    near_fixed = ends - lowest
    meetings = near_certain + near_fixed
    order = np.argsort(meetings, kind="stable")
    placed = np.diff(np.minimum(np.cumsum(room[order]), free), prepend=0)
    evenest = level_out(free, np.zeros_like(room), room)
    among_free = max(fewest_pairs(free, groups), int(evenest @ (evenest - 1)))
    pairs = int(least @ (near_certain - 1 + 2 * near_fixed) + 2 * placed @ meetings[order])
    pairs += among_free
    reason = (
        f"at least {pairs} ordered pairs of hops are neighbours, "
        f"over {shifts} shifts of pairs of sequences"
    )
    return NEAR_PAIRS.gives(-(-pairs // shifts), reason)


def _from_pins(request: Request) -> Bound:
    pinned = np.full((min(request.count, 2), request.n), -1)
    slots, symbols = np.transpose(request.pins)
    pinned[:, slots] = symbols
    hits = request.compare(pinned).worst().hits
    return PINS.gives(hits, f"the pinned slots alone make {hits} collisions")
