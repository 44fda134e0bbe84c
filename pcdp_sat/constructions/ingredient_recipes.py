"""Which matrices can be built from the constructions and the stored tables."""

from functools import lru_cache

from pcdp_sat.constructions.dinitz_stinson import dinitz_stinson_hdm, dinitz_stinson_pdm
from pcdp_sat.constructions.matrices import (
    empty_hdm,
    fill_hole,
    inflate,
    linear_cdm,
    pdm_from_matrix,
    shrink_hole,
)
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM, matrix_name, pdm_name
from pcdp_sat.shipped.ingredients import stored_orders, stored_rows
from pcdp_sat.support.arithmetic import divisors, is_prime, prime_factors

FILLING = "filling in a hole, Proposition 6.2"
SHRINKING = "one matrix in the hole of another"
REMOVING = "removing two columns, Lemma 6.2"
TRIMMING = "dropping columns"
_LEAST_FOR_REMOVAL = 16  # a smaller matrix may have no columns that can be removed


def stored_matrix(n: int, hole: int = 0) -> Recipe[DifferenceMatrix] | None:
    """Every stored CDM and HDM has 4 rows."""
    if not (stored := stored_rows("hdm" if hole else "cdm", n, hole)):
        return None
    rows, rule = stored
    return Recipe(matrix_name(n, 4, hole), rule, DifferenceMatrix, (n, rows, hole))


def stored_pdm(n: int) -> Recipe[ExtendiblePDM] | None:
    if not (stored := stored_rows("pdm", n)):
        return None
    rows, rule = stored
    return Recipe(pdm_name(n), rule, ExtendiblePDM, (n, rows))


def _dinitz_stinson_rule(n: int) -> str | None:
    if n % 2 or n < 10 or not is_prime(n // 2):
        return None
    return f"Dinitz-Stinson, Proposition {'6.6' if n % 8 == 6 else '6.7'}"


@lru_cache(maxsize=1 << 14)
def cdm_recipe(n: int, rows: int) -> Recipe[DifferenceMatrix] | None:
    """A CDM with at least this many rows, the zero row included."""
    name = matrix_name(n, rows)
    if all(p >= rows for p in prime_factors(n)):
        return Recipe(name, "linear, Proposition 5.3", linear_cdm, (n, rows - 1))
    if rows != 4:
        return None
    if stored := stored_matrix(n):
        return stored
    for order, _ in stored_orders("cdm"):
        if n % order == 0 and order % 3 == 0 and (rest := cdm_recipe(n // order, rows)):
            return Recipe(name, "product, Proposition 5.2", inflate, (stored_matrix(order), rest))
    return None


@lru_cache(maxsize=1 << 14)
def hdm_recipe(n: int, hole: int) -> Recipe[DifferenceMatrix] | None:
    """An (n,4,1;hole)-HDM."""
    name = matrix_name(n, 4, hole)
    if n == hole:
        return Recipe(name, "the matrix with no columns", empty_hdm, (n,))
    if hole == 2 and (rule := _dinitz_stinson_rule(n)):
        return Recipe(name, rule, dinitz_stinson_hdm, (n // 2,))
    if recipe := stored_matrix(n, hole) or _inflated(n, hole):
        return recipe
    for middle in divisors(n // hole)[1:-1]:
        outer = stored_matrix(n, hole * middle) or _inflated(n, hole * middle)
        if outer and (inner := hdm_recipe(hole * middle, hole)):
            return Recipe(name, SHRINKING, shrink_hole, (outer, inner))
    return None


def _inflated(n: int, hole: int) -> Recipe[DifferenceMatrix] | None:
    for factor in reversed(divisors(hole)[1:]):
        if (cdm := cdm_recipe(factor, 4)) and (hdm := hdm_recipe(n // factor, hole // factor)):
            return Recipe(
                matrix_name(n, 4, hole), "inflation, Proposition 6.3", inflate, (hdm, cdm)
            )
    return None


@lru_cache(maxsize=1 << 14)
def pdm_recipe(n: int) -> Recipe[ExtendiblePDM] | None:
    """An extendible PDM(n)."""
    name = pdm_name(n)
    if rule := _dinitz_stinson_rule(n):
        return Recipe(name, rule, dinitz_stinson_pdm, (n // 2,))
    if n % 2 and n >= _LEAST_FOR_REMOVAL and (cdm := cdm_recipe(n, 4)):
        return Recipe(name, TRIMMING, pdm_from_matrix, (cdm,))
    for hole in divisors(n)[1:-1]:
        if hole >= 8 and (hdm := hdm_recipe(n, hole)) and (filler := pdm_recipe(hole)):
            return Recipe(name, FILLING, fill_hole, (hdm, filler))
    if n >= _LEAST_FOR_REMOVAL:
        for hole in (2, 3, 4, 6):
            if n % hole == 0 and (hdm := hdm_recipe(n, hole)):
                return Recipe(name, REMOVING if hole == 2 else TRIMMING, pdm_from_matrix, (hdm,))
    return stored_pdm(n)
