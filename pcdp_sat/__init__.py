"""Optimal partitioned cyclic difference packings, hop tables and comma-free codes.

>>> answer = find(240, 40)
>>> answer.status, answer.index
(<Status.OPTIMAL: 'optimal'>, 6)
>>> verify(answer.design.sequence, index=6).valid
True
"""

from pcdp_sat.applications.hops import cross_correlation
from pcdp_sat.applications.improvement import improve
from pcdp_sat.applications.report import Report, verify
from pcdp_sat.applications.synchronization import SystemAnswer, find_system
from pcdp_sat.bounds.redundancy import levenshtein_bound
from pcdp_sat.designs.answer import Answer, Bound, Status
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import (
    AlmostDifferenceSet,
    DifferenceMatrix,
    ExtendiblePDM,
    PartialDifferenceMatrix,
)
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.errors import InputError, InvalidDesignError
from pcdp_sat.finder import find
from pcdp_sat.ingredients.finder import find_ingredient
from pcdp_sat.ingredients.request import IngredientAnswer

__all__ = [
    "AlmostDifferenceSet",
    "Answer",
    "Bound",
    "Derivation",
    "Design",
    "DifferenceMatrix",
    "DifferenceSystem",
    "ExtendiblePDM",
    "IngredientAnswer",
    "InputError",
    "InvalidDesignError",
    "PartialDifferenceMatrix",
    "Report",
    "Status",
    "Symmetry",
    "SystemAnswer",
    "cross_correlation",
    "find",
    "find_ingredient",
    "find_system",
    "improve",
    "levenshtein_bound",
    "verify",
]
