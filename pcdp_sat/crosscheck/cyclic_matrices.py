"""Section 5 of the paper: cyclic difference matrices."""

from functools import partial

from pcdp_sat.constructions import inflate, linear_cdm, pcdp_from_cdm, prime_power_pcdp
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe
from pcdp_sat.crosscheck.finding import (
    Check,
    Conclusion,
    Verdict,
    compared,
    expect,
    expect_pcdp,
    in_full,
    primes,
    reach,
)
from pcdp_sat.designs.answer import Status
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.problems.matrices import find_ingredient
from pcdp_sat.shipped.ingredients import TABLED, paper_examples
from pcdp_sat.support.arithmetic import prime_factors


def _linear(orders: list[int]) -> list[DifferenceMatrix]:
    return [linear_cdm(n, k) for n in orders for k in range(2, min(prime_factors(n)[0], 32))]


def _prime_orders(limit: int) -> Conclusion:
    return Verdict.CONFIRMED, f"{len(_linear(primes(3, limit)))} matrices verified, p <= {limit}"


def _products(_: int) -> Conclusion:
    factors = [recipe.build() for n in range(5, 30, 2) if (recipe := cdm_recipe(n, 4))]
    products = [inflate(a, b) for a in factors for b in factors]
    return Verdict.CONFIRMED, f"{len(products)} products verified, of order up to {products[-1].n}"


def _composite_orders(limit: int) -> Conclusion:
    matrices = _linear(list(range(3, limit + 1, 2)))
    return Verdict.CONFIRMED, f"{len(matrices)} matrices verified, n <= {limit}"


def _ge(limit: int) -> Conclusion:
    expect(
        in_full(find_ingredient, "cdm", 9, method="sat").status is Status.IMPOSSIBLE,
        "no (9,4,1)-CDM",
    )
    recipes = {n: cdm_recipe(n, 4) for n in range(5, max(limit, TABLED) + 1, 2) if n != 9}
    return Verdict.CITED, f"odd orders but 9, which CaDiCaL refutes: {reach(recipes)}"


def _columns_as_blocks(matrices: list[DifferenceMatrix]) -> Conclusion:
    sized = ((cdm, len(cdm.without_zero_row().rows)) for cdm in matrices)
    return Verdict.CONFIRMED, compared(
        expect_pcdp(pcdp_from_cdm(c), [k] * c.n, k) for c, k in sized
    )


def _from_any_cdm(limit: int) -> Conclusion:
    return _columns_as_blocks([r.build() for n in range(5, limit + 1) if (r := cdm_recipe(n, 4))])


def _from_linear_cdms(limit: int) -> Conclusion:
    return _columns_as_blocks(_linear(list(range(3, limit + 1, 2))))


def _example(name: str, constructed: Design) -> Conclusion:
    example = paper_examples()[name]
    DifferenceMatrix(len(example["matrix"][0]), example["matrix"], homogeneous=True)
    design = Design.from_blocks(example["blocks"])
    expect(sorted(design.blocks) == sorted(constructed.blocks), "the construction's own blocks")
    return Verdict.CONFIRMED, f"the printed blocks are a {design}, and the construction gives them"


def _prime_powers(exponents: range, limit: int) -> Conclusion:
    cases = [(p, e) for p in primes(3, limit) for e in exponents if p**e <= limit**2]
    return Verdict.CONFIRMED, compared(
        expect_pcdp(prime_power_pcdp(p, e), [p, *[p - 1] * ((p**e - p) // (p - 1))], p - 1)
        for p, e in cases
    )


CHECKS: dict[str, Check] = {
    "Proposition 5.1": _prime_orders,
    "Proposition 5.2": _products,
    "Proposition 5.3": _composite_orders,
    "Proposition 5.4": _ge,
    "Theorem 5.1": _from_any_cdm,
    "Theorem 5.2": _from_linear_cdms,
    "Example 5.1": lambda _: _example("Example 5.1", pcdp_from_cdm(linear_cdm(7, 3))),
    "Proposition 5.5": partial(_prime_powers, range(2, 3)),
    "Example 5.2": lambda _: _example("Example 5.2", prime_power_pcdp(5, 2)),
    "Theorem 5.3": partial(_prime_powers, range(3, 13)),
}
