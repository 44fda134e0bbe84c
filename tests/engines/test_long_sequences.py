import numpy as np
import oracles
import pytest

from pcdp_sat import find
from pcdp_sat.engines.fft_descent.spectra import MAX_WEIGHT, Spectra
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.clock import Deadline

N, M = 4099, 11  # a prime length needs the padded transform
REACHABLE = N // M + 14


def quick_index(hops):
    twice = [*hops, *hops]
    blocks = [sum(1 << x for x, hop in enumerate(twice) if hop == c) for c in set(hops)]
    period = (1 << len(hops)) - 1
    shifts = range(1, len(hops) // 2 + 1)
    return max(sum((b & period & b >> d).bit_count() for b in blocks) for d in shifts)


@pytest.mark.parametrize(
    ("n", "asked"),
    [
        (4116, {}),
        (N, {"balanced": True}),
        (N, {"sizes": [372] * 4 + [373] * 7}),
        (N, {"pins": dict.fromkeys(range(0, N, 500), 3)}),
    ],
)
def test_batch_descent_keeps_the_options(n, asked):
    answer = find(n, M, index=REACHABLE + 4, method="search", time_limit=60, **asked)
    assert "batch descent" in answer.derivation.rule
    assert oracles.meets(list(answer.hops), range(M), **asked)
    assert quick_index(answer.hops) == answer.index <= REACHABLE + 4


def test_batch_descent_keeps_a_gap():
    answer = find(N, 30, index=N // 30 + 20, min_gap=3, method="search", time_limit=60)
    assert "batch descent" in answer.derivation.rule
    assert oracles.meets(list(answer.hops), range(30), min_gap=3)


def test_the_seed_alone_decides_the_table():
    def table(seed, workers):
        options = {"seed": seed, "workers": workers, "time_limit": 60}
        return find(N, M, index=REACHABLE, method="search", **options).design

    assert table(1, 1) == table(1, 3) != table(2, 1)


@pytest.mark.parametrize(
    ("n", "m", "pinned"), [(10**6, 4, 10), (10**6, 20, 2), (10**6 + 3, 2, 10**7), (N, M, 10)]
)
def test_prices_are_exact(n, m, pinned):
    rng = np.random.default_rng(0)
    table = rng.integers(m, size=n)
    table[::pinned] = 0
    weights = rng.integers(-9, 9, n)
    weights[::pinned] = MAX_WEIGHT  # as the pins make them
    weights[1:] = np.maximum(weights[1:], weights[:0:-1])
    weights[0] = 0
    with Threads(2, Deadline()) as threads:
        spectra = Spectra(n, m, threads)
        phi = spectra.take(table)
        symbols, gains = spectra.cheapest(table, weights, None)
    for x in 10, 20, *rng.integers(1, n, 30):
        assert phi[x] == np.sum(table == np.roll(table, x))
        prices = np.bincount(table, np.roll(weights, x))  # exact, being sums below 2^53
        assert (symbols[x], gains[x]) == (prices.argmin(), prices[table[x]] - prices.min())


def test_walkers_start_from_a_construction_on_more_channels():
    answer = find(4912, 16, index=313, time_limit=60)
    assert answer.index <= 313
    assert "dropping symbols" in answer.derivation.ingredients[0].rule
