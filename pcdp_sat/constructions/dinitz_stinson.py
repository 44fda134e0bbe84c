"""The (2p,4,1;2)-HDMs of Dinitz and Stinson, and their PDMs: Propositions 6.6 and 6.7."""

import numpy as np

from pcdp_sat.constructions.matrices import remove_columns
from pcdp_sat.constructions.recipe import require
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM
from pcdp_sat.support.arithmetic import combine, is_prime, logarithms
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InvalidDesignError

Column = tuple[tuple[int, int], tuple[int, int], tuple[int, int]]
"""Three elements of Z_p x Z_2."""


def _is_nonsquare(x: int, p: int) -> bool:
    return pow(x, (p - 1) // 2, p) == p - 1


def is_admissible(p: int, c: int) -> bool:
    """May c serve as the parameter of the matrix?"""
    return c % p != 0 and _is_nonsquare(c * c - 1 if p % 4 == 3 else c, p)


def base_columns(p: int, c: int) -> list[Column]:
    """The paper's displayed columns at y = 1."""
    if p % 4 == 3:
        return [
            ((1, 0), (c, 1), (c + 1, 1)),
            ((1, 1), (-c, 1), (1 - c, 0)),
            ((-1, 0), (-c, 0), (-c - 1, 0)),
            ((-1, 1), (c, 0), (c - 1, 1)),
        ]
    return [
        ((1, 1), (c, 1), (1 + c, 0)),
        ((c, 0), (1, 1), (1 + c, 1)),
        ((c * c, 0), (c, 0), (c * (1 + c), 0)),
        ((c, 1), (c * c, 0), (c * (1 + c), 1)),
    ]


def develop(p: int, columns: list[Column], multipliers: Ints) -> Ints:
    """Every column times every multiplier, as a matrix over Z_2p."""
    residues, parities = np.array(columns).T % p
    entries = combine(residues[:, :, None] * multipliers, p, parities[:, :, None], 2)
    return entries.reshape(3, -1)


def dinitz_stinson_hdm(p: int, c: int | None = None) -> DifferenceMatrix:
    """Build the holey difference matrix of Dinitz and Stinson, of order 2p.

    A homogeneous (2p,3,1;2)-HDM, or holey difference matrix, has 3 rows and 2p - 2 columns over
    Z_2p. Each row, and the difference of any two rows, holds every element but 0 and p once. With a
    row of zeros added, it is a (2p,4,1;2)-HDM. The columns are the multiples of four base columns
    over Z_p x Z_2, which depend on c.

    Args:
        p: A prime, at least 5.
        c: A non-zero residue modulo p. For p = 3 mod 4, c^2 - 1 must be a non-square. For
            p = 1 mod 4, c must be one. The default is the least such c.

    Returns:
        A homogeneous (2p,3,1;2)-HDM.

    Raises:
        InputError: If p is not a prime of at least 5, or c does not meet its condition.

    Examples:
        >>> from pcdp_sat.constructions import dinitz_stinson_hdm
        >>> dinitz_stinson_hdm(7)
        <homogeneous (14,3,1;2)-HDM>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, proofs of Propositions 6.6 and 6.7.
        J. H. Dinitz and D. R. Stinson, "MOLS with holes", Discrete Math. 44 (1983), 145-154.
    """
    require(is_prime(p) and p >= 5, "a prime p >= 5")
    if c is None:
        c = next(c for c in range(2, p) if is_admissible(p, c))
    require(is_admissible(p, c), "c^2 - 1 (for p = 3 mod 4) or c (for p = 1 mod 4) a non-square")
    parity = 1 if p % 4 == 3 else 0  # of the logarithm: the non-squares, or the squares
    multipliers = 1 + np.flatnonzero(logarithms(p)[1:] % 2 == parity)
    return DifferenceMatrix(2 * p, develop(p, base_columns(p, c), multipliers), 2, True)


def dinitz_stinson_pdm(p: int, c: int | None = None) -> ExtendiblePDM:
    """Build an extendible partial difference matrix of order 2p.

    A PDM(n), or partial difference matrix, has 3 rows and n - 3 columns over Z_n, with no repeat in
    a row or in the difference of two rows. It is extendible if no difference occurs more than 3
    times inside the three triples that its rows lack.

    This one is the matrix of `dinitz_stinson_hdm`, less the two columns that the paper names, and
    with the column (p, p, p). Contrary to the paper, not every c makes it extendible.

    Args:
        p: A prime, at least 5.
        c: A non-zero residue modulo p. For p = 3 mod 4, c^2 - 1 must be a non-square. For
            p = 1 mod 4, c must be one. The default is the least such c that works. If none does,
            two other columns are removed.

    Returns:
        An extendible PDM(2p).

    Raises:
        InputError: If p is not a prime of at least 5, or c does not meet its condition.
        InvalidDesignError: If the given c leaves a PDM that is not extendible, as c = 5 does for
            p = 7.

    Examples:
        >>> from pcdp_sat.constructions import dinitz_stinson_pdm
        >>> dinitz_stinson_pdm(7)
        <extendible PDM(14)>

    References:
        Chee, Ling and Yin, arXiv:1008.1615, Propositions 6.6 and 6.7.
        J. H. Dinitz and D. R. Stinson, "MOLS with holes", Discrete Math. 44 (1983), 145-154.
    """
    if c is None:
        require(is_prime(p) and p >= 5, "a prime p >= 5")
        for candidate in range(2, p):
            if not is_admissible(p, candidate):
                continue
            try:
                return dinitz_stinson_pdm(p, candidate)
            except InvalidDesignError:
                continue
        return remove_columns(dinitz_stinson_hdm(p))
    hdm = dinitz_stinson_hdm(p, c)
    firsts = combine(np.array([1, 4]), p, 0, 2) if p % 4 == 3 else [1, 2 * p - 1]
    first, second = np.flatnonzero(np.isin(hdm.rows[0], firsts)).tolist()
    return remove_columns(hdm, (first, second))
