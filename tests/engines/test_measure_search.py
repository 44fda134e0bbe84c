import random

import numpy as np
import oracles
import pytest

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.first_table.dealing import deal
from pcdp_sat.engines.measure_search.trials import Origin, new_trial
from pcdp_sat.engines.set_search.groups import group_of, orbits_of


def searched(request, order, rng):
    """A searcher that has made many moves, for the collisions and then for the index."""
    bases = np.array([deal(request, rng.randrange(99)) for _ in range(request.count // order)])
    origin = Origin(bases, group_of(request, order))
    trial = new_trial(request, origin, rng.randrange(99), None, request.n // 2)
    while trial.record[0] > request.n:  # its hops are still being tallied
        trial.advance((-1, -1), 50_000)
    trial.advance((-1, -1), 500_000)
    rows = orbits_of(trial.best.bases, origin.group)
    return trial, [[request.channels[symbol] for symbol in row] for row in rows]


def random_measure(rng, n):
    measure = {
        "zone": rng.randint(0, 5),
        "neighbours": rng.randint(1, 3),
        "window": rng.randint(1, n),
    }
    return dict(rng.sample(sorted(measure.items()), rng.randint(1, 3)))


@pytest.mark.parametrize("seed", range(24))
def test_the_tallies_follow_the_definition(seed):
    """Long enough for windows of several words, and for lists that are searched by halving."""
    rng = random.Random(seed)
    n, channels = rng.choice([8, 21, 70]), sorted(rng.sample(range(12), rng.randint(2, 7)))
    against = tuple(tuple(rng.choices(range(12), k=n)) for _ in range(rng.choice([0, 1])))
    measure = random_measure(rng, n)
    request = Request.of(n, None, {"channels": channels} | measure, 2, against)
    trial, hops = searched(request, 1, rng)
    progress = trial.state.progress
    assert progress["collisions"] == oracles.measured(hops, against, **measure)
    assert progress["index"] == oracles.set_index(hops, against)
    assert {hop for row in hops for hop in row} == set(channels)


@pytest.mark.parametrize("seed", range(16))
def test_a_symmetry_counts_no_less_than_there_is(seed):
    rng = random.Random(seed)
    n, m, order = rng.choice([12, 25]), rng.randint(4, 12), rng.randint(2, 4)
    measure = random_measure(rng, n)
    trial, hops = searched(Request.of(n, m, measure, order * rng.randint(1, 2)), order, rng)
    counted, true = trial.state.progress["collisions"], oracles.measured(hops, **measure)
    assert counted >= true if "neighbours" in measure else counted == true
    assert trial.state.progress["index"] == oracles.set_index(hops)
