"""Sets of sequences: the search against an annealer's figures, growth, and the sweep.

python benchmarks/sets.py [search] [growth] [verifier] [families] [optimal_cells]
"""

import json
import tempfile
import time
from itertools import product
from pathlib import Path

import numpy as np
from measuring import PCDP, run_sections, whole_process

from pcdp_sat import find_set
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


if __name__ == "__main__":
    run_sections(search, growth, verifier, families, optimal_cells)
