"""Designs from the affine geometry of a finite field."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.constructions.fields import Field, subfields
from pcdp_sat.constructions.recipe import Plan, require
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.design import Design
from pcdp_sat.support.arithmetic import divisors, is_prime_power


def recurrence_logarithms(q: int, d: int, zeros_apart: bool = False) -> Design:
    """Build a design on d(q + 1) points from a second-order recurrence over GF(q).

    Let g be a primitive element, u_0 = 0, u_1 = 1 and u_(t+2) = c u_(t+1) - g u_t. The constant c
    is chosen so that u_t = 0 only where q + 1 divides t. Any other point t goes in block
    log(u_t) mod d, with logarithms to the base g.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        q: A prime power.
        d: A divisor of q - 1, at least 2.
        zeros_apart: Whether the d points with u_t = 0 form a block of their own. Otherwise they
            join block 0.

    Returns:
        A (d(q + 1), d, q + 1)-PCDP, with one block of q + d points and the others of q. With
        `zeros_apart`, a (d(q + 1), d + 1, q - 1)-PCDP, with one block of d points and the others of
        q.

    Raises:
        InputError: If q is not a prime power, or d is below 2 or does not divide q - 1.

    Examples:
        >>> from pcdp_sat.constructions import recurrence_logarithms
        >>> recurrence_logarithms(43, 3)
        <(132, [43^2 46^1], 44)-PCDP>
        >>> recurrence_logarithms(7, 3, zeros_apart=True)
        <(24, [3^1 7^3], 6)-PCDP>
    """
    require(is_prime_power(q) and d >= 2 and (q - 1) % d == 0, "a prime power q = 1 mod d, d >= 2")
    symbols = (Field(q).recurrence_logarithms() + np.arange(d)[:, None]) % d
    symbols[:, 0] = d if zeros_apart else 0
    return Design(symbols.ravel())


def affine_classes(q: int, r: int, t: int, f: int) -> Design:
    """Build a design on q^r - 1 points from the orbits of an affine group on GF(q^r).

    Let V be a subspace of dimension t over GF(q). The group consists of the maps x -> hx + v, with
    h^f = 1 and v in V. Take a primitive element g, and an element a outside V. Points i and j share
    a block if g^i + a and g^j + a lie in one orbit.

    An (n, m, L)-PCDP, or partitioned cyclic difference packing, is a partition of Z_n into m blocks
    in which no difference occurs more than L times inside blocks.

    Args:
        q: A prime power.
        r: The degree of the field over GF(q).
        t: The dimension of V, with 0 <= t < r.
        f: A positive divisor of q - 1. For t = 0 it must be at least 2, or there would be more
            blocks than points.

    Returns:
        A (q^r - 1, (q^(r-t) - 1)/f + 1, f q^t - 1)-PCDP. One block has q^t points, one has
        f q^t - 1, and the others have f q^t.

    Raises:
        InputError: If q, t or f does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import affine_classes
        >>> affine_classes(7, 3, 1, 3)
        <(342, [7^1 20^1 21^15], 20)-PCDP>
    """
    require(
        is_prime_power(q) and 0 <= t < r and f >= 1 and (q - 1) % f == 0,
        "a prime power q = 1 mod f, and t < r",
    )
    require(t > 0 or f > 1, "f >= 2 for t = 0")
    field = Field(q**r)
    classes = field.affine_classes(q, r - t, f)
    sequence = classes[field.add(field.powers, int(np.argmax(classes > 0)))]
    return Design(split_blocks(sequence, int(classes.max()) + 1))


def recurrence_plans(n: int) -> Iterator[Plan]:
    for d in divisors(n)[1:]:
        q = n // d - 1
        if q > d and (q - 1) % d == 0 and is_prime_power(q):
            rule = f"logarithms of a recurrence over GF({q})"
            yield Plan.of((n, d, q + 1), q + d, rule, recurrence_logarithms, q, d)
            if q == 2 * d + 1:
                yield Plan.of(
                    (n, d + 1, q - 1), q, rule, recurrence_logarithms, q, d, True, sizes=[d]
                )


def class_plans(n: int) -> Iterator[Plan]:
    for q, r in subfields(n + 1):
        rule = f"affine classes of GF({q}^{r})"
        for t in range(1, r):
            for f in divisors(q - 1)[1:]:
                parameters = n, (q ** (r - t) - 1) // f + 1, f * q**t - 1
                yield Plan.of(parameters, f * q**t, rule, affine_classes, q, r, t, f, sizes=[q**t])
