"""Longer designs of the same index, from shorter ones.

Each of these families has `plans(base, w, bases)`: what it makes of one base, at w times its
length. `bases` gives the designs of any other length.
"""

from collections.abc import Callable, Iterator

from pcdp_sat.constructions.families.cyclic_matrices import pcdp_product, product_sequence
from pcdp_sat.constructions.ingredient_recipes import cdm_recipe
from pcdp_sat.constructions.products import times_field
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import compact, split_blocks
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix
from pcdp_sat.support.arithmetic import is_prime_power

Bases = Callable[[int], list[Plan]]


def fill_point(design: Design, cdm: DifferenceMatrix, filler: Design) -> Design:
    """Lengthen a design as `pcdp_product` does, with fewer blocks.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks. A homogeneous (w,k,1)-CDM, or
    cyclic difference matrix, has k rows and w columns over Z_w. Each row, and the difference of any
    two rows, holds every element once.

    The product with a CDM of order w makes w copies of each block. The copies of a block of one
    point are a coset of the subgroup of order w, and no block holds a difference in that subgroup.
    So a design on w points can take their place. The first block of one point is used.

    Args:
        design: An (n, m, L)-PCDP with a block of one point.
        cdm: A homogeneous CDM of order w, with at least as many rows as the largest block of
            `design` has points. One that is not homogeneous needs one more row.
        filler: A (w, m', L')-PCDP.

    Returns:
        An (nw, (m - 1)w + m', max(L, L'))-PCDP.

    Raises:
        InputError: If `design` has no block of one point, the length of `filler` is not w, or the
            matrix has a hole or too few rows.

    Examples:
        >>> from pcdp_sat.constructions import cosets, fill_point, linear_cdm
        >>> fill_point(cosets(7, 3), linear_cdm(7, 3), cosets(7, 3))
        <(49, [1^1 3^16], 2)-PCDP>
    """
    require(
        1 in design.sizes and filler.n == cdm.n,
        "a block of one point, and a filler as long as the CDM",
    )
    sequence = product_sequence(design, cdm)
    (point,) = design.blocks[design.sizes.index(1)]
    sequence[point :: design.n] = design.m * cdm.n + filler.array
    return Design(compact(sequence))


def field_product(design: Design, q: int) -> Design:
    """Lengthen a design q - 1 times with GF(q), without raising its index.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Number the points of each block by distinct elements of GF(q), and let a be a primitive element.
    If x is point i of block b, then x + nu goes in block (b, a^u + i), for 0 <= u < q - 1. If that
    leaves a block empty, the largest blocks are split until there are mq.

    Args:
        design: An (n, m, L)-PCDP.
        q: A prime power, at least the size of the largest block, with mq <= n(q - 1).

    Returns:
        An (n(q - 1), mq, L)-PCDP.

    Raises:
        InputError: If q does not meet its conditions.

    Examples:
        >>> from pcdp_sat.constructions import cosets, field_product
        >>> field_product(cosets(7, 3), 3)
        <(14, [1^4 2^5], 2)-PCDP>
    """
    require(design.m * q <= design.n * (q - 1), "as many points as blocks")
    return Design(split_blocks(times_field(design.array[None], q)[0], design.m * q))


def product_plans(base: Plan, w: int, bases: Bases) -> Iterator[Plan]:
    if w % 2 and 1 < base.m < base.n and (cdm := cdm_recipe(w, base.largest + 1)):
        parameters = base.n * w, base.m * w, base.index
        rule = "product, Proposition 6.4"
        yield Plan.of(
            parameters, base.largest, rule, pcdp_product, base.recipe, cdm, sizes=base.sizes
        )


def filling_plans(base: Plan, w: int, bases: Bases) -> Iterator[Plan]:
    if w % 2 and 1 in base.sizes and base.m < base.n and (cdm := cdm_recipe(w, base.largest + 1)):
        for filler in bases(w):
            if filler.index > base.index or filler.m >= w:
                continue
            parameters = base.n * w, (base.m - 1) * w + filler.m, base.index
            largest = max(base.largest, filler.largest)
            rule = "product, with a design on one point"
            yield Plan.of(
                parameters,
                largest,
                rule,
                fill_point,
                base.recipe,
                cdm,
                filler.recipe,
                sizes=filler.sizes,
            )


def field_plans(base: Plan, w: int, bases: Bases) -> Iterator[Plan]:
    q = w + 1
    if base.m < base.n and base.largest <= q and base.m * q <= base.n * w and is_prime_power(q):
        parameters = base.n * w, base.m * q, base.index
        rule = f"product with GF({q})"
        yield Plan.of(parameters, base.largest, rule, field_product, base.recipe, q)
