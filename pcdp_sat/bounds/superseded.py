"""Two bounds that the code bound contains. They serve only to check the files that name them."""

from collections.abc import Iterator

from pcdp_sat.bounds.arguments import PLOTKIN, SINGLETON
from pcdp_sat.bounds.codes import too_many_words
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request

_MOST_PLACES = 64  # beyond these, each bound allows far more words than any set has


def superseded_bounds(request: Request, value: int) -> Iterator[Bound]:
    """Those that give this value."""
    n, m, words, index = request.n, request.m, request.n * request.count, value - 1
    if not (request.is_set and 0 <= index < n):
        return
    places = min(value, _MOST_PLACES)
    if words > m**places:
        yield too_many_words(SINGLETON, words, index, m**places, "Singleton")
    limits = [
        m**j * (m * (n - index) // denominator)
        for j in range(places)
        if (denominator := n - j - m * (index - j)) > 0
    ]
    if limits and words > min(limits):
        yield too_many_words(PLOTKIN, words, index, min(limits), "Plotkin")
