import random
from decimal import Decimal

import numpy as np
import oracles
import pytest

from pcdp_sat import InputError
from pcdp_sat.verifier import bursts
from pcdp_sat.verifier.bursts import Comparison


@pytest.mark.parametrize(
    ("at_once", "shifts_per_transform"), [(1 << 22, 64), (1, 64), (40, 64), (1 << 22, 0)]
)
def test_every_way_to_compare_follows_the_definition(monkeypatch, at_once, shifts_per_transform):
    monkeypatch.setattr(bursts, "_COMPARED_AT_ONCE", at_once)
    monkeypatch.setattr(bursts, "_SHIFTS_PER_TRANSFORM", shifts_per_transform)
    rng = random.Random(0)
    for _ in range(150):
        n, m, total = rng.randint(1, 12), rng.randint(1, 6), rng.randint(1, 4)
        channels = sorted(Decimal(c) / 10 for c in rng.sample(range(9020, 9032), m))
        rows, count = (
            np.array([rng.choices(range(m), k=n) for _ in range(total)]),
            rng.randint(1, total),
        )
        hops = [[channels[symbol] for symbol in row] for row in rows]
        zone = rng.choice([None, rng.randint(0, n)])
        near = {
            "neighbours": Decimal(rng.randint(0, 3)) / 10,
            "window": rng.choice([None, rng.randint(1, n)]),
        }
        comparison = Comparison(rows, count, channels, zone, **near)
        hits, first, second, shift, start = comparison.worst()
        assert hits == oracles.measured(hops[:count], hops[count:], zone, **near)
        assert comparison.by_pair().max() == hits
        assert comparison.by_pair()[count - 1, 0] == comparison.by_pair()[0, count - 1]
        assert comparison.by_pair()[0, 0] == oracles.measured(hops[:1], (), zone, **near)
        if hits:
            assert hits == oracles.burst(hops[first], hops[second], shift, start, **near)
            assert first < count
            assert (first, shift) != (second, 0)
            assert zone is None or min(abs(shift), n - shift) <= zone


@pytest.mark.parametrize("m", [127, 128, 255, 256, 513])
def test_channels_that_agree_in_their_low_byte_are_told_apart(m):
    rows = np.array([[0, m - 1, m // 2, -1, -1]])
    assert Comparison(rows, 1, range(m), neighbours=1, window=3).worst().hits == 0
    assert Comparison(rows, 1, range(m), neighbours=m).worst().hits == 2


def test_too_many_comparisons_are_refused():
    rows = np.zeros((11, 9091), int)
    with pytest.raises(InputError, match="limit is 10,000,000,000"):
        Comparison(rows, 11, [0], window=2)
    assert Comparison(rows, 11, [0], zone=1, window=2).worst().hits == 2
    assert bursts.comparisons(100, 10_000, 5, None, 2) == bursts.MAX_COMPARISONS
