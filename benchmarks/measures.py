"""Zones, neighbours and windows: the search against a plain annealer, and its growth.

python benchmarks/measures.py [annealer] [growth]
"""

import json

from measuring import PCDP, run_sections, whole_process

from pcdp_sat import find_set

ANNEALER = [
    ("240 40 --count 8 --balanced --zone 3", 1),
    ("240 40 --count 8 --balanced --zone 9", 5),
    ("247 13 --count 8 --balanced --zone 2", 12),
    ("240 40 --count 8 --rounds --window 20", 3),
    ("120 20 --balanced --window 20", 2),
    ("240 40 --count 8 --rounds --neighbours 1", 24),
    ("75 75 --count 16 --rounds --neighbours 1", 6),
    ("50 50 --count 16 --rounds --neighbours 1 --window 10", 3),
    ("79 79 --count 26 --rounds --neighbours 1 --zone 0", 0),
]
"""A request, and what a plain annealer reached in 5 s of one core. Tuning must use others."""


def found(line: str) -> tuple[dict, str]:
    usage = whole_process([*PCDP, "find", *line.split(), "--format", "json"])
    return json.loads(usage.output), str(usage)


def annealer() -> None:
    """`auto` for 5 s: the collisions and the index for each of 3 seeds"""
    find_set(20, 10, 2, zone=1, method="search", time_limit=0.1)  # compiles the kernel
    for line, baseline in ANNEALER:
        answers = [found(f"{line} --time-limit 5 --seed {seed}")[0] for seed in range(3)]
        figures = [(answer["collisions"], answer["index"]) for answer in answers]
        print(f"{line}: bound {answers[0]['collisions_bound']}, annealer {baseline}, {figures}")


def growth() -> None:
    """m = 40, balanced, whole process: to 30% of the way from a random set's count to the bound"""
    find_set(20, 10, 2, zone=1, method="search", time_limit=0.1)
    for measure in "--zone 9", "--neighbours 1", "--window 20":
        for n, count in (240, 8), (2400, 8), (240, 80):
            line = f"{n} 40 --count {count} --balanced {measure} --method search"
            shuffled = found(f"{line} --time-limit 0")[0]
            start = shuffled["collisions"]
            goal = start - max(3 * (start - shuffled["collisions_bound"]) // 10, 1)
            answer, usage = found(f"{line} --collisions {goal} --time-limit 60")
            print(
                f"{measure}, n = {n}, K = {count}: {start} to {goal}, {answer['status']}, {usage}"
            )


if __name__ == "__main__":
    run_sections(annealer, growth)
