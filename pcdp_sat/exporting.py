"""Models for outside solvers, and the checking of what those find."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.designs.constraints import Constraints, Label
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.matrix_request import KINDS, Ingredient
from pcdp_sat.designs.records import stamp
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.designs.system import MAX_ALPHABET
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.problems.matrices import MatrixProblem
from pcdp_sat.problems.pipeline import Problem, blank_answer
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.problems.sets import SetProblem
from pcdp_sat.problems.systems import SystemProblem
from pcdp_sat.reading.solutions import read_solution
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

MODEL_FORMATS = ("dimacs", "cpsat")


def export_model(encoding: Encoding, form: str) -> str:
    if form not in MODEL_FORMATS:
        raise InputError(f"a model is written as dimacs or cpsat. Format {form} goes with --model")
    refuse_if_too_large(encoding)
    comments = [str(encoding), stamp("model")]
    if not encoding.is_complete:
        comments.append("A symmetry is prescribed, so an unsatisfiable model proves nothing.")
    if form == "dimacs":
        from pcdp_sat.encodings.cnf import to_text
    else:
        from pcdp_sat.encodings.cpsat import to_text
    return to_text(encoding.build(), comments)


@dataclass(frozen=True, repr=False)
class SolverModel:
    """A question for a SAT solver or for CP-SAT."""

    _problem: Problem[Any, Any]
    _encoding: Encoding
    _cost: int

    def text(self, format: str = "dimacs") -> str:
        """DIMACS CNF or, for "cpsat", a CpModelProto in protobuf's text format."""
        return export_model(self._encoding, format)

    def read(self, output: str) -> Any:
        """The verified answer in a solver's output. Raises `InvalidDesignError` for a false one.

        If the solver reports no solution, it returns None: only a proof can confirm that.
        """
        if (true_variables := read_solution(output)) is None:
            return None
        design = self._problem.verified(self._encoding.decode(true_variables))
        if isinstance(design, Design):
            design.check_index(self._cost)
        if self._problem.cost(design) > self._cost:
            raise InvalidDesignError(f"the model gives a {design}, which is no {self._encoding}")
        return blank_answer(self._problem, design, "an outside solver's model")

    def __repr__(self) -> str:
        return f"<model of a {self._encoding}>"


def encode(
    kind: str,
    n: int,
    m: int | None = None,
    *,
    index: int | None = None,
    count: int | None = None,
    symmetry: Symmetry | None = None,
    orbits: bool = False,
    hole: int | None = None,
    rows: int = 4,
    redundancy: int | None = None,
    **constraints: Iterable[Label] | Mapping[int, Label] | Label | None,
) -> SolverModel:
    """The model of a "pcdp", a "cdm", an "hdm", a "pdm" or a "dss", as `encodings/` specifies it.

    The arguments are those of `find`, `find_set`, `find_ingredient` or `find_system`. For a
    "dss", m is the alphabet. With `orbits`, a symmetry gets a variable for each orbit.

    >>> encode("pcdp", 4, 2, index=2).read("v 1 3 6 8 0").design.blocks
    ((0, 1), (2, 3))
    """
    problem: Problem[Any, Any]
    if kind in KINDS:
        problem, cost = MatrixProblem(Ingredient.of(kind, n, hole, rows)), 0
    elif kind == "dss":
        alphabet, cost = (
            whole_number("the alphabet", m, 2, MAX_ALPHABET),
            whole_number("the redundancy", redundancy, 0),
        )
        problem = SystemProblem(
            whole_number("n", n, 2), alphabet, whole_number("the index", index, 1)
        )
    elif kind == "pcdp":
        asked: dict[str, Any] = constraints
        request = Constraints.of(n, m, **asked, count=1 if count is None else count)
        if count is not None and symmetry:
            raise InputError("a symmetry can be prescribed for one sequence only")
        problem = SequenceProblem(request, None, symmetry) if count is None else SetProblem(request)
        least = plain_bound(n, request.m) if count is None else problem.bound()
        cost = least.value if index is None else whole_number("the index", index, 0)
    else:
        raise InputError(f"there is no model {kind!r}: choose from pcdp, {', '.join(KINDS)}, dss")
    encoding = problem.encoding(cost)
    if orbits:
        if not (isinstance(problem, SequenceProblem) and symmetry):
            raise InputError("a model on orbits needs a symmetry")
        encoding = problem.orbit_encoding(cost)
    refuse_if_too_large(encoding)
    return SolverModel(problem, encoding, cost)
