import os
import random

import oracles
import pytest

from pcdp_sat.designs.request import Request
from pcdp_sat.shipped.known import best_collision_bound, known_collision_bounds


def test_no_argument_gives_more_than_brute_force():
    rng, tight = random.Random(0), set()
    for _ in range(int(os.environ.get("PCDP_CASES", "250"))):
        case = n, channels, count, against, constraints, measure = oracles.small_request(rng, 800)
        options = {"channels": channels} | constraints | measure
        request = Request.of(n, None, options, count if count > 1 else None, tuple(against))
        limit = rng.choice([None, None, rng.randint(0, n)])
        within = [
            c for c, index in oracles.figures(*case).values() if limit is None or index <= limit
        ]
        least = min(within, default=n + 1)
        for bound in known_collision_bounds(request, limit, use_atlas=True):
            assert bound.value <= least, (case, limit, bound)
            if bound.value == least > 0:
                tight.add(bound.argument)
    assert tight == {"code", "contradiction", "index", "near-pairs", "neighbours", "pins", "zone"}


@pytest.mark.parametrize(
    ("n", "m", "count", "options", "bound"),
    [
        (240, 40, 8, {"zone": 3}, 0),
        (240, 40, 8, {"zone": 9}, 4),
        (247, 13, 8, {"zone": 2}, 10),
        (240, 40, 8, {"window": 20}, 2),
        (240, 40, None, {"window": 81}, 3),
        (240, 40, 8, {"neighbours": 1}, 12),
        (240, 40, 8, {"neighbours": 1, "balanced": True}, 18),
        (79, 79, 26, {"neighbours": 1, "zone": 0}, 0),
        (79, 79, 41, {"neighbours": 1, "zone": 0}, 1),
    ],
)
def test_the_formulas(n, m, count, options, bound):
    assert best_collision_bound(Request.of(n, m, options, count)).value == bound
