import random
from itertools import product

import oracles
import pytest

from pcdp_sat import InputError, find, find_set, improve
from pcdp_sat.claims.verify import verify
from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_bound

SMALL = [
    (3, 3, 2, {}),
    (4, 2, 2, {}),
    (5, 2, 2, {}),
    (3, 2, 4, {}),
    (2, 5, 3, {}),
    (4, 3, 2, {"min_gap": 1}),
    (4, 3, 2, {"min_gap": 2}),
    (4, 4, 3, {"rounds": True}),
    (5, 3, 2, {"balanced": True}),
    (4, 3, 2, {"pins": {0: 1, 1: 2}}),
    (5, 3, 2, {"sizes": [3, 1, 1]}),
]


@pytest.mark.parametrize(("n", "m", "count", "asked"), SMALL)
def test_statuses_and_bounds_against_brute_force(n, m, count, asked):
    truth = min(map(oracles.set_index, oracles.sets(n, range(m), count, **asked)), default=None)
    answer = find_set(n, m, count, time_limit=60, **asked)
    if truth is None:
        assert answer.status == "impossible"
        return
    assert best_bound(Request.of(n, m, asked, count)).value <= truth
    assert (answer.status, oracles.set_index(answer.hops)) == ("optimal", truth)
    assert all(oracles.meets(row, range(m), least=0, **asked) for row in answer.hops)


@pytest.mark.parametrize("method", ["sat", "cpsat"])
def test_a_solver_proves_what_counting_cannot(method):
    truth = min(map(oracles.set_index, oracles.sets(5, range(2), 2)))
    assert find_set(5, 2, 2, index=truth - 1, method=method, time_limit=60).status == "impossible"
    assert find_set(5, 2, 2, index=truth, method=method, time_limit=60).index == truth


def test_a_time_out_proves_nothing():
    assert find_set(60, 7, 6, index=9, method="search", time_limit=0.1).status == "unknown"


@pytest.mark.parametrize(
    "asked",
    [{}, {"rounds": True}, {"min_gap": 3, "balanced": True}, {"pins": {0: 4, 20: 4}}],
)
def test_the_search_keeps_the_options_and_repeats(asked):
    first, second = (
        find_set(40, 12, 6, index=7, method="search", workers=workers, time_limit=60, **asked)
        for workers in (1, 3)
    )
    assert first.design == second.design
    assert oracles.set_index(first.hops) == first.index <= 7
    assert all(oracles.meets(row, range(12), least=0, **asked) for row in first.hops)


def test_a_link_is_added_to_a_fleet():
    fleet = [[10, 20, 30, 10, 20], [30, 30, 10, 20, 10]]
    usable = (s for s in product([10, 20, 30], repeat=5) if len(set(s)) == 3)
    truth = min(oracles.set_index([sequence], fleet) for sequence in usable)
    answer = find_set(5, against=fleet, time_limit=60)
    assert (answer.status, oracles.set_index(answer.hops, fleet)) == ("optimal", truth)
    with pytest.raises(InputError, match="has 5 hops"):
        find_set(6, against=fleet)


@pytest.mark.parametrize(("n", "count"), [(10, 5000), (10_000, 1000)])
def test_the_limits_are_refused(n, count):
    with pytest.raises(InputError, match="at most 4,096 sequences"):
        find_set(n, 5, count)


def test_a_set_is_improved_in_its_own_labels():
    rng = random.Random(1)
    rows = [rng.sample(range(100, 111), 11) for _ in range(6)]
    answer = improve(rows, layout="set", rounds=True)
    assert oracles.set_index(answer.hops) == 1 < oracles.set_index(rows)
    assert all(sorted(row) == list(range(100, 111)) for row in answer.hops)


def test_several_files_are_a_set(pcdp, tmp_path):
    rows = {"a": [1, 2, 3, 4, 5], "b": [1, 3, 5, 2, 4], "c": [2, 3, 4, 1, 5]}
    for name, row in rows.items():
        (tmp_path / name).write_text(" ".join(map(str, row)))
    report = pcdp("verify a b c --format json").json
    assert (report["count"], report["max_auto"]) == (3, 0)
    assert report["index"] == report["max_cross"] == oracles.set_index(list(rows.values()))


def test_a_set_is_plotted(pcdp, tmp_path):
    pcdp("find 13 13 --count 4 -o links.h")
    assert pcdp("plot links.h -o links.png").code == 0
    assert (tmp_path / "links.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("asked", [{}, {"rounds": True}, {"pins": {3: 7}}, {"min_gap": 5}])
def test_a_key_gives_another_table_that_is_no_worse(asked):
    plain, first, again, other = (
        find(50, 50, key=key, time_limit=60, **asked) for key in (None, "oak", "oak", "elm")
    )
    assert first.hops == again.hops
    assert len({plain.hops, first.hops, other.hops}) == 3
    assert oracles.meets(first.hops, range(50), **asked)
    assert oracles.index_of(first.hops) <= plain.index
    assert len({b - a for a, b in zip(first.hops, first.hops[1:], strict=False)}) > 15


def test_a_seed_without_effect_is_pointed_out(pcdp):
    result = pcdp("find 240 40 --seed 2")
    assert all(option in result.out + result.err for option in ("--count", "--key"))


def test_a_poor_construction_never_stands_where_shuffles_are_better():
    shuffled = find_set(133, 10, 12, method="search", time_limit=0)
    assert find_set(133, 10, 12, time_limit=0).index == shuffled.index
    assert find_set(133, 10, 12, method="construct").index > shuffled.index


def test_the_worst_pair_may_have_a_fixed_sequence_with_other_channels():
    answer = find_set(4, channels=range(4), against=[[0, 0, 0, 9]])
    assert answer.design.worst[:2] == (0, 1)
    assert verify(answer).index == 1
