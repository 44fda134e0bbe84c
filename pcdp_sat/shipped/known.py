"""The best bound that is at hand for a request with no constraints."""

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.atlas import stored_bound


def best_plain_bound(n: int, m: int, count: int = 1) -> Bound:
    if count == 1:
        return stored_bound(n, m) or plain_bound(n, m)
    from pcdp_sat.bounds.sets import set_bound

    return set_bound(Request(n, range(m), count=count, is_set=True))
