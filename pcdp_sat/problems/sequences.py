"""One sequence: the partition of Z_n into m blocks of least index."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from pcdp_sat.bounds.counting import constrained_bound
from pcdp_sat.constructions.planner import plans_for, stored_plan
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.designs.answer import Answer, Bound
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.constraints import Constraints, Label
from pcdp_sat.designs.derivation import pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.keys import solve_with_key
from pcdp_sat.problems.pipeline import Problem
from pcdp_sat.shipped import atlas
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.effort import SOLVER_NAMES, Effort
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

if TYPE_CHECKING:
    from pcdp_sat.encodings.model import Encoding

MAX_SEARCH_LENGTH = 1 << 20
_MAX_TABU_LENGTH = 4096
_MAX_TABU_CELLS = 100_000
_MAX_ORBIT_LENGTH = 512
_SHORT = 256
_SMALL_MODEL = 60_000
_PLANS_TRIED = 6


def find(
    n: int,
    m: int | None = None,
    *,
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    exclude: Iterable[Label] = (),
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    symmetry: Symmetry | None = None,
    family: str | None = None,
    key: str | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Answer], None] | None = None,
) -> Answer:
    """The best partition of Z_n into m non-empty blocks that can be found in the time limit.

    Args:
        m: It may be left out if the channels are listed.
        index: Settle for any design of at most this index.
        sizes: The size of each block.
        balanced: The sizes differ by at most 1.
        channels: The labels or frequencies. Block i belongs to the i-th lowest.
            If there are more than m, it takes m of them, spread over the band.
        exclude: Channels to leave out. Without `channels`, the rest count from 0.
        min_gap: The least distance between consecutive hops, in the channels' units.
        pins: The channel that each of these slots must have.
        rounds: Every channel comes once in each round of m hops.
        symmetry: Search only among the designs that have it.
        family: The one family of constructions to use.
        key: A phrase on which the table depends. It gives no secrecy.
        method: auto, construct, stored, search, sat or cpsat.
        seed: The same arguments give the same design, if the run ends before its limit.
        workers: The threads to use. The default is one a core.
        progress: It is given the answer so far, whenever a search improves on it.

    Ctrl-C ends the search early, and returns the best so far with `interrupted` set.

    >>> answer = find(21, 7)
    >>> answer.status, answer.index, answer.design.blocks[1]
    (<Status.OPTIMAL: 'optimal'>, 3, (3, 7, 11))
    """
    constraints = Constraints.of(
        n,
        m,
        channels=channels,
        exclude=exclude,
        sizes=sizes,
        balanced=balanced,
        min_gap=min_gap,
        pins=pins,
        rounds=rounds,
    )
    effort = Effort(method, time_limit, seed, workers)
    if symmetry and not effort.searches:
        raise InputError(f"a symmetry needs a search, and method {method} has none")
    if family and (symmetry or method not in ("auto", "construct")):
        raise InputError("a family of constructions goes with method auto or construct")
    problem = SequenceProblem(constraints, index, symmetry, family)
    return solve_with_key(problem, constraints, key, effort, progress)


@dataclass(frozen=True)
class SequenceProblem(Problem[Design, Answer]):
    constraints: Constraints
    index: int | None = None
    symmetry: Symmetry | None = None
    family: str | None = None
    use_atlas: bool = True
    start: Recipe[Design] | None = None
    known_bound: Bound | None = None

    def __post_init__(self) -> None:
        if self.index is not None:
            whole_number("the index", self.index, 0)
        if self.symmetry:
            self.symmetry.permutation(self.constraints.n, self.constraints.m)

    @property
    def worst(self) -> int:
        return self.constraints.n

    @property
    def wanted(self) -> int | None:
        return self.index

    def cost(self, design: Design) -> int:
        return design.index

    def name(self, design: Design) -> str:
        return pcdp_name(design.n, design.m, design.index)

    def admit(self, proposal: Ints | Design) -> Design | None:
        """An engine may leave a block empty, or number the blocks in any order."""
        given = proposal.array if isinstance(proposal, Design) else proposal
        sequence = self._in_order_of_sizes(split_blocks(given, self.constraints.m))
        try:
            self._check(sequence)
        except InvalidDesignError:
            return None
        is_unchanged = np.array_equal(sequence, given)
        return self._sized(
            proposal if isinstance(proposal, Design) and is_unchanged else Design(sequence)
        )

    def verified(self, proposal: Ints) -> Design:
        if proposal.min() < 0:
            raise InvalidDesignError(f"point {proposal.argmin()} is in no block")
        design = self._sized(Design(proposal))
        self._check(design.array)
        return design

    def _check(self, sequence: Ints) -> None:
        self.constraints.check(sequence)
        if self.symmetry:
            self.symmetry.check(sequence, self.constraints.m)

    def _sized(self, design: Design) -> Design:
        n, m = self.constraints.n, self.constraints.m
        if (design.n, design.m) != (n, m):
            raise InvalidDesignError(f"a {design} does not have n = {n} and m = {m}")
        return design

    def encoding(self, cost: int) -> "Encoding":
        from pcdp_sat.encodings.pcdp import PackingEncoding

        return PackingEncoding(self.constraints, cost, self.symmetry)

    def orbit_encoding(self, cost: int) -> "Encoding":
        """The same designs as `encoding`, with a variable for each orbit of the symmetry."""
        from pcdp_sat.encodings.orbits import OrbitEncoding

        assert self.symmetry
        n, m, given = self.constraints.n, self.constraints.m, self.symmetry
        return OrbitEncoding(
            self.constraints, cost, ((given.a % n, given.b % n, *given.permutation(n, m)),)
        )

    def _in_order_of_sizes(self, sequence: Ints) -> Ints:
        sizes = self.constraints.sizes
        if sizes is None or tuple(actual := np.bincount(sequence)) == sizes:
            return sequence
        symbols = np.empty(len(sizes), np.int64)
        symbols[np.argsort(actual, kind="stable")] = np.argsort(sizes, kind="stable")
        return symbols[sequence]

    def bound(self) -> Bound:
        counted = constrained_bound(self.constraints)
        return max(counted, self.known_bound or counted, key=lambda bound: bound.value)

    def stored_bound(self) -> Bound | None:
        n, m = self.constraints.n, self.constraints.m
        return atlas.stored_bound(n, m) if self.use_atlas else None

    def given(self) -> list[Recipe[Design]]:
        return [self.start] if self.start else []

    def constructions(self, standing: Standing[Design]) -> Iterator[Recipe[Design]]:
        if not self.symmetry:
            # Only constraints can reject a construction, so without them the first is the last.
            plans = plans_for(self.constraints.n, self.constraints.m, self.family, self.use_atlas)
            yield from (
                p.recipe for p in islice(plans, _PLANS_TRIED) if standing.is_beaten_by(p.index)
            )

    def stored(self, standing: Standing[Design]) -> Iterator[Recipe[Design]]:
        """The atlas leaves out the designs that can be constructed."""
        n, m = self.constraints.n, self.constraints.m
        if self.use_atlas and n <= atlas.MAX_LENGTH and not self.symmetry:
            built = islice(plans_for(n, m, self.family), _PLANS_TRIED)
            plans = sorted(filter(None, [*built, stored_plan(n, m)]), key=lambda plan: plan.index)
            yield from (plan.recipe for plan in plans if standing.is_beaten_by(plan.index))

    def engines(self, standing: Standing[Design], method: str) -> list[Engine]:
        constraints, n = self.constraints, self.constraints.n
        if method in SOLVER_NAMES:
            return [self._lone_solver(standing, method)]
        if n > (limit := _MAX_TABU_LENGTH if self.symmetry else MAX_SEARCH_LENGTH):
            if standing.design:
                return []
            under = " under a symmetry" * bool(self.symmetry)
            raise InputError(
                f"this needs a search, and search{under} takes n up to {limit:,}, not {n:,}"
            )
        # With a single block, or a single point in each, the first sequence is as good as any.
        if constraints.m == 1 or (
            constraints.m == n and constraints.only_sizes and not self.symmetry
        ):
            return []
        return self._searches(standing) + (self._provers(standing) if method == "auto" else [])

    def _searches(self, standing: Standing[Design]) -> list[Engine]:
        from pcdp_sat.engines.fft_descent.engine import batch_descent, batch_descent_applies
        from pcdp_sat.engines.local_search.engine import local_search
        from pcdp_sat.engines.orbit_tabu.engine import orbit_tabu

        constraints, n = self.constraints, self.constraints.n
        tabu = partial(orbit_tabu, standing, n, constraints.m, self.symmetry)
        local = local_search(standing, constraints)
        if self.symmetry:
            return [Engine(tabu(), 16)]
        if n > _MAX_TABU_LENGTH and batch_descent_applies(constraints):
            return [Engine(batch_descent(standing, constraints), 8)]
        fits_tabu = n <= _MAX_TABU_LENGTH and n * constraints.m <= _MAX_TABU_CELLS
        if not (fits_tabu and constraints.only_sizes):
            return [Engine(local, 8)]
        if n > _SHORT or not constraints.unconstrained:
            return [Engine(local, 8), Engine(tabu(), 8)]
        return [Engine(tabu(), 16), Engine(local, 2, delay=500_000)]

    def _provers(self, standing: Standing[Design]) -> list[Engine]:
        from pcdp_sat.engines.exhaustion.engine import exhaustion

        constraints, n, engines = self.constraints, self.constraints.n, []
        if n <= _SHORT:
            turns = exhaustion(standing, n, constraints.m)
            engines.append(Engine(turns, 8 if n <= 32 else 1, 1_000_000))
        # Exhaustion outruns the general solvers, but it knows nothing of constraints.
        # Nor does the tabu search, so under a symmetry only the solvers can meet them.
        is_small = self.encoding(standing.goal).size <= _SMALL_MODEL or (
            self.symmetry and self.orbit_encoding(standing.goal).size <= 20 * _SMALL_MODEL
        )
        if is_small and not constraints.unconstrained:
            engines += [self._solver(standing, backend) for backend in SOLVER_NAMES]
        return engines

    def _solver(self, standing: Standing[Design], backend: str, alone: bool = False) -> Engine:
        from pcdp_sat.engines.solvers.plain import solver_engine

        return solver_engine(
            standing, backend, self.orbit_encoding if self.symmetry else self.encoding, alone
        )

    def _lone_solver(self, standing: Standing[Design], backend: str) -> Engine:
        """It chooses groups by itself, unless the request sets blocks or slots apart."""
        from pcdp_sat.engines.solvers.draws import design_models
        from pcdp_sat.engines.solvers.on_orbits import orbit_engine

        constraints = self.constraints
        is_free = constraints.only_sizes and not constraints.sizes and not self.symmetry
        if not (is_free and 1 < constraints.m < constraints.n <= _MAX_ORBIT_LENGTH):
            return self._solver(standing, backend, alone=True)
        return orbit_engine(
            standing,
            backend,
            self.encoding,
            lambda: design_models(constraints, standing.goal, standing.seed),
        )

    def last_resort(self, standing: Standing[Design], method: str) -> None:
        from pcdp_sat.engines.first_table.engine import quick_table

        if method not in SOLVER_NAMES:
            table = quick_table(self.constraints, standing.seed)
            standing.offer_searched(table, "a shuffle, unsearched")

    def answer(self, standing: Standing[Design]) -> Answer:
        design, derivation = standing.shown
        return Answer(
            n=self.constraints.n,
            m=self.constraints.m,
            status=standing.status,
            bound=standing.bound,
            design=design,
            derivation=derivation,
            constraints=self.constraints,
            interrupted=standing.deadline.interrupted,
            wanted_index=self.index,
        )
