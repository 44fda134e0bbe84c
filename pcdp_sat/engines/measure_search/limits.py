"""How large a request the search takes. This loads no numba, so that a refusal is quick."""

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.scopes import MAX_SEARCH_LENGTH
from pcdp_sat.support.errors import InputError

MAX_TALLY_BYTES = 1 << 28
MAX_CONTACTS = 1 << 22
_BYTES_PER_CELL = 9


def tally_bytes(request: Request) -> int:
    """Of one searcher with no symmetry, if it follows the index too."""
    n, shifts, window = request.n, len(request.shifts), request.window
    marks = (n + 2 * window) // 8 if window < n else 0
    pairs = request.count * (request.count + len(request.against))
    return pairs * (_BYTES_PER_CELL * (n + shifts) + marks * shifts)


def contact_count(request: Request) -> int:
    """The ordered pairs of channels that collide, each with itself included."""
    lowest, ends = request.neighbours_among(request.band)
    return int(np.sum(ends - lowest))


def refuse_if_past_limits(request: Request) -> None:
    smaller = ". Fewer hops take less"
    if request.has_window:
        smaller += ", and so does a --zone. Without one, a window can have some 45,000 hops in all"
    for what, size, limit, advice in (
        ("slots in a sequence", request.n, MAX_SEARCH_LENGTH, ""),
        ("bytes of memory", tally_bytes(request), MAX_TALLY_BYTES, smaller),
        ("pairs of neighbouring channels", contact_count(request), MAX_CONTACTS, ""),
    ):
        if size > limit:
            raise InputError(
                f"the search by this measure would have {size:,} {what}, "
                f"and its limit is {limit:,}{advice}"
            )
