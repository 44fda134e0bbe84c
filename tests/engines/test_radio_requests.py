"""Whatever a simple greedy method can satisfy must get a table."""

import random

import oracles
import pytest

from pcdp_sat import Symmetry, find


def random_request(rng):
    m = rng.choice([rng.randint(3, 12), rng.randint(10, 60)])
    n = rng.choice([m * rng.randint(1, 6), rng.randint(m, 6 * m)])
    channels = sorted(rng.sample(range(rng.choice([m, m + 3, 3 * m])), m))
    asked = {"min_gap": rng.randint(1, max(1, (channels[-1] - channels[0]) // 3))}
    asked |= {rng.choice(["rounds", "rounds", "balanced"]): True} if rng.random() < 0.8 else {}
    if rng.random() < 0.4:
        asked["pins"] = dict.fromkeys(range(rng.randrange(m), n, m), rng.choice(channels))
    return n, channels, asked


@pytest.mark.parametrize("seed", range(4))
def test_a_sweep_of_random_requests(seed):
    rng, satisfied = random.Random(seed), 0
    for n, channels, asked in (random_request(rng) for _ in range(60)):
        if oracles.greedy_table(rng, n, channels, **asked):
            answer = find(n, channels=channels, index=n, method="search", time_limit=60, **asked)
            assert answer.hops, (n, channels, asked)
            assert oracles.meets(answer.hops, channels, **asked)
            satisfied += 1
    assert satisfied > 30


def test_a_short_last_round_chooses_its_channels():
    answer = find(256, 50, rounds=True, min_gap=5, index=7, time_limit=60)
    assert oracles.meets(answer.hops, range(50), rounds=True, min_gap=5)


def test_one_far_channel_takes_every_other_slot():
    channels = [0, 1, 2, 3, 4, 5, 6, 7, 50]
    assert find(90, channels=channels, min_gap=10, index=90, time_limit=60).hops.count(50) == 45


def test_with_no_time_a_long_table_is_still_shuffled():
    assert find(100_000, 316, min_gap=5, time_limit=0).index < 420
    assert find(200_000, 40, min_gap=19, rounds=True, time_limit=0).index < 20_000


def test_large_classes_of_differences_do_not_overflow():
    answer = find(4093, 2, symmetry=Symmetry(4), index=3000, method="search", time_limit=60)
    assert answer.index <= 3000
