import numpy as np
import pytest

from pcdp_sat import find_set
from pcdp_sat.constructions.sets.planner import all_offers

MOST_SEQUENCES = 12


def index_of(rows):
    """By the definition, on arrays: the plain oracle is too slow for a sweep."""
    n = rows.shape[1]
    shifted = rows[:, (np.arange(n)[:, None] + np.arange(n)) % n]
    hits = np.array([(shifted == row).sum(axis=2) for row in rows])
    np.fill_diagonal(hits[:, :, 0], 0)
    return hits.max()


@pytest.mark.parametrize("n", [*range(2, 64), 80, 120, 121, 124])
def test_every_family_keeps_its_promise(n):
    for name, offer in all_offers(n):
        count = min(offer.count, 200 if n <= 10 else MOST_SEQUENCES)
        if offer.m <= n * count:
            rows = offer.plan(offer.m, count).build().array
            assert (rows.shape, len(np.unique(rows))) == ((count, n), offer.m), name
            assert index_of(rows) <= offer.index, name


@pytest.mark.parametrize(
    ("family", "n", "m", "count", "index"),
    [
        ("welch", 16, 16, 16, 2),
        ("linear", 35, 35, 4, 1),
        ("lempel-greenberger", 63, 8, 8, 8),
        ("kumar", 49, 7, 7, 7),
        ("polynomials", 7, 7, 49, 2),
        ("reed-solomon", 15, 16, 256, 2),
        ("mds", 9, 8, 56, 2),
        ("sidelnikov", 240, 40, 40, 8),
        ("sidelnikov", 240, 80, 8, 4),
        ("cyclotomic", 91, 31, 2, 3),
    ],
)
def test_published_parameters(family, n, m, count, index):
    answer = find_set(n, m, count, family=family, method="construct")
    assert index_of(answer.design.array) == answer.index <= index
