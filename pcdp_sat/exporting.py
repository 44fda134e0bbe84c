"""Models for outside solvers, and the checking of what those find."""

from dataclasses import dataclass
from typing import Any, Unpack

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.matrix_request import KINDS, Ingredient
from pcdp_sat.designs.options import keywords_in_use, resolved, takes_radio_options
from pcdp_sat.designs.records import stamp
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.designs.system import MAX_ALPHABET
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.matrices import MatrixProblem
from pcdp_sat.problems.measured import MeasuredProblem, PosedProblem
from pcdp_sat.problems.pipeline import Problem, blank_answer
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.problems.sets import SetProblem
from pcdp_sat.problems.systems import SystemProblem
from pcdp_sat.reading.solutions import read_solution
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

MODEL_FORMATS = ("dimacs", "cpsat")


def export_model(encoding: Encoding, form: str) -> str:
    if form not in MODEL_FORMATS:
        raise InputError(f"a model is written as dimacs or cpsat. Format {form} goes with --model")
    refuse_if_too_large(encoding)
    comments = [str(encoding), stamp("model")]
    if not encoding.is_complete:
        comments.append("A symmetry is prescribed, so an unsatisfiable model proves nothing.")
    if form == "dimacs":  # each of these loads its solver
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
        if isinstance(self._problem, SequenceProblem):
            design.check_index(self._cost)
        if self._problem.cost(design) > self._cost:
            raise InvalidDesignError(f"the model gives a {design}, which is no {self._encoding}")
        return blank_answer(self._problem, design, "an outside solver's model")

    def __repr__(self) -> str:
        return f"<model of a {self._encoding}>"


@takes_radio_options
def encode(
    kind: str,
    n: int,
    m: int | None = None,
    *,
    index: int | None = None,
    collisions: int | None = None,
    count: int | None = None,
    symmetry: Symmetry | None = None,
    orbits: bool = False,
    hole: int | None = None,
    rows: int | None = None,
    redundancy: int | None = None,
    **options: Unpack[RadioOptions],
) -> SolverModel:
    """Pose the question whether a design exists, as a model for a SAT solver or for CP-SAT.

    The pages in `encodings/` specify the variables and the clauses.

    Args:
        kind: "pcdp" for a hop sequence or a set; "cdm", "hdm" or "pdm" for a cyclic, holey or
            extendible partial difference matrix; "dss" for a difference system of sets.
        n: The length, which is the order of the group Z_n.
        m: The number of channels of a "pcdp", or the size of the alphabet of a "dss".
        index: For a "pcdp", the highest index allowed, which is by default the counting bound.
            For a "dss", the comma-free index to reach.
        collisions: For a "pcdp", the most allowed, as `zone`, `neighbours` and `window` count
            them. With any of those, the default is their bound, and the index is free unless it is
            given.
        count: Ask for a set of so many sequences.
        symmetry: Ask for one sequence that has it. An unsatisfiable model then proves nothing.
        orbits: Give each orbit of the symmetry a variable, and not each point.
        hole: The order of the subgroup that an "hdm" leaves out.
        rows: The rows of a "cdm" or an "hdm", with the zero row. The default is 4.
        redundancy: The most fixed symbols that a "dss" may have.
        $radio_options

    Returns:
        A model. Its `text("dimacs")` or `text("cpsat")` is the file for the solver. Its
        `read(output)` verifies what the solver printed, and returns that as an answer.

    Raises:
        InputError: If the arguments make no sense, or the model would be too large.

    Examples:
        >>> from pcdp_sat import encode
        >>> model = encode("pcdp", 4, 2, index=2)
        >>> "p cnf" in model.text()
        True
        >>> model.read("v 1 3 6 8 0").design.blocks
        ((0, 1), (2, 3))
    """
    if kind != "pcdp" and (keywords_in_use(resolved(options)) or collisions is not None):
        raise InputError(f"the radio options are for a pcdp, and not for a {kind}")
    problem: Problem[Any, Any]
    if kind in KINDS:
        problem, cost = MatrixProblem(Ingredient.of(kind, n, hole, rows)), 0
    elif kind == "dss":
        alphabet = whole_number("the alphabet", m, 2, MAX_ALPHABET)
        cost = whole_number("the redundancy", redundancy, 0)
        problem = SystemProblem(
            whole_number("n", n, 2), alphabet, whole_number("the index", index, 1)
        )
    elif kind == "pcdp":
        request = Request.of(n, m, options, count)
        problem, cost = _table_question(request, index, collisions, symmetry)
    else:
        raise InputError(f"there is no model {kind!r}: choose from pcdp, {', '.join(KINDS)}, dss")
    encoding = problem.encoding(cost)
    if orbits:
        if not (isinstance(problem, SequenceProblem) and symmetry):
            raise InputError("a model on orbits needs a symmetry")
        encoding = problem.orbit_encoding(cost)
    refuse_if_too_large(encoding)
    return SolverModel(problem, encoding, cost)


def _table_question(
    request: Request, index: int | None, collisions: int | None, symmetry: Symmetry | None
) -> tuple[PosedProblem, int]:
    """The problem, and the cost that its model is to allow."""
    if request.is_set and symmetry:
        raise InputError("a symmetry can be prescribed for one sequence only")
    if request.measure or collisions is not None:
        if symmetry:
            raise InputError("a model of collisions takes no symmetry")
        problem = MeasuredProblem(table_problem(request, index))
        if collisions is None:
            return problem, problem.bound(use_stored=False).value
        return problem, whole_number("the collisions", collisions, 0)
    if index is not None:
        index = whole_number("the index", index, 0)
    if request.is_set:
        least = best_bound(request, use_atlas=False)
        return SetProblem(request), least.value if index is None else index
    least = plain_bound(request.n, request.m)
    return SequenceProblem(request, symmetry=symmetry), least.value if index is None else index
