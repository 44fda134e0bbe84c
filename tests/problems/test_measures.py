import os
import random

import oracles
import pytest

from pcdp_sat import InputError, Symmetry, find, find_set, improve, verify


def answer_to(case, **others):
    n, channels, count, against, constraints, measure = case
    options = {"channels": channels} | constraints | measure | others
    if count == 1 and not against:
        return find(n, **options)
    return find_set(n, count=count, against=against, **options)


def rows_of(answer):
    return answer.hops if answer.constraints.is_set else (answer.hops,)


@pytest.mark.parametrize(
    ("method", "share", "seconds"), [("auto", 1, 30), ("sat", 3, 30), ("cpsat", 6, 30)]
)
def test_small_requests_are_settled_as_brute_force_has_them(method, share, seconds):
    rng = random.Random(method)
    for _ in range(int(os.environ.get("PCDP_CASES", "36")) // share):
        case = oracles.small_request(rng, 1100)
        figures, limit = oracles.figures(*case), rng.choice([None, None, rng.randint(0, case[0])])
        answer = answer_to(case, method=method, index=limit, time_limit=seconds, workers=1)
        best = min((f for f in figures.values() if limit is None or f[1] <= limit), default=None)
        assert answer.status == ("optimal" if best else "impossible"), (case, limit)
        assert answer.lower_bound <= min((f[1] for f in figures.values()), default=case[0] + 1)
        if best:
            assert (answer.collisions, answer.index) == figures[rows_of(answer)]
            assert answer.collisions == answer.collisions_bound == best[0]
            assert answer.index <= (best[1] if limit is None else limit), case
            assert verify(answer), (case, limit)


@pytest.mark.parametrize("method", ["search", "construct", "stored"])
def test_methods_that_prove_nothing_claim_no_more_than_is_true(method):
    rng = random.Random(method)
    for _ in range(int(os.environ.get("PCDP_CASES", "40"))):
        case = oracles.small_request(rng, 1100)
        figures, wanted = oracles.figures(*case), rng.choice([None, rng.randint(0, 3)])
        answer = answer_to(case, method=method, collisions=wanted, time_limit=0.03)
        least = min((hits for hits, _ in figures.values()), default=case[0] + 1)
        assert answer.collisions_bound <= least
        if answer.design:
            assert (answer.collisions, answer.index) == figures[rows_of(answer)]
            assert (answer.status == "optimal") == (answer.collisions == answer.collisions_bound)
            assert wanted is None or answer.collisions <= wanted
            assert verify(answer), (case, wanted)
        elif answer.status == "impossible":
            assert least > min(case[0], case[0] if wanted is None else wanted)


@pytest.mark.parametrize(
    ("options", "measure", "collisions"),
    [
        ({"balanced": True}, {"zone": 3}, 0),
        ({"rounds": True, "min_gap": 7}, {"neighbours": 1}, 17),
        ({"pins": {0: 3, 20: 3}, "min_gap": 2}, {"window": 10}, 2),
        ({"sizes": [2, 4] * 10}, {"zone": 5, "neighbours": 1, "window": 12}, 3),
    ],
)
def test_the_search_keeps_the_options_and_repeats_on_any_number_of_cores(
    options, measure, collisions
):
    asked = options | measure | {"collisions": collisions, "method": "search", "time_limit": 30}
    one, five = (find_set(60, 20, 4, **asked, workers=workers) for workers in (1, 5))
    assert one.hops == five.hops
    assert oracles.measured(one.hops, **measure) == one.collisions <= collisions
    assert all(oracles.meets(row, range(20), least=0, **options) for row in one.hops)


def test_a_run_that_is_cut_short_gives_a_true_table_on_many_cores():
    answer = find_set(60, 20, 4, neighbours=1, rounds=True, time_limit=0.5, workers=5)
    assert (answer.status, answer.collisions) == (
        "found",
        oracles.measured(answer.hops, neighbours=1),
    )


def test_a_zone_with_no_collisions_keeps_a_low_index():
    answer = find_set(240, 40, 8, zone=3, index=14, time_limit=100)
    assert (answer.status, answer.collisions, answer.lower_bound) == ("optimal", 0, 6)
    assert oracles.measured(answer.hops, zone=3) == 0
    assert oracles.set_index(answer.hops) == answer.index <= 14


def test_a_long_table_in_a_zone_has_the_index_of_a_shuffle():
    """A random one has about 630, and the construction 2,500."""
    for limit in {"collisions": 0}, {"index": 800}:
        answer = find_set(20_000, 37, 4, zone=2, time_limit=100, **limit)
        assert answer.collisions == 0
        assert answer.index <= 800


@pytest.mark.parametrize("options", [{}, {"min_gap": 3, "pins": {5: 1}}])
def test_a_long_table_keeps_to_channels_that_are_no_neighbours(options):
    """On every channel, the mean is 2,212."""
    answer = find(30_000, 40, neighbours=1, time_limit=0, **options)
    assert answer.collisions < 1950
    assert oracles.meets(answer.hops, range(40), **options)


def test_a_tiny_table_gets_the_least_index_where_the_search_is_misled():
    answer = find_set(4, count=2, against=[[1, 0, 1, 1], [1, 1, 1, 0]], neighbours=1)
    assert (answer.collisions, answer.index) == (4, 3)


def test_a_family_with_the_least_index_wins_among_equals():
    answer = find_set(255, 16, 8, zone=0)
    assert (answer.collisions, answer.index, answer.lower_bound) == (0, 16, 16)


@pytest.mark.parametrize("measure", [{"zone": 7}, {"neighbours": 0.5}, {"window": 14}, {}])
def test_a_measure_that_is_the_index_has_its_proofs(measure):
    answer = find(14, 3, **measure, collisions=5)
    assert (answer.status, answer.collisions, answer.collisions_bound) == ("optimal", 5, 5)
    assert find(14, 3, **measure, collisions=4).status == "impossible"
    assert verify(answer)


def test_a_limit_on_the_index_is_met_or_refuted():
    answer = find(100, 13, neighbours=1, index=8, collisions=100)
    assert answer.index <= 8
    assert find(100, 13, zone=1, index=6).status == "impossible"


def test_channels_are_neighbours_by_their_exact_labels():
    channels = ["902.3", "902.5", "902.8", "903.0"]
    answer = find_set(4, count=2, channels=channels, neighbours=0.2, zone=0, rounds=True)
    assert all(abs(a - b) > 0.4 for a, b in zip(*answer.hops, strict=True) if a + b != 1805.3)
    assert answer.collisions == 0


def test_fixed_sequences_are_heard_from_other_channels():
    answer = find_set(4, channels=[1, 3], against=[[0, 0, 4, 4]], neighbours=1, zone=0)
    assert answer.hops == ((3, 3, 1, 1),)


@pytest.mark.parametrize("measure", [{"zone": 0}, {"zone": 1, "neighbours": 1}, {"window": 6}])
def test_a_key_keeps_the_collisions(measure):
    asked = measure | {"collisions": 2, "time_limit": 100}
    first, again, other = (find_set(24, 12, 2, key=key, **asked) for key in ("a", "a", "b"))
    assert first.hops == again.hops != other.hops
    assert oracles.measured(first.hops, **measure) == first.collisions <= 2
    assert verify(first)


def test_improve_goes_by_the_measure():
    rows = [[(t + j) % 9 for t in range(9)] for j in range(2)]
    answer = improve(rows, layout="set", neighbours=1, zone=0, rounds=True)
    assert (answer.measured.before, answer.collisions, answer.before.worst) == (8, 0, 9)
    assert verify(answer)


def test_improve_never_returns_more_collisions():
    rows = [[0, 1, 0, 1], [2, 3, 2, 3]]
    answer = improve(rows, layout="set", zone=0, pins={0: 0})
    assert (answer.status, answer.design, answer.wanted_collisions) == ("impossible", None, 0)


def test_a_repair_chooses_its_few_slots_by_the_measure():
    rows = [[0, 1, 2, 3, 4, 5], [3, 4, 5, 0, 1, 2]]
    answer = improve(rows, layout="set", repair=True, exclude=[5], zone=0, neighbours=1)
    assert (answer.changed, answer.collisions) == (2, 0)
    assert oracles.measured(answer.hops, zone=0, neighbours=1) == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"zone": -1}, "zone must be at least 0"),
        ({"neighbours": -1}, "neighbours must be at least 0"),
        ({"neighbours": "near"}, "must be a number"),
        ({"window": 0}, "window must be at least 1"),
        ({"window": 10}, "window must be at most 9"),
        ({"collisions": -1}, "collisions must be at least 0"),
        ({"zone": 1, "symmetry": Symmetry(1, 3)}, "only where the index is counted"),
        ({"n": 200_000, "window": 5}, "comparisons"),
        ({"n": 90_000, "window": 5}, "bytes of memory.*--zone"),
        ({"n": 2_000_000, "zone": 1}, "slots in a sequence"),
        ({"n": 3000, "m": 3000, "neighbours": 2000}, "pairs of neighbouring channels"),
        ({"n": 900, "window": 50, "method": "sat"}, "clauses"),
    ],
)
def test_what_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        find(**{"n": 9, "m": 3} | arguments)
