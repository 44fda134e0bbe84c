"""Optimal partitioned cyclic difference packings, hop tables and comma-free codes.

>>> from pcdp_sat import find, verify
>>> answer = find(240, 40)
>>> answer.status, answer.index
(<Status.OPTIMAL: 'optimal'>, 6)
>>> verify(answer.design.sequence, index=6).valid
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

# Each module is loaded on first use, so that a quick command starts quickly.
_EXPORTS = {
    "atlas.audit": "check_atlas",
    "atlas.loading": "load_cells",
    "atlas.solving": "solve_grid",
    "atlas.merging": "merge_stores",
    "bounds.redundancy": "levenshtein_bound",
    "crosscheck": "cross_check",
    "designs.answer": "Answer Bound SetAnswer Status",
    "designs.derivation": "Derivation",
    "designs.design": "Design",
    "designs.ingredients": (
        "AlmostDifferenceSet DifferenceMatrix ExtendiblePDM PartialDifferenceMatrix"
    ),
    "designs.matrix_request": "IngredientAnswer",
    "designs.sequence_set": "SequenceSet",
    "designs.symmetry": "Symmetry",
    "designs.system": "DifferenceSystem SystemAnswer",
    "designs.table": "Table",
    "problems.enumeration": "enumerate_designs",
    "improving.improvement": "improve",
    "problems.matrices": "find_ingredient",
    "problems.sequences": "find",
    "problems.sets": "find_set",
    "problems.systems": "find_system",
    "reading.loading": "load load_all",
    "support.errors": "InputError InvalidDesignError RunError",
    "exporting": "encode",
    "proofs.certificates": "check_proof prove",
    "claims.reports": "Report",
    "claims.verify": "cross_correlation verify",
    "writing.saving": "save",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}

if TYPE_CHECKING:
    from pcdp_sat.atlas.audit import check_atlas as check_atlas
    from pcdp_sat.atlas.loading import load_cells as load_cells
    from pcdp_sat.atlas.merging import merge_stores as merge_stores
    from pcdp_sat.atlas.solving import solve_grid as solve_grid
    from pcdp_sat.bounds.redundancy import levenshtein_bound as levenshtein_bound
    from pcdp_sat.claims.reports import Report as Report
    from pcdp_sat.claims.verify import cross_correlation as cross_correlation
    from pcdp_sat.claims.verify import verify as verify
    from pcdp_sat.crosscheck import cross_check as cross_check
    from pcdp_sat.designs.answer import Answer as Answer
    from pcdp_sat.designs.answer import Bound as Bound
    from pcdp_sat.designs.answer import SetAnswer as SetAnswer
    from pcdp_sat.designs.answer import Status as Status
    from pcdp_sat.designs.derivation import Derivation as Derivation
    from pcdp_sat.designs.design import Design as Design
    from pcdp_sat.designs.ingredients import AlmostDifferenceSet as AlmostDifferenceSet
    from pcdp_sat.designs.ingredients import DifferenceMatrix as DifferenceMatrix
    from pcdp_sat.designs.ingredients import ExtendiblePDM as ExtendiblePDM
    from pcdp_sat.designs.ingredients import PartialDifferenceMatrix as PartialDifferenceMatrix
    from pcdp_sat.designs.matrix_request import IngredientAnswer as IngredientAnswer
    from pcdp_sat.designs.sequence_set import SequenceSet as SequenceSet
    from pcdp_sat.designs.symmetry import Symmetry as Symmetry
    from pcdp_sat.designs.system import DifferenceSystem as DifferenceSystem
    from pcdp_sat.designs.system import SystemAnswer as SystemAnswer
    from pcdp_sat.designs.table import Table as Table
    from pcdp_sat.exporting import encode as encode
    from pcdp_sat.improving.improvement import improve as improve
    from pcdp_sat.problems.enumeration import enumerate_designs as enumerate_designs
    from pcdp_sat.problems.matrices import find_ingredient as find_ingredient
    from pcdp_sat.problems.sequences import find as find
    from pcdp_sat.problems.sets import find_set as find_set
    from pcdp_sat.problems.systems import find_system as find_system
    from pcdp_sat.proofs.certificates import check_proof as check_proof
    from pcdp_sat.proofs.certificates import prove as prove
    from pcdp_sat.reading.loading import load as load
    from pcdp_sat.reading.loading import load_all as load_all
    from pcdp_sat.support.errors import InputError as InputError
    from pcdp_sat.support.errors import InvalidDesignError as InvalidDesignError
    from pcdp_sat.support.errors import RunError as RunError
    from pcdp_sat.writing.saving import save as save
else:
    __all__ = sorted(_HOMES)

    def __dir__() -> list[str]:
        return [*__all__, "constructions"]

    def __getattr__(name: str) -> object:
        if name == "constructions":
            return import_module(f"{__name__}.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
