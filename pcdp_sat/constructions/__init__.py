"""Algebraic constructions of designs, and of the matrices and sets that they are made from.

Each construction can be called by itself, and returns an object that the verifier has checked.
`plan` and `plans` choose among them for a given length and number of blocks.

Terms:
    Z_n, GF(q): The integers modulo n, and the field with q elements.
    PCDP: A partitioned cyclic difference packing, or design for short. An (n, m, L)-PCDP is a
        partition of Z_n into m blocks in which no difference occurs more than L times inside
        blocks. Differences are x - y for the ordered pairs of distinct points in a block.
    Index: The least such L. A design is optimal if none with the same n and m has a lower index. A
        `Design` prints its block sizes and its index: (25, [4^5 5^1], 4) has five blocks of 4
        points and one of 5.
    Sequence: The block of each point, in order. It is a frequency-hopping sequence of length n on m
        channels, whose greatest Hamming autocorrelation at a non-zero shift is the index.
    CDM: A cyclic difference matrix. An (n,k,1)-CDM has k rows and n columns over Z_n, and any two
        rows differ by every element once.
    HDM: A holey difference matrix. An (n,k,1;w)-HDM has k rows and n - w columns, and any two rows
        differ once by every element outside the hole, the subgroup of order w.
    Homogeneous: Said of a CDM or an HDM that stays one when a row of zeros is added. Subtracting
        the first row of any CDM or HDM from its other rows gives a homogeneous one.
    PDM: A partial difference matrix. A PDM(n) has 3 rows and n - 3 columns over Z_n, with no repeat
        in a row or in the difference of two rows. It is extendible if no difference occurs more
        than 3 times inside the three triples that its rows lack.
    ADS: An almost difference set. An (n, k, lambda; t)-ADS is a set of k points of Z_n in which t
        non-zero differences occur lambda times, and the others lambda + 1 times.

A construction raises `InputError` if its arguments do not meet its conditions, or if the design
would have more than 16,777,216 points.

"The paper", and numbers such as "Proposition 6.2", refer to Y. M. Chee, A. C. H. Ling and J. Yin,
"Optimal Partitioned Cyclic Difference Packings for Frequency Hopping and Code Synchronization",
arXiv:1008.1615.

Examples:
    >>> from pcdp_sat.constructions import linear_cdm, pcdp_from_cdm
    >>> pcdp_from_cdm(linear_cdm(7, 3))
    <(21, [3^7], 3)-PCDP>
"""

from pcdp_sat.constructions.dinitz_stinson import dinitz_stinson_hdm, dinitz_stinson_pdm
from pcdp_sat.constructions.families.affine import affine_classes, recurrence_logarithms
from pcdp_sat.constructions.families.almost_difference_sets import (
    ding_helleseth_martinsen,
    lempel_cohn_eastman,
    pcdp_from_ads,
)
from pcdp_sat.constructions.families.binary import (
    alternating_legendre,
    binary_product,
    legendre,
    quadruple,
    two_primes,
)
from pcdp_sat.constructions.families.cyclic_matrices import (
    pcdp_from_cdm,
    pcdp_product,
    prime_power_pcdp,
)
from pcdp_sat.constructions.families.cyclotomic import (
    cosets,
    cosets_with_lines,
    moore,
    paired_classes,
    paired_cosets,
)
from pcdp_sat.constructions.families.kumar import kumar
from pcdp_sat.constructions.families.m_sequences import m_sequence
from pcdp_sat.constructions.families.multiples import field_product, fill_point
from pcdp_sat.constructions.families.rotational import rotational
from pcdp_sat.constructions.families.sidelnikov import sidelnikov
from pcdp_sat.constructions.families.small import nested_pairs
from pcdp_sat.constructions.families.triples import (
    pcdp_from_hole_4,
    pcdp_from_hole_6,
    pcdp_from_pdm,
    progression_triples,
)
from pcdp_sat.constructions.matrices import (
    fill_hole,
    inflate,
    linear_cdm,
    pdm_from_matrix,
    remove_columns,
    shrink_hole,
)
from pcdp_sat.constructions.planner import plan, split
from pcdp_sat.constructions.sets.circles import circle, mds
from pcdp_sat.constructions.sets.cuts import cut
from pcdp_sat.constructions.sets.interleaving import interleave
from pcdp_sat.constructions.sets.modular import residues
from pcdp_sat.constructions.surveys import optimal_plans, plans

__all__ = [
    "affine_classes",
    "alternating_legendre",
    "binary_product",
    "circle",
    "cosets",
    "cosets_with_lines",
    "cut",
    "ding_helleseth_martinsen",
    "dinitz_stinson_hdm",
    "dinitz_stinson_pdm",
    "field_product",
    "fill_hole",
    "fill_point",
    "inflate",
    "interleave",
    "kumar",
    "legendre",
    "lempel_cohn_eastman",
    "linear_cdm",
    "m_sequence",
    "mds",
    "moore",
    "nested_pairs",
    "optimal_plans",
    "paired_classes",
    "paired_cosets",
    "pcdp_from_ads",
    "pcdp_from_cdm",
    "pcdp_from_hole_4",
    "pcdp_from_hole_6",
    "pcdp_from_pdm",
    "pcdp_product",
    "pdm_from_matrix",
    "plan",
    "plans",
    "prime_power_pcdp",
    "progression_triples",
    "quadruple",
    "recurrence_logarithms",
    "remove_columns",
    "residues",
    "rotational",
    "shrink_hole",
    "sidelnikov",
    "split",
    "two_primes",
]
