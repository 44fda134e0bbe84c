"""What the engines share: the best design so far, and the best bound."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from pcdp_sat.designs.answer import Bound, Status, judge
from pcdp_sat.designs.derivation import Derivation, searched
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline

Found = TypeVar("Found")


class Objective(ABC, Generic[Found]):
    """Which designs count, and which of two is the better."""

    @property
    @abstractmethod
    def worst(self) -> int:
        """No design costs more, so a bound above this says that there is none."""

    @property
    def wanted(self) -> int | None:
        """A cost that is good enough, and that must be met. None asks for the least."""
        return None

    @property
    def acceptable(self) -> int:
        """The highest cost that meets the request."""
        return self.worst if self.wanted is None else min(self.worst, self.wanted)

    @abstractmethod
    def admit(self, proposal: Ints | Found) -> Found | None:
        """The design, once the verifier has passed it. None if it breaks a constraint."""

    @abstractmethod
    def cost(self, design: Found) -> int: ...

    def rank(self, design: Found) -> tuple[int, ...]:
        """The cost, and whatever decides between equal costs. Lower is better."""
        return (self.cost(design),)

    def name(self, design: Found) -> str:
        return str(design)


@dataclass
class Standing(Generic[Found]):
    objective: Objective[Found]
    bound: Bound
    deadline: Deadline
    threads: Threads
    seed: int = 0
    on_change: Callable[[], None] = lambda: None
    design: Found | None = None
    derivation: Derivation | None = None
    cost: int | None = None
    promise: float = 0
    """How many designs at the goal the work so far should have given, as the engines guess it."""

    @property
    def acceptable(self) -> int:
        return self.objective.acceptable

    @property
    def goal(self) -> int:
        """The cost at which the work stops."""
        return max(self.bound.value, 0 if self.objective.wanted is None else self.acceptable)

    @property
    def status(self) -> Status:
        return judge(self.cost, self.bound, self.acceptable)

    @property
    def settled(self) -> bool:
        return not self.is_beaten_by(self.goal) or self.bound.value > self.acceptable

    @property
    def is_searched(self) -> bool:
        """Does its design depend on the seed?"""
        return self.derivation is not None and self.derivation.depends_on_seed

    @property
    def shown(self) -> tuple[Found | None, Derivation | None]:
        """A design that misses what is wanted is shown only after Ctrl-C."""
        is_shown = self.deadline.interrupted or not self.is_beaten_by(self.acceptable)
        return (self.design, self.derivation) if is_shown else (None, None)

    @property
    def is_closed(self) -> bool:
        """Does it take no more offers? It does not once it has a design and time is long up."""
        return self.deadline.is_abandoned or (self.design is not None and self.deadline.is_overdue)

    def is_over(self) -> bool:
        return self.settled or self.deadline.passed

    def is_beaten_by(self, cost: int) -> bool:
        return self.cost is None or cost < self.cost

    def targets(self) -> list[int]:
        """The costs to try for: the goal and, as a fallback, the next step down to it."""
        goal = self.goal
        step = min(2 * goal + 2, self.acceptable) if self.cost is None else self.cost - 1
        return [goal, step] if step > goal and self.objective.wanted is None else [goal]

    def offer(self, proposal: Ints | Found, how: str | Derivation) -> None:
        """Keep a proposal if the verifier finds that it is allowed, and the best so far."""
        if self.is_closed:
            return
        with self.deadline.counting_overtime():
            design, rank = self.objective.admit(proposal), self.objective.rank
            if design is not None and (self.design is None or rank(design) < rank(self.design)):
                self.keep(design, how)

    def keep(self, design: Found, how: str | Derivation) -> None:
        """For a design that has been admitted."""
        name = self.objective.name(design)
        how = Derivation(name, how) if isinstance(how, str) else replace(how, result=name)
        self.design, self.derivation, self.cost = design, how, self.objective.cost(design)
        self.on_change()

    def take(self, other: "Standing[Found]") -> None:
        """Offer the design of another, if it has one."""
        if other.design is not None and other.derivation:
            self.offer(other.design, other.derivation)

    def aside(self, objective: Objective[Found], bound: Bound) -> "Standing[Found]":
        """An empty one for a lesser question, on the same clock."""
        return Standing(objective, bound, self.deadline, self.threads, self.seed)

    def offer_searched(
        self, proposal: Ints | Found, engine: str, origin: Derivation | None = None
    ) -> None:
        """The same, for a proposal that depends on the seed. `origin` is what it started from."""
        how = searched("", engine, self.seed)
        self.offer(proposal, replace(how, ingredients=(origin,)) if origin else how)

    def raise_bound(self, bound: Bound) -> None:
        if bound.value > self.bound.value:
            self.bound, self.promise = bound, 0
            self.on_change()
