"""The (3m, [3^m], 3)-PCDPs of section 6 of the paper, and a formula for m = 4q."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.ingredient_recipes import hdm_recipe, pdm_recipe
from pcdp_sat.constructions.matrices import three_rows
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import sequence_of
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.shipped.ingredients import paper_examples
from pcdp_sat.support.arithmetic import combine
from pcdp_sat.support.arrays import Ints

_ROW = np.arange(3)


def _design(*blocks: Ints) -> Design:
    return Design(sequence_of(np.vstack(blocks)))


def progression_triples(q: int) -> Design:
    """Twelve arithmetic progressions give a design with m = 4q, for every q.

    >>> progression_triples(2)
    <(24, [3^8], 3)-PCDP>
    """
    require(q >= 1, "q >= 1")
    i = np.arange(q)
    return _design(
        np.column_stack([10 * q + 2 * i, q + i, 7 * q - 1 - i]),
        np.column_stack([3 * q + i, 6 * q - 1 - 2 * i, 3 * q - 1 - i]),
        np.column_stack([8 * q + i, 4 * q + 2 * i, 10 * q - 1 - i]),
        np.column_stack([12 * q - 1 - 2 * i, i, 8 * q - 1 - i]),
    )


def pcdp_from_pdm(pdm: ExtendiblePDM) -> Design:
    """Proposition 6.1: a block for each column, and one for what each row lacks."""
    return _design(3 * pdm.rows.T + 2 - _ROW, 3 * pdm.missing + 2 - _ROW[:, None])


def pcdp_from_hole_4(hdm: DifferenceMatrix) -> Design:
    """Proposition 6.10: the columns in Z_m x Z_3, and four blocks in the hole."""
    require(hdm.n % 3, "an order that 3 does not divide")
    filler = np.array(paper_examples()["Proposition 6.10"]["blocks"])
    return _design(combine(three_rows(hdm, 4).T, hdm.n, _ROW, 3), filler * (hdm.n // 4))


def pcdp_from_hole_6(hdm: DifferenceMatrix) -> Design:
    """Proposition 6.5, with the repaired six blocks in the hole."""
    filler = np.array(paper_examples()["Proposition 6.5"]["repaired"]) @ [hdm.n // 2, 1]
    return _design(3 * three_rows(hdm, 6).T + _ROW, filler)


def formula_plans(n: int) -> Iterator[Plan]:
    if n % 12 == 0:
        rule = "twelve arithmetic progressions"
        yield Plan.of((n, n // 3, 3), 3, rule, progression_triples, n // 12)


def plans(n: int) -> Iterator[Plan]:
    if n % 3:
        return
    m = n // 3
    parameters = n, m, 3
    if m in (3, 9):
        example = paper_examples()[f"Lemma 6.1, m = {m}"]
        rule = "Lemma 6.1, repaired" if "repaired" in example else "Lemma 6.1"
        blocks = example.get("repaired", example["blocks"])
        yield Plan.of(parameters, 3, rule, Design.from_blocks, blocks)
    if m % 4 == 0 and m % 3 and (hdm := hdm_recipe(m, 4)):
        yield Plan.of(parameters, 3, "a hole of order 4, Proposition 6.10", pcdp_from_hole_4, hdm)
    if m % 6 == 0 and (hdm := hdm_recipe(m, 6)):
        rule = "a hole of order 6, Proposition 6.5, repaired"
        yield Plan.of(parameters, 3, rule, pcdp_from_hole_6, hdm)
    if pdm := pdm_recipe(m):
        yield Plan.of(parameters, 3, "columns as blocks, Proposition 6.1", pcdp_from_pdm, pdm)
