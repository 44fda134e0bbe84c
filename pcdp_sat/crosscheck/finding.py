"""What a check of one of the paper's results concludes, and the tools that the checks share."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, TypeVar

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.matrix_request import IngredientAnswer
from pcdp_sat.problems.sequences import find
from pcdp_sat.support.arithmetic import is_prime
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.verifier.packing import check_size_multiset

_Answer = TypeVar("_Answer", Answer, IngredientAnswer)
_SMALL = 15


class Verdict(StrEnum):
    CONFIRMED = "confirmed"
    WRONG = "wrong as printed"
    CITED = "cited only"
    FAILED = "check failed"
    """The check met something that it did not expect: a bug, or a new erratum."""


@dataclass(frozen=True)
class Finding:
    result: str
    verdict: Verdict
    evidence: str
    repair: str | None = None

    def __str__(self) -> str:
        repair = f"\n    repair: {self.repair}" if self.repair else ""
        return f"{self.result}: {self.verdict}\n    {self.evidence}{repair}"


Conclusion = tuple[Verdict, str] | tuple[Verdict, str, str]
"""The verdict, the evidence, and any repair."""
Check = Callable[[int], Conclusion]
"""Its argument is the largest parameter to try."""


def expect(condition: object, what: str) -> None:
    if not condition:
        raise InvalidDesignError(f"expected {what}")


def expect_pcdp(design: Design, sizes: list[int], index: int) -> Design:
    check_size_multiset(design.array, sizes)
    design.check_index(index)
    return design


def fault_of(claim: Callable[..., Any], *arguments: object) -> str:
    """The verifier's objection to a claim that is expected to be false."""
    try:
        claim(*arguments)
    except InvalidDesignError as fault:
        return str(fault)
    raise InvalidDesignError("expected a counterexample, but the claim holds")


def primes(first: int, last: int) -> list[int]:
    return list(filter(is_prime, range(first, last + 1)))


def reach(recipes: Mapping[Any, Recipe[object] | None]) -> str:
    """Build and verify what can be had from search and construction, and name the rest."""
    built = [case for case, recipe in recipes.items() if recipe and recipe.build()]
    missing = [case for case in recipes if case not in built]
    text = f"{len(built)} of {len(recipes)} cases verified, the last {built[-1] if built else None}"
    return f"{text}; unknown: {', '.join(map(str, missing))}" if missing else text


def in_full(finder: Callable[..., _Answer], *arguments: object, method: str) -> _Answer:
    """A small case with no time limit, because a time-out or Ctrl-C must not pass for a finding."""
    answer = finder(*arguments, method=method, time_limit=math.inf, workers=1)
    if answer.interrupted:
        raise KeyboardInterrupt
    return answer


def solved_index(n: int, m: int) -> int | None:
    """rho(n, m) according to the exact solvers, which must agree."""
    answers = [in_full(find, n, m, method=method) for method in ("sat", "cpsat")]
    expect(all(a.index == answers[0].lower_bound for a in answers), f"one value of rho({n},{m})")
    return answers[0].index


def compared(designs: Iterable[Design]) -> str:
    """Say how many optimal designs were verified, and have the solvers confirm a small one."""
    designs = list(designs)
    text = f"{len(designs)} designs verified, of length up to {max(d.n for d in designs)}"
    small = max((d for d in designs if d.n <= _SMALL), key=lambda d: d.n, default=None)
    if small is None:
        return text
    expect(solved_index(small.n, small.m) == small.index, f"the solvers to agree on the {small}")
    return f"{text}; CaDiCaL and CP-SAT also give rho({small.n},{small.m}) = {small.index}"
