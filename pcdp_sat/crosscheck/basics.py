"""Sections 2 and 3 of the paper: the bound, and the two applications."""

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.bounds.redundancy import levenshtein_bound
from pcdp_sat.constructions.planner import all_plans
from pcdp_sat.crosscheck.finding import Check, Conclusion, Verdict, expect
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.system import DifferenceSystem


def _designs(limit: int) -> list[Design]:
    return [plan.build() for n in range(3, limit + 1) for _, plan in all_plans(n) if 1 < plan.m < n]


def _counting_bound(limit: int) -> Conclusion:
    cells = [(n, m) for n in range(4, limit + 1) for m in range(3, n)]
    expect(all(plain_bound(n, m).value == n // m for n, m in cells), "counting to give floor(n/m)")
    return Verdict.CONFIRMED, f"counting pairs gives floor(n/m) in {len(cells)} cells"


def _hopping(limit: int) -> Conclusion:
    designs = _designs(limit)
    for design in designs:
        shifts = range(1, design.n)
        by_blocks = [sum((x + g) % design.n in b for b in design.blocks for x in b) for g in shifts]
        expect(max(by_blocks) == design.index, f"the blocks and the sequence of {design} to agree")
    return Verdict.CONFIRMED, f"the index of the blocks is H(X) in {len(designs)} designs"


def _synchronization(limit: int) -> Conclusion:
    designs = [d for d in _designs(limit) if d.index == d.n // d.m]
    for design in designs:
        system = DifferenceSystem.of(design)
        expect(system.index == design.n - design.index, f"{design} to give index n - mu")
        expect(levenshtein_bound(design.n, design.m, system.index) == design.n, "redundancy n")
    return (
        Verdict.CONFIRMED,
        f"{len(designs)} systems meet Levenshtein's bound. Each fills its frame: it has no data",
    )


CHECKS: dict[str, Check] = {
    "Inequality (4)": _counting_bound,
    "Theorem 3.1": _hopping,
    "Theorem 3.2": _synchronization,
}
