"""What the problems of one sequence and of a set share."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Bound, IndexAnswer
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request, Scope
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.encodings.model import MAX_SIZE, Encoding
from pcdp_sat.engines import scopes
from pcdp_sat.engines.fitting.engine import Family, Fit
from pcdp_sat.engines.fitting.starts import Starts, starts_for
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.pipeline import Problem
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.arithmetic import poisson_peak
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import TIMED_OUT
from pcdp_sat.support.effort import SOLVER_NAMES, Effort
from pcdp_sat.support.errors import InputError, whole_number

if TYPE_CHECKING:
    from pcdp_sat.problems.measured import PosedProblem

TableDesign = TypeVar("TableDesign", Design, SequenceSet)
TableAnswer = TypeVar("TableAnswer", bound=IndexAnswer[Any])


@dataclass(frozen=True)
class TableProblem(Problem[TableDesign, TableAnswer], Generic[TableDesign, TableAnswer]):
    request: Request
    index: int | None = None
    family: str | None = None
    start: Recipe[TableDesign] | None = None
    use_atlas: bool = True
    known_bound: Bound | None = field(default=None, kw_only=True)
    shuffle: Callable[[TableDesign], TableDesign] | None = field(default=None, kw_only=True)
    """It gives an equivalent table, which takes the place of each one before that is measured."""
    fits: list[Fit] = field(default_factory=list, compare=False, init=False)
    """What was made of the constructions, for a search to start from."""

    search_scope: ClassVar[Scope]

    def __post_init__(self) -> None:
        if self.index is not None:
            whole_number("the index", self.index, 0)

    @property
    def worst(self) -> int:
        return self.request.n

    @property
    def wanted(self) -> int | None:
        return self.index

    def by_measure(self, collisions: int | None) -> "PosedProblem":
        """The problem itself, unless a measure or a limit on the collisions is asked for."""
        if not self.request.measure and collisions is None:
            return self
        from pcdp_sat.problems.measured import MeasuredProblem  # it loads plans and a model

        return MeasuredProblem(self, collisions)

    def admit(self, proposal: Ints | TableDesign) -> TableDesign | None:
        design = self.checked(proposal)
        return self.shuffle(design) if design and self.shuffle else design

    @abstractmethod
    def checked(self, proposal: Ints | TableDesign) -> TableDesign | None:
        """Make a design of a proposal, or return None if it breaks a constraint."""

    def cost(self, design: TableDesign) -> int:
        return design.index

    def bound(self, use_stored: bool = True) -> Bound:
        best = best_bound(self.request, self.use_atlas and use_stored)
        return max(self.known_bound or best, best, key=lambda bound: bound.value)

    def given(self) -> list[Recipe[TableDesign]]:
        return [self.start] if self.start else []

    def encoding(self, cost: int) -> Encoding:
        scopes.MODELS.require(self.request, "a model for a solver")
        return self.plain_encoding(cost)

    @abstractmethod
    def plain_encoding(self, cost: int) -> Encoding: ...

    def engines(self, standing: Standing[TableDesign], method: str) -> list[Engine]:
        if method in SOLVER_NAMES:
            return [self.solver(standing, method, alone=True)]
        if self.search_scope.covers(self.request):
            return self.searches(standing, is_auto=method == "auto")
        if method == "auto" and self.has_model_within(MAX_SIZE, standing.goal):
            return [self.solver(standing, backend) for backend in SOLVER_NAMES]
        if standing.design is None:
            self.search_scope.require(self.request, "the search")
        return []

    @abstractmethod
    def searches(self, standing: Standing[TableDesign], is_auto: bool) -> list[Engine]: ...

    @abstractmethod
    def families_on(self, m: int) -> Iterator[Family]:
        """The constructions of the right length and count on at most m channels, the best first."""

    def starts(self, is_aided: bool) -> Starts:
        """A search that is asked for by name works unaided."""
        return (
            (yield from starts_for(self.request, self.families_on, self.fits)) if is_aided else []
        )

    def has_model_within(self, size: int, cost: int) -> bool:
        return scopes.MODELS.covers(self.request) and self.encoding(cost).size <= size

    def solver(self, standing: Standing[TableDesign], backend: str, alone: bool = False) -> Engine:
        from pcdp_sat.engines.solvers.plain import solver_engine  # it loads subprocess and pickle

        return solver_engine(standing, backend, self.encoding, alone)

    @property
    def index_of_shuffles(self) -> int:
        """Roughly."""
        n, m, count = self.request.n, self.request.m, self.request.count
        return poisson_peak(-(-n // m), n * count**2 // 2)

    def last_resort(self, standing: Standing[TableDesign], method: str) -> None:
        """A poor construction may be worse than a shuffle."""
        with_luck = (self.request.n // self.request.m + self.index_of_shuffles) // 2
        may_gain = standing.is_beaten_by(with_luck) and not standing.is_searched
        if may_gain and method not in SOLVER_NAMES and scopes.FIRST_TABLE.covers(self.request):
            self.offer_unsearched(standing)

    @abstractmethod
    def offer_unsearched(self, standing: Standing[TableDesign]) -> None: ...

    def answer_fields(self, standing: Standing[TableDesign]) -> dict[str, Any]:
        design, derivation = standing.shown
        return {
            "n": self.request.n,
            "m": self.request.m,
            "status": standing.status,
            "bound": standing.bound,
            "design": design,
            "derivation": derivation,
            "constraints": self.request,
            "interrupted": standing.deadline.interrupted,
            "timed_out": standing.deadline.timed_out,
            "remarks": (TIMED_OUT,) if standing.deadline.timed_out else (),
            "wanted_index": self.index,
        }


def check_family(family: str | None, effort: Effort) -> None:
    if family and not effort.constructs:
        raise InputError("a family of constructions goes with method auto or construct")
