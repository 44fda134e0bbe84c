"""Section 6 of the paper: the (3m, [3^m], 3)-PCDPs."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from pcdp_sat.constructions import pcdp_from_hole_4, pcdp_from_hole_6, pcdp_from_pdm, pcdp_product
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe, hdm_recipe, pdm_recipe
from pcdp_sat.constructions.planner import plans_for
from pcdp_sat.crosscheck.finding import (
    Check,
    Conclusion,
    Verdict,
    compared,
    expect,
    expect_pcdp,
    fault_of,
)
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.designs.request import Request
from pcdp_sat.proofs.certificates import refute
from pcdp_sat.shipped.ingredients import TABLED, paper_examples
from pcdp_sat.support.clock import Deadline


def _triples(design: Design) -> Design:
    return expect_pcdp(design, [3] * design.m, 3)


def _verified(designs: Iterable[Design]) -> str:
    return compared(map(_triples, designs))


def _by_the_paper(m: int) -> Design:
    """The paper's own constructions where their ingredients are at hand, and else the formula."""
    families = ("small", "triples", "cdm", "product", "progressions")
    return next(
        p
        for f in families
        for p in plans_for(3 * m, m, f, use_atlas=False)
        if (p.index, p.largest) == (3, 3)
    ).build()


def _from_pdms(limit: int) -> Conclusion:
    recipes = filter(None, map(pdm_recipe, range(4, 2 * max(limit, TABLED) + 1)))
    return Verdict.CONFIRMED, _verified(pcdp_from_pdm(recipe.build()) for recipe in recipes)


def _small_cases(_: int) -> Conclusion:
    three, nine = (paper_examples()[f"Lemma 6.1, m = {m}"] for m in (3, 9))
    designs = Design.from_blocks(three["repaired"]), Design.from_blocks(nine["blocks"])
    return (
        Verdict.WRONG,
        f"for m = 3, {fault_of(_triples, Design.from_blocks(three['blocks']))}. m = 9 is right",
        f"take the blocks {three['repaired']}. {_verified(designs)}",
    )


def _products(limit: int) -> Conclusion:
    cdms = [recipe.build() for v in (5, 7, 15, 27) if (recipe := cdm_recipe(v, 4))]
    factors = map(_by_the_paper, range(3, limit // 2))
    return Verdict.CONFIRMED, _verified(pcdp_product(d, cdm) for d in factors for cdm in cdms)


def _printed_filler(hdm: DifferenceMatrix, spacing: int) -> Design:
    filler = np.array(paper_examples()["Proposition 6.5"]["blocks"]) @ [spacing, 1]
    columns = 3 * hdm.without_zero_row().rows.T + np.arange(3)
    return _triples(Design.from_blocks(np.vstack([columns, filler]).tolist()))


def _hole_6(limit: int) -> Conclusion:
    hdms = {n: recipe.build() for n in range(6, 4 * limit, 6) if (recipe := hdm_recipe(n, 6))}
    return (
        Verdict.WRONG,
        f"for m = 5, {fault_of(_printed_filler, hdms[30], 5)}. "
        f"With 3mj + i for jm + i, {fault_of(_printed_filler, hdms[30], 15)}",
        f"with [j, i] for 3mj + i, take {paper_examples()['Proposition 6.5']['repaired']}. "
        + _verified(map(pcdp_from_hole_6, hdms.values())),
    )


def _hole_4(limit: int) -> Conclusion:
    recipes = filter(None, (hdm_recipe(m, 4) for m in range(4, 4 * limit) if m % 24 in (4, 20)))
    return Verdict.CONFIRMED, _verified(pcdp_from_hole_4(recipe.build()) for recipe in recipes)


def _residues(residues: tuple[int, ...], limit: int) -> Conclusion:
    return Verdict.CONFIRMED, _verified(
        _by_the_paper(m) for m in range(3, 4 * limit) if m % 12 in residues
    )


def _main_theorem(limit: int) -> Conclusion:
    expect(refute(Request.of(6, 2), 3, Deadline()), "no (6, 2, 3)-PCDP")
    evidence = _verified(map(_by_the_paper, range(3, 4 * limit)))
    return Verdict.CONFIRMED, f"with the repairs, and for m = 8, 16 mod 24 too: {evidence}"


CHECKS: dict[str, Check] = {
    "Proposition 6.1": _from_pdms,
    "Lemma 6.1": _small_cases,
    "Proposition 6.4": _products,
    "Proposition 6.5": _hole_6,
    "Proposition 6.8": partial(_residues, (1, 3, 5, 7, 9, 11)),
    "Proposition 6.9": partial(_residues, (2, 10)),
    "Proposition 6.10": _hole_4,
    "Proposition 6.11": partial(_residues, (0, 6)),
    "Theorem 6.3": _main_theorem,
}
