from math import gcd

import numpy as np
import pytest

from pcdp_sat import InputError, constructions, find, find_set
from pcdp_sat.constructions.sets.offers import offers_for
from pcdp_sat.constructions.sets.plan import Need

MOST_SEQUENCES = 12


def index_of(rows):
    """By the definition, on arrays: the plain oracle is too slow for a sweep."""
    n = rows.shape[1]
    shifted = rows[:, (np.arange(n)[:, None] + np.arange(n)) % n]
    hits = np.array([(shifted == row).sum(axis=2) for row in rows])
    np.fill_diagonal(hits[:, :, 0], 0)
    return hits.max()


def assert_kept(offer):
    count = min(offer.count, 200 if offer.n <= 10 else MOST_SEQUENCES)
    rows = offer.rows(count)
    assert rows.shape == (count, offer.n), offer.derivation
    assert 0 <= rows.min() <= rows.max() < offer.m, offer.derivation
    assert index_of(rows) <= offer.index, offer.derivation
    assert max(np.bincount(row).max() for row in rows) <= offer.uses_in_one, offer.derivation
    assert np.bincount(rows.ravel()).max() <= offer.uses_in_all, offer.derivation
    assert np.array_equal(offer.rows(1), rows[:1]), offer.derivation


@pytest.mark.parametrize("n", [*range(2, 64), 80, 120, 121, 124])
def test_every_family_keeps_its_promise(n):
    for _, offer in offers_for(Need(n, 2 * n, 1, n)):
        assert_kept(offer)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 13, 16])
def test_every_cut_keeps_its_promise(q):
    for n in range(2, min(q**3, 150)):
        for count in 1, -(-q * q // n):
            for _, offer in offers_for(Need(n, q, count, n), ["cut"]):
                assert_kept(offer)


@pytest.mark.parametrize("q", [3, 4, 5, 7])
def test_a_cubic_cut_takes_the_decimation_that_promises_least(q):
    period, whole = q * q + q + 1, constructions.m_sequence(q, 3, 1).array
    is_zero = whole[:period] == np.bincount(whole).argmin()
    for n in range(q * q, q**3, 7):
        promises = []
        for a in (a for a in range(1, period) if gcd(a, period) == 1):
            total = np.append(0, is_zero[a * np.arange(period + n) % period].cumsum())
            most = np.array([(total[w : w + period] - total[:period]).max() for w in range(n + 1)])
            promises.append((most + most[::-1]).max())
        assert next(constructions.plans(n, q, family="cut")).index == min(promises)


@pytest.mark.parametrize(
    ("build", "n", "m", "count", "index"),
    [
        (lambda: constructions.circle(*np.array([53, 26])), 108, 27, 13, 4),
        (lambda: constructions.circle(64, 9, count=4), 65, 10, 4, 7),
        (lambda: constructions.residues(61, 12), 61, 12, 12, 6),
        (lambda: constructions.mds(np.int64(9)), 10, 9, 72, 2),
        (lambda: constructions.cut(*np.array([16, 50, 5])), 50, 16, 5, 4),
        (lambda: constructions.cut(101, 3, 2), 3, 6, 2, 2),
        (lambda: constructions.interleave(constructions.mds(5), 3), 18, 5, 6, 6),
    ],
)
def test_each_is_callable_by_itself(build, n, m, count, index):
    rows = build().array
    assert (rows.shape, len(np.unique(rows))) == ((count, n), m)
    assert index_of(rows) <= index


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("circle", (15, 7), "prime power"),
        ("circle", (43, 21, 22), "count"),
        ("residues", (25, 4), "prime"),
        ("mds", (6,), "prime power"),
        ("mds", (79,), "at most 4,096 sequences"),
        ("cut", (7, 25, 2), "fewer than q.2"),
        ("cut", (7, 25, 2, 4), "degree"),
        ("circle", (7.0, 3), "whole number"),
        ("interleave", ([[0, 1]], 1), "SequenceSet"),
    ],
)
def test_each_names_the_condition_that_fails(name, arguments, cause):
    with pytest.raises(InputError, match=cause):
        getattr(constructions, name)(*arguments)


@pytest.mark.parametrize(
    ("family", "n", "m", "index"),
    [
        ("interleaved", 125, 5, 25),
        ("circle", 108, 27, 4),
        ("cut", 500, 23, 22),
        ("cut", 500, 24, 22),
    ],
)
def test_one_sequence_uses_them_too(family, n, m, index):
    for asked in family, None:
        answer = find(n, m, family=asked, method="construct")
        assert index_of(answer.design.array[None]) == answer.index <= index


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
        ("mds", 12, 11, 110, 2),
        ("interleaved", 240, 41, 6, 6),
        ("circle", 128, 22, 16, 6),
        ("residues", 101, 20, 20, 6),
        ("cut", 200, 37, 6, 7),
    ],
)
def test_published_parameters(family, n, m, count, index):
    answer = find_set(n, m, count, family=family, method="construct")
    assert index_of(answer.design.array) == answer.index <= index


def test_a_family_of_sets_asks_for_a_count():
    with pytest.raises(InputError, match="needs a count"):
        find(8, 7, family="mds")
