import random

import oracles

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.measures import MeasureEncoding


def kept_by_ordering(rows, channels, constraints):
    """Channels that the constraints cannot tell apart come in the order of their first uses."""
    if "min_gap" in constraints:
        return True
    sizes = dict(zip(channels, constraints.get("sizes") or [0] * len(channels), strict=True))
    firsts = dict.fromkeys(hop for row in rows for hop in row)
    free = [hop for hop in firsts if hop not in constraints.get("pins", {}).values()]
    groups = ([hop for hop in free if sizes[hop] == size] for size in sizes.values())
    return all(group == sorted(group) for group in groups)


def test_the_solutions_are_the_tables_of_brute_force(solutions):
    rng, counts = random.Random(1), []
    while len(counts) < 60:
        case = n, channels, count, against, constraints, measure = oracles.small_request(rng, 300)
        if not (figures := oracles.figures(*case)):
            continue
        most, index = rng.choice(sorted(figures.values()))
        most, index = max(most - rng.choice([0, 0, 1]), 0), rng.choice([None, index])
        distance = measure.get("neighbours", 0)
        is_ordered = not against and not any(
            0 < a - b <= distance for a in channels for b in channels
        )
        truth = [
            [list(map(channels.index, row)) for row in rows]
            for rows, (hits, own_index) in figures.items()
            if hits <= most and (index is None or own_index <= index)
            if not is_ordered or kept_by_ordering(rows, channels, constraints)
        ]
        options = {"channels": channels} | constraints | measure
        encoding = MeasureEncoding(Request.of(n, None, options, count, tuple(against)), most, index)
        assert solutions(encoding, count * n * len(channels)) == truth, (case, most, index)
        counts.append(len(truth))
    assert min(counts) == 0 < sorted(counts)[30]
