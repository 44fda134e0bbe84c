"""Section 6 of the paper: the holey and partial matrices."""

import numpy as np

from pcdp_sat.constructions import dinitz_stinson_pdm, fill_hole, inflate
from pcdp_sat.constructions.dinitz_stinson import base_columns, develop
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe, hdm_recipe, pdm_recipe
from pcdp_sat.crosscheck.finding import (
    Check,
    Conclusion,
    Verdict,
    expect,
    fault_of,
    in_full,
    primes,
    reach,
)
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.designs.matrix_request import theorem_hole
from pcdp_sat.problems.matrices import find_ingredient
from pcdp_sat.shipped.ingredients import TABLED, paper_examples
from pcdp_sat.support.arithmetic import logarithms


def _printed_pdm(name: str) -> str:
    example = paper_examples()[name]
    pdm = ExtendiblePDM(len(example["matrix"][0]) + 3, example["matrix"])
    expect(pdm.missing.tolist() == example["missing"], "the printed missing triples")
    for method in ("sat", "cpsat"):
        expect(
            in_full(find_ingredient, "pdm", pdm.n, method=method).matrix,
            f"{method} to find a {pdm}",
        )
    return f"the printed {pdm} is verified, and CaDiCaL and CP-SAT each find one"


def _listed_pdms(name: str) -> str:
    recipes = {n: pdm_recipe(n) for n in paper_examples()[name]["orders"]}
    return f"the HDMs behind it are not printed. From search: {reach(recipes)}"


def _filling(limit: int) -> Conclusion:
    pairs = (
        (hdm_recipe(w * v, w), pdm_recipe(w)) for w in range(8, limit + 1, 2) for v in range(4, 12)
    )
    filled = [fill_hole(hdm.build(), pdm.build()) for hdm, pdm in pairs if hdm and pdm]
    return Verdict.CONFIRMED, f"{len(filled)} filled matrices verified"


def _inflation(limit: int) -> Conclusion:
    hdms = [r.build() for n in range(8, limit + 1, 2) if (r := hdm_recipe(n, theorem_hole(n)))]
    cdms = [recipe.build() for n in (5, 7, 15, 27) if (recipe := cdm_recipe(n, 4))]
    inflated = [inflate(hdm, cdm) for hdm in hdms for cdm in cdms]
    return Verdict.CONFIRMED, f"{len(inflated)} inflated matrices verified"


def _chang_miao(_: int) -> Conclusion:
    cases = [case for m in (2, 8) for case in ((64 * m, 4 * m), (72 * m, 12 * m))]
    return (
        Verdict.CITED,
        f"(order, hole) for m = 2 and 8: {reach({c: hdm_recipe(*c) for c in cases})}",
    )


def _three_mod_four(limit: int) -> Conclusion:
    pdms = [dinitz_stinson_pdm(p) for p in primes(7, 4 * limit) if p % 4 == 3]
    return (
        Verdict.WRONG,
        f"not any c will do. For m = 7 and c = 5 the PDM is {fault_of(dinitz_stinson_pdm, 7, 5)}",
        f"choose among the admissible c. Verified for {len(pdms)} primes, up to {pdms[-1].n // 2}",
    )


def _one_mod_four(limit: int) -> Conclusion:
    def printed(m: int, c: int, ys: list[int]) -> DifferenceMatrix:
        signed = np.array([*ys, *(m - y for y in ys)])
        return DifferenceMatrix(2 * m, develop(m, base_columns(m, c), signed), 2, homogeneous=True)

    squares = [y for y in range(1, 13) if logarithms(13)[y] % 2 == 0]
    pdms = [dinitz_stinson_pdm(p) for p in primes(5, 4 * limit) if p % 4 == 1]
    return (
        Verdict.WRONG,
        f"Z_m must be a field. For m = 9, c = 2 and y = 1, 4: {fault_of(printed, 9, 2, [1, 4])}. "
        f"Also, y runs over too many values. For m = 13: {fault_of(printed, 13, 2, squares)}",
        f"let m be prime and y run over Q. Verified for {len(pdms)} primes, "
        f"up to {pdms[-1].n // 2}. Inflation reaches the powers of primes above 3",
    )


def _yin(limit: int) -> Conclusion:
    recipes = {n: hdm_recipe(n, theorem_hole(n)) for n in range(8, max(limit, TABLED) + 1, 2)}
    return Verdict.CITED, f"even orders from 8: {reach(recipes)}"


CHECKS: dict[str, Check] = {
    "Example 6.1": lambda _: (Verdict.CONFIRMED, _printed_pdm("Example 6.1")),
    "Proposition 6.2": _filling,
    "Lemma 6.2": lambda _: (
        Verdict.CITED,
        f"{_printed_pdm('Lemma 6.2')}. For the rest, {_listed_pdms('Lemma 6.2')}",
    ),
    "Lemma 6.3": lambda _: (Verdict.CITED, _listed_pdms("Lemma 6.3")),
    "Proposition 6.3": _inflation,
    "Theorem 6.1": _chang_miao,
    "Proposition 6.6": _three_mod_four,
    "Proposition 6.7": _one_mod_four,
    "Theorem 6.2": _yin,
}
