"""Difference systems of sets that leave as much room for data as possible."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pcdp_sat.bounds.redundancy import redundancy_bound
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.system import MAX_ALPHABET, DifferenceSystem, SystemAnswer
from pcdp_sat.encodings.dss import SystemEncoding
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.pipeline import Problem, solve
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.effort import SOLVER_NAMES, Effort, takes_effort
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

MAX_LENGTH = 1 << 14
_SMALL_MODEL = 20_000


@takes_effort
def find_system(
    n: int,
    alphabet: int,
    index: int,
    *,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[SystemAnswer], None] | None = None,
) -> SystemAnswer:
    """Find a marker for a comma-free code that leaves as much room for data as possible.

    A marker fixes some symbols of each frame, and their number is its redundancy. The places of
    each symbol form a set, which makes it a difference system of sets (DSS).

    Args:
        n: The length of a frame, from 2 to 16,384.
        alphabet: The number of different symbols.
        index: The comma-free index to reach: a window of n symbols that is out of step must
            differ from any frame in so many places.
        method: "auto" uses search and a SAT solver. "search", "sat" and "cpsat" use just one.
        $effort
        progress: It is given the answer so far, whenever a search improves on it.

    Returns:
        A `SystemAnswer`, with the verified `system`, a lower `bound` on its redundancy, and a
        status.

    Raises:
        InputError: If the arguments make no sense, or are too large for the method.
        RunError: If a solver or the machine fails.

    Examples:
        >>> from pcdp_sat import find_system
        >>> answer = find_system(25, 2, 3)
        >>> print(answer.status, answer.system.redundancy)
        optimal 12
    """
    problem = SystemProblem(
        whole_number("n", n, 2, MAX_LENGTH),
        whole_number("the alphabet", alphabet, 2, MAX_ALPHABET),
        whole_number("the index", index, 1),
    )
    effort = Effort(method, time_limit, seed, workers)
    if not effort.searches:
        raise InputError(f"no systems are stored or constructed, so method {method} has none")
    return solve(problem, effort, progress)


@dataclass(frozen=True)
class SystemProblem(Problem[DifferenceSystem, SystemAnswer]):
    n: int
    alphabet: int
    index: int

    @property
    def worst(self) -> int:
        return self.n

    def cost(self, design: DifferenceSystem) -> int:
        return design.redundancy

    def admit(self, proposal: Ints | DifferenceSystem) -> DifferenceSystem:
        return self.verified(
            proposal.marker if isinstance(proposal, DifferenceSystem) else proposal
        )

    def verified(self, proposal: Ints) -> DifferenceSystem:
        system = DifferenceSystem(proposal, self.alphabet)
        if system.index < self.index:
            raise InvalidDesignError(f"a {system} does not reach index {self.index}")
        return system

    def encoding(self, cost: int) -> SystemEncoding:
        return SystemEncoding(self.n, self.alphabet, self.index, cost)

    def bound(self, use_stored: bool = True) -> Bound:
        return redundancy_bound(self.n, self.alphabet, self.index)

    def engines(self, standing: Standing[DifferenceSystem], method: str) -> list[Engine]:
        from pcdp_sat.engines.solvers.plain import solver_engine  # it loads subprocess and pickle

        symbols = min(self.alphabet, self.n)

        def encode(redundancy: int) -> SystemEncoding:
            return replace(self.encoding(redundancy), alphabet=symbols)

        if method in SOLVER_NAMES:
            return [solver_engine(standing, method, encode, alone=True)]
        from pcdp_sat.engines.marker_search.engine import marker_search  # numba

        engines = [Engine(marker_search(standing, self.n, symbols, self.index), 4)]
        if method == "auto" and encode(self.n).size <= _SMALL_MODEL:
            engines.append(solver_engine(standing, "sat", encode))
        return engines

    def answer(self, standing: Standing[DifferenceSystem]) -> SystemAnswer:
        return SystemAnswer(
            n=self.n,
            bound=standing.bound,
            system=standing.design,
            how=standing.derivation.rule if standing.derivation else None,
            interrupted=standing.deadline.interrupted,
            alphabet=self.alphabet,
            wanted_index=self.index,
            timed_out=standing.deadline.timed_out,
        )
