"""request -> bounds -> constructions -> stored designs -> search -> verifier -> answer"""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Bound, Status
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.engines.scheduler import Engine, share_time
from pcdp_sat.engines.standing import Found, Objective, Standing
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.effort import Effort
from pcdp_sat.support.errors import InvalidDesignError, RunError

Result = TypeVar("Result")


class Problem(Objective[Found], Generic[Found, Result]):
    """A checked request, which names the parts that can answer it."""

    @abstractmethod
    def verified(self, proposal: Ints) -> Found:
        """Raises `InvalidDesignError`, with the fault, for anything but what was asked for."""

    @abstractmethod
    def encoding(self, cost: int) -> Encoding:
        """The model whose solutions are the designs of at most this cost."""

    @abstractmethod
    def bound(self, use_stored: bool = True) -> Bound:
        """The best that needs no search now."""

    def check_effort(self, effort: Effort) -> None:
        """Raises `InputError` at once, for a request that is too large for the method."""

    def given(self) -> Iterable[Recipe[Found]]:
        """The designs that came with the request. Every method starts from them."""
        return ()

    def constructions(self, standing: Standing[Found], effort: Effort) -> Iterable[Recipe[Found]]:
        """Best first. They are taken one by one, so those that cannot help can be left out."""
        return ()

    def stored(self, standing: Standing[Found]) -> Iterable[Recipe[Found]]:
        return ()

    @abstractmethod
    def engines(self, standing: Standing[Found], method: str) -> list[Engine]:
        """Raises `InputError` if the request is too large for the method."""

    def last_resort(self, standing: Standing[Found], method: str) -> None:
        """Offer something that takes no search, if the engines had no time to do as well."""

    def finish(self, standing: Standing[Found], effort: Effort) -> None:
        """Once a design meets the request, look for a better one of the same cost."""

    @abstractmethod
    def answer(self, standing: Standing[Found]) -> Result: ...


def solve(
    problem: Problem[Found, Result],
    effort: Effort,
    progress: Callable[[Result], None] | None = None,
    deadline: Deadline | None = None,
) -> Result:
    """`progress` gets the answer so far, when the search begins and after each improvement."""
    return problem.answer(work_on(problem, effort, progress, deadline))


def work_on(
    problem: Problem[Found, Result],
    effort: Effort,
    progress: Callable[[Result], None] | None = None,
    deadline: Deadline | None = None,
) -> Standing[Found]:
    problem.check_effort(effort)
    deadline = deadline or Deadline(effort.time_limit)
    with Threads(effort.threads, deadline) as threads:
        standing = Standing(
            problem, problem.bound(effort.uses_stored), deadline, threads, effort.seed
        )
        try:
            with deadline.catching_interrupts():
                look_up(problem, standing, effort)
                if effort.searches and progress:
                    standing.on_change = lambda: progress(problem.answer(standing))
                if effort.searches and not standing.settled:
                    search(problem, standing, effort.method)
                if standing.status in (Status.OPTIMAL, Status.FOUND):
                    problem.finish(standing, effort)
        except InvalidDesignError as fault:
            raise RunError(f"the verifier rejected what pcdp itself built: {fault}") from fault
    # A method that is asked for by name works unaided. Its answer then gets the best bound, unless
    # that would say "impossible" in its place.
    if not effort.uses_stored and standing.status in (Status.FOUND, Status.UNKNOWN):
        best = problem.bound()
        if best.value <= standing.acceptable:
            standing.raise_bound(best)
    return standing


def blank_answer(
    problem: Problem[Found, Result], design: Found | None = None, how: str | Derivation = ""
) -> Result:
    """The answer that takes no work: the bound, and a design that comes from elsewhere."""
    deadline = Deadline()
    standing = Standing(problem, problem.bound(), deadline, Threads(1, deadline))
    if design is not None:
        standing.offer(design, how)
    return problem.answer(standing)


def look_up(problem: Problem[Found, Result], standing: Standing[Found], effort: Effort) -> None:
    def try_in_turn(recipes: Iterable[Recipe[Found]]) -> None:
        """Build and offer recipes until the request is settled. Their source watches the clock."""
        for recipe in () if standing.is_closed else recipes:
            with standing.deadline.counting_overtime():
                design = recipe.build()
            standing.offer(design, recipe.derivation)
            if standing.settled:
                return

    try_in_turn(problem.given())
    if effort.constructs and not standing.settled:
        try_in_turn(problem.constructions(standing, effort))
    if effort.uses_stored and not standing.settled:
        try_in_turn(problem.stored(standing))


def search(problem: Problem[Found, Result], standing: Standing[Found], method: str) -> None:
    if standing.is_closed:
        return
    engines = problem.engines(standing, method)
    standing.on_change()
    with standing.deadline.catching_interrupts():
        share_time(engines, standing.is_over)
    if not (standing.settled or standing.is_closed):
        problem.last_resort(standing, method)
