import oracles
import pytest

from pcdp_sat import find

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
