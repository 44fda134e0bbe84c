"""One sequence: the partition of Z_n into m blocks of least index."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Unpack

import numpy as np

from pcdp_sat.constructions.planner import plans_for, stored_plan
from pcdp_sat.constructions.recipe import Plan, Recipe
from pcdp_sat.designs.answer import Answer
from pcdp_sat.designs.blocks import matched_by_size, split_blocks
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.derivation import pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.options import takes_radio_options
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry, generator_of
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.encodings.orbits import OrbitEncoding
from pcdp_sat.encodings.pcdp import PackingEncoding
from pcdp_sat.engines import scopes
from pcdp_sat.engines.first_table.engine import quick_table
from pcdp_sat.engines.fitting.engine import Family
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.fitting import fitted_recipes
from pcdp_sat.problems.keys import solve_with_key
from pcdp_sat.problems.tables import TableProblem, check_family
from pcdp_sat.shipped import atlas
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import compiler
from pcdp_sat.support.effort import SOLVER_NAMES, Effort, takes_effort
from pcdp_sat.support.errors import InputError, InvalidDesignError

_MAX_ORBIT_LENGTH = 512
_SMALL_MODEL = 60_000


@takes_effort
@takes_radio_options
def find(
    n: int,
    m: int | None = None,
    *,
    index: int | None = None,
    collisions: int | None = None,
    symmetry: Symmetry | None = None,
    family: str | None = None,
    key: str | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Answer], None] | None = None,
    **options: Unpack[RadioOptions],
) -> Answer:
    """Find the best hop sequence of length n on m channels.

    The slots that share a channel form a block, so the sequence is a partition of Z_n into m
    blocks: a partitioned cyclic difference packing (PCDP). Its index is the most slots in which
    it agrees with a cyclic shift of itself, or the most times that a difference occurs inside
    blocks. For m < n, no index is below floor(n/m). The design has passed the verifier.

    Args:
        n: The number of slots.
        m: The number of channels, each of which is used. With `channels`, it may be left out,
            and a smaller m takes that many of them, spread over the band.
        index: Settle for any design of at most this index. The default is the least.
        collisions: Settle for at most so many collisions, as `zone`, `neighbours` and `window`
            count them. With any of those, the status speaks of that count, the lower index
            wins among equals, and `index` is only a limit.
        symmetry: Search only among the designs that have it. A failure then proves nothing.
        family: The one family of constructions to use, such as "cyclotomic".
        key: A phrase on which the table depends. It gives no secrecy.
        method: "auto" tries constructions, the atlas of stored designs, and then search and
            solvers. "construct", "stored", "search", "sat" and "cpsat" each use just one.
        $effort
        progress: It is given the answer so far, whenever a search improves on it.
        $radio_options

    Returns:
        An `Answer`, with the design, a lower bound, and a status. That is "optimal" if the two
        meet, "found" if they may not, "impossible" if it is proved that no design meets the
        request, and otherwise "unknown".

    Raises:
        InputError: If the arguments make no sense, or are too large for the method.
        RunError: If a solver or the machine fails.

    Examples:
        >>> from pcdp_sat import find
        >>> answer = find(21, 7)
        >>> print(answer.status, answer.index, answer.design.blocks[1])
        optimal 3 (3, 7, 11)
        >>> find(9, channels=[11, 15, 20, 25], exclude=[20]).hops
        (11, 11, 11, 15, 25, 15, 25, 25, 15)
    """
    request = Request.of(n, m, options)
    effort = Effort(method, time_limit, seed, workers)
    if symmetry and not effort.searches:
        raise InputError(f"a symmetry needs a search, and method {method} has none")
    if symmetry and family:
        raise InputError("a symmetry needs a search, so it does not go with a family")
    check_family(family, effort)
    problem = SequenceProblem(request, index, family, symmetry=symmetry).by_measure(collisions)
    answer: Answer = solve_with_key(problem, key, effort, progress)
    return answer


@dataclass(frozen=True)
class SequenceProblem(TableProblem[Design, Answer]):
    symmetry: Symmetry | None = None

    search_scope = scopes.WALKERS

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.symmetry and not self.request.counts_index:
            raise InputError("a symmetry can be prescribed only where the index is counted")
        if self.symmetry:
            self.symmetry.permutation(self.request.n, self.request.m)

    def name(self, design: Design) -> str:
        return pcdp_name(design.n, design.m, design.index)

    def checked(self, proposal: Ints | Design) -> Design | None:
        """An engine may leave a block empty, or number the blocks in any order."""
        given = proposal.array if isinstance(proposal, Design) else proposal.ravel()
        sequence = self._in_order_of_sizes(split_blocks(given, self.request.m))
        try:
            self._check(sequence)
        except InvalidDesignError:
            return None
        if isinstance(proposal, Design) and np.array_equal(sequence, given):
            return self._sized(proposal)
        return self._sized(Design(sequence))

    def verified(self, proposal: Ints) -> Design:
        if proposal.min() < 0:
            raise InvalidDesignError(f"point {proposal.argmin()} is in no block")
        design = self._sized(Design(proposal))
        self._check(design.array)
        return design

    def _check(self, sequence: Ints) -> None:
        self.request.check(sequence)
        if self.symmetry:
            self.symmetry.check(sequence, self.request.m)

    def _sized(self, design: Design) -> Design:
        n, m = self.request.n, self.request.m
        if (design.n, design.m) != (n, m):
            raise InvalidDesignError(f"a {design} does not have n = {n} and m = {m}")
        return design

    def _in_order_of_sizes(self, sequence: Ints) -> Ints:
        sizes = self.request.sizes
        if sizes is None or tuple(actual := np.bincount(sequence)) == sizes:
            return sequence
        return matched_by_size(actual, sizes)[sequence]

    def plain_encoding(self, cost: int) -> Encoding:
        return PackingEncoding(self.request, cost, self.symmetry)

    def orbit_encoding(self, cost: int) -> Encoding:
        """The same designs as `encoding`, with a variable for each orbit of the symmetry."""
        assert self.symmetry
        scopes.MODELS.require(self.request, "a model for a solver")
        generator = generator_of(self.symmetry, self.request.n, self.request.m)
        return OrbitEncoding(self.request, cost, (generator,))

    def constructions(self, standing: Standing[Design], effort: Effort) -> Iterator[Recipe[Design]]:
        come_with_stored = effort.uses_stored and self._is_in_atlas
        if scopes.CONSTRUCTIONS.covers(self.request) and not come_with_stored:
            yield from self._recipes(standing, self._plans())

    @property
    def _is_in_atlas(self) -> bool:
        is_short = self.request.n <= atlas.MAX_LENGTH
        return self.use_atlas and is_short and scopes.ATLAS.covers(self.request)

    def stored(self, standing: Standing[Design]) -> Iterator[Recipe[Design]]:
        """The atlas leaves out the designs that can be constructed."""
        if self._is_in_atlas:
            yield from self._recipes(standing, self._plans_with_stored())

    def _plans(self, index: int | None = None) -> Iterator[Plan]:
        return plans_for(self.request.n, self.request.m, self.family, self.use_atlas, index)

    def families_on(self, m: int) -> Iterator[Family]:
        n = self.request.n
        return map(Family.of, plans_for(n, min(m, n), self.family, self.use_atlas))

    def _plans_with_stored(self) -> Iterator[Plan]:
        """The constructions that are worse than the stored design are planned only if needed."""
        if stored := stored_plan(self.request.n, self.request.m):
            yield from self._plans(stored.index)
            yield stored
        yield from (plan for plan in self._plans() if not stored or plan.index > stored.index)

    def _recipes(
        self, standing: Standing[Design], plans: Iterator[Plan]
    ) -> Iterator[Recipe[Design]]:
        if self.symmetry:
            return
        if self.request.constraints:
            yield from fitted_recipes(standing, self.request, map(Family.of, plans), self.fits)
        else:
            yield from (plan.recipe for plan in islice(plans, 1))

    def searches(self, standing: Standing[Design], is_auto: bool) -> list[Engine]:
        request, n = self.request, self.request.n
        if n > (limit := scopes.MAX_TABU_LENGTH if self.symmetry else scopes.MAX_SEARCH_LENGTH):
            if standing.design:
                return []
            search = "search under a symmetry" if self.symmetry else "search"
            raise InputError(
                f"this needs a search, and {search} takes n up to {limit:,}, not {n:,}"
            )
        # With a single block, or a single point in each, the first sequence is as good as any.
        is_free = scopes.SHUFFLING.covers(request) and not self.symmetry
        if request.m == 1 or (request.m == n and is_free):
            return []
        with compiler.waiting():  # these load numba
            from pcdp_sat.engines.sequence_engines import exhaustion_for, searches_for, walkers_from

        engines = searches_for(standing, request, self.symmetry)
        if is_auto:
            engines += exhaustion_for(standing, request)
            if not self.symmetry:
                engines += walkers_from(standing, request, self.starts(is_auto))
            # Exhaustion outruns the general solvers, but it knows nothing of constraints.
            # Nor does the tabu search, so under a symmetry only the solvers can meet them.
            if request.constraints and self._has_small_model(standing.goal):
                engines += [self.solver(standing, backend) for backend in SOLVER_NAMES]
        return engines

    def _has_small_model(self, cost: int) -> bool:
        if self.has_model_within(_SMALL_MODEL, cost):
            return True
        return self.symmetry is not None and self.orbit_encoding(cost).size <= 20 * _SMALL_MODEL

    def solver(self, standing: Standing[Design], backend: str, alone: bool = False) -> Engine:
        """Alone, it chooses groups by itself, unless the request sets blocks or slots apart."""
        # These load subprocess and pickle.
        from pcdp_sat.engines.solvers.draws import design_models
        from pcdp_sat.engines.solvers.on_orbits import orbit_engine
        from pcdp_sat.engines.solvers.plain import solver_engine

        request = self.request
        if self.symmetry:
            return solver_engine(standing, backend, self.orbit_encoding, alone)
        may_draw_groups = alone and scopes.MODELS_ON_DRAWN_GROUPS.covers(request)
        if not (may_draw_groups and 1 < request.m < request.n <= _MAX_ORBIT_LENGTH):
            return solver_engine(standing, backend, self.encoding, alone)
        return orbit_engine(
            standing,
            backend,
            self.encoding,
            lambda: design_models(request, standing.goal, standing.seed),
        )

    def offer_unsearched(self, standing: Standing[Design]) -> None:
        standing.offer_searched(quick_table(self.request, standing.seed), "a shuffle, unsearched")

    def answer(self, standing: Standing[Design]) -> Answer:
        return Answer(**self.answer_fields(standing))
