"""An option must not throw a construction away."""

import random
import subprocess
import sys
from math import gcd

import numpy as np
import oracles
import pytest

from pcdp_sat import find, find_set
from pcdp_sat.constructions import plans


def constructed(n, m, count, **asked):
    answer = find_set(n, m, count, method="construct", time_limit=60, **asked)
    options = {key: value for key, value in asked.items() if key not in ("against", "channels")}
    assert all(
        oracles.meets(row, answer.constraints.channels, least=0, **options) for row in answer.hops
    )
    assert oracles.set_index(answer.hops, asked.get("against", ())) == answer.index
    return answer


@pytest.mark.parametrize(
    ("n", "m", "count", "asked", "index"),
    [
        (63, 8, 6, {"pins": {0: 5}}, 8),
        (63, 8, 3, {"pins": {4: 5, 9: 1}, "balanced": True}, 8),
        (63, 8, 1, {"sizes": [8, 8, 7, 8, 8, 8, 8, 8]}, 7),
        (37, 37, 16, {"min_gap": 11}, 1),
        (37, 37, 16, {"min_gap": 11, "pins": {3: 20}, "rounds": True}, 1),
        (37, None, 10, {"min_gap": 20, "channels": range(100, 174, 2)}, 1),
        (35, 35, 2, {"min_gap": 11}, 1),
        (37, 40, 12, {"min_gap": 11}, 1),
        (36, 36, 4, {"min_gap": 3, "rounds": True}, 2),
    ],
)
def test_the_index_of_the_construction_is_kept(n, m, count, asked, index):
    assert constructed(n, m, count, **asked).index == index


def test_one_pin_costs_nothing():
    rng = random.Random(0)
    for n, m, count in (48, 7, 4), (49, 7, 7), (28, 14, 5), (60, 13, 2), (41, 10, 10), (31, 31, 9):
        pins = {rng.randrange(n): rng.randrange(m)}
        assert constructed(n, m, count, pins=pins).index <= next(plans(n, m, count=count)).index


@pytest.mark.parametrize(
    "asked", [{"pins": {0: 3, 9: 1, 20: 7}}, {"pins": {0: 3, 50: 3}, "balanced": True}]
)
@pytest.mark.parametrize(("n", "m", "method"), [(96, 12, "construct"), (85, 11, "stored")])
def test_one_sequence_is_fitted_too(n, m, method, asked):
    plain = find(n, m, method=method, balanced=asked.get("balanced", False))
    answer = find(n, m, method=method, **asked)
    assert oracles.meets(answer.hops, range(m), **asked)
    assert oracles.index_of(answer.hops) == plain.index


def test_one_table_under_a_gap_does_not_hop_by_a_constant_step():
    hops = find(41, 41, min_gap=5, method="construct").hops
    assert oracles.meets(hops, range(41), min_gap=5)
    assert len(set(np.diff(hops) % 41)) > 10


def test_a_set_that_does_says_so():
    assert "constant steps" in str(find_set(37, 37, 16, min_gap=11).derivation)


def test_what_is_left_is_repaired():
    answer = constructed(80, 27, 3, min_gap=3, balanced=True, pins={0: 1, 40: 1})
    assert "repairing" in answer.derivation.rule
    assert answer.index < find_set(80, 27, 3, method="search", time_limit=0).index
    assert not answer.derivation.depends_on_seed


def test_a_pin_needs_no_time():
    """Each sequence uses only half the channels, so some lack the pinned one."""
    assert find_set(14, 13, 60, pins={5: 5}, time_limit=0).index == 2
    assert find_set(14, 13, 150, pins={5: 5}, time_limit=0).index <= 4


def test_random_requests_get_a_valid_table_or_none():
    rng, fitted = random.Random(1), 0
    for _ in range(150):
        n, count = rng.randint(1, 40), rng.randint(1, 5)
        m = rng.randint(1, min(n * count, 2 * n))
        channels = sorted(rng.sample(range(2 * m), m))
        choices = {
            "min_gap": rng.randint(1, 1 + m // 3),
            "pins": {rng.randrange(n): rng.choice(channels) for _ in range(rng.randint(1, 3))},
            rng.choice(["balanced", "rounds"]): True,
        }
        asked = dict(rng.sample(list(choices.items()), rng.randint(1, 2)))
        answer = find_set(n, None, count, channels=channels, method="construct", **asked)
        if answer.hops:
            assert all(oracles.meets(row, channels, least=0, **asked) for row in answer.hops)
            assert len(set().union(*answer.hops)) == m
            assert oracles.set_index(answer.hops) == answer.index >= answer.lower_bound
            fitted += 1
    assert fitted > 60


def disguised(rows, rng):
    """The same set as a vendor might ship it: in another order, time and channels."""
    n, m = len(rows[0]), max(map(max, rows)) + 1
    names = rng.sample(range(100, 100 + m), m)
    unit = rng.choice([a for a in range(1, n) if gcd(a, n) == 1])
    starts = [rng.randrange(n) for _ in rows]
    rows = [
        [names[row[(unit * t + start) % n]] for t in range(n)]
        for row, start in zip(rows, starts, strict=True)
    ]
    return rng.sample(rows, len(rows))


@pytest.mark.parametrize(
    ("n", "m", "deployed", "added"),
    [
        (49, 7, 4, 3),
        (49, 7, 1, 2),
        (49, 9, 4, 2),
        (23, 23, 5, 6),
        (22, 22, 5, 3),
        (44, 22, 8, 4),
        (90, 23, 3, 2),
        (63, 8, 5, 1),
        (132, 22, 4, 3),
    ],
)
def test_a_fleet_that_belongs_to_a_family_is_continued(n, m, deployed, added):
    whole = find_set(n, m, deployed + added, method="construct")
    fleet = disguised(whole.hops, random.Random(n))[:deployed]
    channels = range(100, 100 + m)
    for asked in {}, {"pins": {2: 103}}:
        answer = constructed(n, None, added, against=fleet, channels=channels, **asked)
        assert answer.index <= whole.index
        assert "continuing" in answer.derivation.rule


def test_a_fleet_under_a_gap_is_continued_under_it():
    fleet = find_set(37, 37, 6, min_gap=11).hops
    assert constructed(37, None, 10, against=fleet, min_gap=11).index == 1


def test_a_random_fleet_is_not_taken_for_a_family():
    rng = random.Random(2)
    fleet = [rng.sample(range(23), 23) for _ in range(3)]
    assert "continuing" not in constructed(23, None, 2, against=fleet).derivation.rule


def test_a_key_shuffles_a_fitted_set_within_its_gap():
    plain, keyed = (find_set(79, 79, 3, min_gap=4, key=key) for key in (None, "oak"))
    assert all(oracles.meets(row, range(79), min_gap=4) for row in keyed.hops)
    assert oracles.set_index(keyed.hops) == plain.index == 1
    assert len(set(np.diff(keyed.hops[0]) % 79)) > 20


def test_choosing_and_rotating_load_no_compiler():
    script = (
        "import sys, pcdp_sat; pcdp_sat.find_set(79, 79, 30, min_gap=25, pins={0: 1}); "
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
