import random
import re
from itertools import product

import oracles
import pytest

from pcdp_sat.bounds.contradictions import find_contradiction
from pcdp_sat.bounds.counting import constrained_bound
from pcdp_sat.designs.request import Request


def test_constraints_that_a_table_meets_are_no_contradiction():
    """They are read off the table, and so are as tight as can be."""
    rng = random.Random(0)
    for _ in range(1500):
        n = rng.randint(2, 8)
        hops = rng.choices(rng.sample(range(9), rng.randint(2, 5)), k=n)
        channels = sorted(set(hops))
        met = {
            "sizes": [hops.count(channel) for channel in channels],
            "balanced": oracles.meets(hops, channels, balanced=True),
            "rounds": oracles.meets(hops, channels, rounds=True),
            "min_gap": min(abs(hops[x] - hops[x - 1]) for x in range(n)),
            "pins": {x: hops[x] for x in rng.sample(range(n), rng.randint(0, n))},
        }
        asked = {name: value for name, value in met.items() if rng.random() < 0.7}
        bound = constrained_bound(Request.of(n, None, {"channels": channels, **asked}))
        assert bound.value <= oracles.index_of(hops), (hops, asked)


@pytest.mark.parametrize(
    ("n", "channels", "asked", "figures"),
    [
        (8, [5, 7], {"balanced": True, "sizes": [2, 6]}, [5, 4, 2]),
        (5, [5, 7, 9], {"pins": {0: 5, 1: 5, 2: 5, 3: 7, 4: 7}}, [6, 5]),
        (9, [5, 7, 9], {"rounds": True, "pins": {3: 7, 5: 7}}, [7, 3, 5]),
        (8, [0, 2, 5, 9], {"min_gap": 3, "pins": {4: 0, 5: 2}}, [4, 5, 3]),
        (8, [0, 2, 5, 9], {"min_gap": 3, "pins": {7: 2, 0: 0}}, [7, 0, 3]),
        (8, [1, 3, 5], {"min_gap": 3}, [3, 3]),
        (8, [0, 1, 5, 9], {"min_gap": 2, "sizes": [2, 3, 2, 1]}, [0, 1, 2, 4, 5]),
        (9, [0, 4, 5, 9], {"min_gap": 2, "sizes": [2, 3, 2, 2]}, [4, 5, 2, 4, 5]),
        # Each of the close channels needs only 2 slots, but the far one can take only 3.
        (9, [0, 1, 2, 9], {"min_gap": 3, "balanced": True}, [0, 2, 3, 4, 6]),
        (7, [0, 1, 5], {"min_gap": 2, "balanced": True}, [0, 1, 2, 3, 4]),
        (10, [0, 1, 5], {"min_gap": 2, "balanced": True}, [0, 1, 2, 5, 6]),
        (14, [0, 4, 5, 6, 9], {"min_gap": 3, "balanced": True}, [4, 6, 3, 7, 8]),
        (7, [0, 1, 5, 6], {"min_gap": 2}, [2, 7]),
    ],
)
def test_a_contradiction_names_its_figures(n, channels, asked, figures):
    bound = constrained_bound(Request.of(n, None, {"channels": channels, **asked}))
    assert (bound.value, bound.argument) == (n + 1, "contradiction")
    assert [int(number) for number in re.findall(r"\d+", bound.reason)] == figures
    if n <= 7:
        assert oracles.constrained_rho(n, channels, **asked) is None


@pytest.mark.parametrize("min_gap", [3, 4, 5])
def test_a_link_that_joins_others_may_leave_a_channel_out(min_gap):
    channels = [0, 2, 4]
    constraints = Request.of(2, None, {"channels": channels, "min_gap": min_gap}, 1, ((0, 2),))
    tables = product(channels, repeat=2)
    exists = any(oracles.meets(hops, channels, min_gap=min_gap, least=0) for hops in tables)
    assert (find_contradiction(constraints) is None) == exists
