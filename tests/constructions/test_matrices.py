import oracles
import pytest

from pcdp_sat.constructions.ingredient_recipes import (
    cdm_recipe,
    hdm_recipe,
    pdm_recipe,
    stored_matrix,
    stored_pdm,
)

PDM_ORDERS = [8, 12, 16, 18, 24, 32, 36, 48, 54, 64, 72, 96, 108, 128, 144, 162, 192, 256, 288, 384]


def rows_of(recipe):
    return recipe.build().with_zero_row().rows.tolist()


@pytest.mark.parametrize("n", [n for n in range(5, 64, 2) if n != 9])
def test_stored_cdms(n):
    assert oracles.is_difference_matrix(rows_of(stored_matrix(n)), n)


@pytest.mark.parametrize("n", range(8, 65, 2))
def test_stored_hdms_are_those_of_the_theorem(n):
    hole = {20: 4, 28: 4, 44: 4, 52: 4, 30: 6, 42: 6}.get(n, 2)
    assert oracles.is_difference_matrix(rows_of(stored_matrix(n, hole)), n, hole)


@pytest.mark.parametrize("n", PDM_ORDERS)
def test_stored_pdms(n):
    assert oracles.is_extendible_pdm(stored_pdm(n).build().rows.tolist(), n)


@pytest.mark.parametrize("n", range(3, 260))
def test_every_recipe_gives_its_matrix(n):
    holes = [hole for hole in range(1, n + 1) if n % hole == 0]
    for hole, recipe in [(0, cdm_recipe(n, 4)), *((hole, hdm_recipe(n, hole)) for hole in holes)]:
        if recipe:
            assert len(rows_of(recipe)) == 4
            assert oracles.is_difference_matrix(rows_of(recipe), n, hole)
    if recipe := pdm_recipe(n):
        assert oracles.is_extendible_pdm(recipe.build().rows.tolist(), n)
