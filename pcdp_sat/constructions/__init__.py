"""Every construction, callable by itself. Each returns a verified object.

Numbers such as "Proposition 6.2" refer to Chee, Ling and Yin, arXiv:1008.1615.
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
from pcdp_sat.constructions.surveys import optimal_plans, plans

__all__ = [
    "affine_classes",
    "alternating_legendre",
    "binary_product",
    "cosets",
    "cosets_with_lines",
    "ding_helleseth_martinsen",
    "dinitz_stinson_hdm",
    "dinitz_stinson_pdm",
    "field_product",
    "fill_hole",
    "fill_point",
    "inflate",
    "kumar",
    "legendre",
    "lempel_cohn_eastman",
    "linear_cdm",
    "m_sequence",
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
    "rotational",
    "shrink_hole",
    "sidelnikov",
    "split",
    "two_primes",
]
