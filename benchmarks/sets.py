"""Sets of sequences: the search, its growth, radio options, and the families.

python benchmarks/sets.py [search] [growth] [options] [shuffles] [verifier] [families]
    [optimal_cells] [repairs]
"""

import json
import random
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
from measuring import PCDP, run_sections, whole_process

from pcdp_sat import find_set, improve
from pcdp_sat.constructions import optimal_plans
from pcdp_sat.constructions.sets.offers import offers_for
from pcdp_sat.constructions.sets.plan import Need, Offer
from pcdp_sat.support.arithmetic import is_prime_power

ANNEALER = [
    (75, 75, 16, 3),
    (35, 35, 384, 5),
    (240, 40, 8, 9),
    (400, 50, 8, 12),
    (247, 13, 8, 26),
    (1000, 79, 16, 20),
]
"""n, m, the count, and what a plain annealer reached in 5 s of one core. Tuning must use others."""

MOST_SEQUENCES = 100


def search() -> None:
    """the index after 3 s, one seed"""
    print("n m count bound annealer search")
    for n, m, count, annealer in ANNEALER:
        answer = find_set(n, m, count, method="search", time_limit=3)
        print(n, m, count, answer.lower_bound, annealer, answer.index)


def growth() -> None:
    """m = 50, whole process: to an index 30% of the way from a random set's to the bound"""
    for n, count in (400, 16), (400, 160), (4000, 16):
        shuffled = find_set(n, 50, count, method="search", time_limit=0)
        index = (7 * shuffled.index + 3 * shuffled.lower_bound) // 10
        options = f"find {n} 50 --count {count} --index {index} --method search --time-limit 60"
        usage = whole_process([*PCDP, *options.split(), "--format", "json"])
        status = json.loads(usage.output)["status"]
        print(f"n = {n}, count = {count}: from {shuffled.index} to {index}, {status}, {usage}")


def options() -> None:
    """`auto` at the default limit: the index for each of 3 seeds"""
    deployed = find_set(169, 13, 8)
    for line, n, m, count, asked in (
        ("255 16 --count 8 --pin 0=5", 255, 16, 8, {"pins": {0: 5}}),
        ("169 --against F --count 2", 169, None, 2, {"against": deployed}),
        ("1000 79 --count 16", 1000, 79, 16, {}),
        ("247 13 --count 8", 247, 13, 8, {}),
        ("240 40 --count 8 --min-gap 3", 240, 40, 8, {"min_gap": 3}),
        ("240 80 --count 8 --min-gap 5", 240, 80, 8, {"min_gap": 5}),
        ("400 50 --count 16 --rounds --min-gap 22", 400, 50, 16, {"rounds": True, "min_gap": 22}),
    ):
        answers = [find_set(n, m, count, seed=seed, **asked) for seed in range(3)]
        print(f"{line}: {[answer.index for answer in answers]}, bound {answers[0].lower_bound}")


def shuffles() -> None:
    """100 seeded requests at 1 s each, against the best of 5 sets of unsearched tables"""
    rng, margins = random.Random(0), []
    while len(margins) < 100:
        m, count = rng.randint(8, 100), rng.choice([2, 4, 8, 16, 32])
        n = rng.choice([m, m * rng.randint(2, 8), rng.randint(m, 10 * m)])
        asked = rng.choice([{}, {"rounds": True}, {"rounds": True}, {"balanced": True}])
        asked["min_gap"] = rng.choice([0, rng.randint(1, 1 + m // 8), rng.randint(1, m // 2)])
        asked["pins"] = rng.choice([{}, {}, dict.fromkeys(range(0, n - 1, m), rng.randrange(m))])
        unsearched = [
            find_set(n, m, count, method="search", time_limit=0, seed=seed, **asked).index
            for seed in range(5)
        ]
        if any(unsearched):
            index = find_set(n, m, count, time_limit=1, **asked).index
            margins.append(min(filter(None, unsearched)) - (n + 1 if index is None else index))
    print(f"better in {sum(margin > 0 for margin in margins)}, and at least by {min(margins)}")


def verifier() -> None:
    """`pcdp verify --as set` on 1,024 random sequences of 1,000 hops on 100 channels"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "set.txt")
        np.savetxt(path, np.random.default_rng(0).integers(0, 100, (1024, 1000)), "%d")
        print(whole_process([*PCDP, "verify", str(path), "--as", "set"]))


def claims(n: int) -> list[Offer]:
    """A cut depends on the field, so it is taken on each up to n + 1, in both degrees."""
    named = offers_for(Need(n, 2 * n, 1, n))
    for q in filter(is_prime_power, range(2, n + 2)):
        named += offers_for(Need(n, q, 1, n), ["cut"]) if n < q * q else []
        named += offers_for(Need(n, q, -(-q * q // n), n), ["cut"]) if q * q < 16 * n else []
    return [offer for _, offer in named]


def families() -> None:
    """build and verify every claim for n <= 300; of a larger set, the first 100 sequences"""
    start, built, whole = time.perf_counter(), 0, 0
    for offer in (offer for n in range(2, 301) for offer in claims(n)):
        count = min(offer.count, MOST_SEQUENCES)
        if (design := offer.build(count)).index > offer.index or design.count != count:
            raise SystemExit(f"{offer.derivation}\ngave a {design}")
        built, whole = built + 1, whole + (count == offer.count)
    print(f"{built} sets, {whole} of them whole, in {time.perf_counter() - start:.0f} s")


def optimal_cells() -> None:
    """the cells with 8 <= n <= 256, 2 <= m <= n and 2, 4, 8 or 16 sequences"""
    cells = optimal = 0
    for m, count in product(range(2, 257), (2, 4, 8, 16)):
        lengths = range(max(m, 8), 257)
        cells += len(lengths)
        optimal += len(optimal_plans(lengths, m, count=count))
    print(f"{optimal} of {cells} have an optimal plan")


def repairs() -> None:
    """32 sequences of 400 hops on 50 channels, with a gap of 3, drop one at the default limit"""
    for rounds in False, True:
        links = find_set(400, 50, 32, min_gap=3, rounds=rounds, time_limit=2)
        start, first = time.monotonic(), []

        def note(answer, start=start, first=first) -> None:
            if answer.design and not first:
                first.append(time.monotonic() - start)

        new = improve(links, repair=True, exclude=[17], min_gap=3, rounds=rounds, progress=note)
        print(f"rounds: {rounds}, first table after {first[0]:.2f} s, {new.changed} changes,")
        print(f"  index from {links.index} to {new.index}", *new.remarks, sep="\n  ")


if __name__ == "__main__":
    run_sections(search, growth, options, shuffles, verifier, families, optimal_cells, repairs)
