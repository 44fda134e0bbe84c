"""A set of sequences on the same channels, whose worst collision is as small as can be."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Unpack

import numpy as np

from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.constructions.sets.plan import Need
from pcdp_sat.constructions.sets.planner import best_offers
from pcdp_sat.designs.answer import SetAnswer
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.channels import Label, check_tuples_for, numbered
from pcdp_sat.designs.constraints import RadioOptions
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.options import Options, resolved, takes_radio_options
from pcdp_sat.designs.request import FixedSequences, Request
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.designs.table import Table, TableLike, hop_table, tuples_of
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.encodings.sets import SetEncoding
from pcdp_sat.engines import scopes
from pcdp_sat.engines.first_table.engine import quick_table, row_seed
from pcdp_sat.engines.fitting.apart import set_apart
from pcdp_sat.engines.fitting.engine import Family
from pcdp_sat.engines.scheduler import Engine
from pcdp_sat.engines.set_search.start import use_every_channel
from pcdp_sat.engines.standing import Standing
from pcdp_sat.problems.fitting import continued_recipes, fitted_recipes
from pcdp_sat.problems.keys import solve_with_key
from pcdp_sat.problems.tables import TableProblem, check_family
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import compiler
from pcdp_sat.support.effort import SOLVER_NAMES, Effort, takes_effort
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

_SMALL_MODEL = 30_000


@takes_effort
@takes_radio_options
def find_set(
    n: int,
    m: int | None = None,
    count: int = 1,
    *,
    against: TableLike = (),
    index: int | None = None,
    collisions: int | None = None,
    family: str | None = None,
    key: str | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[SetAnswer], None] | None = None,
    **options: Unpack[RadioOptions],
) -> SetAnswer:
    """Find hop sequences for several links, such that they seldom collide.

    The index of a set is the most slots in which one of its sequences agrees with a cyclic shift
    of another, or of itself: its worst Hamming correlation. Each sequence meets the options, and
    each channel is used by at least one. The set has passed the verifier.

    Args:
        n: The number of slots in each sequence.
        m: The number of channels. With `channels` or `against`, it may be left out.
        count: The number of sequences to find.
        against: Sequences of length n that are in use. They stay as they are, and the index
            counts every pair with a new sequence in it. Their channels are the default.
        index: Settle for any set of at most this index. The default is the least.
        collisions: Settle for at most so many collisions, as `zone`, `neighbours` and `window`
            count them. With any of those, the status speaks of that count, the lower index
            wins among equals, and `index` is only a limit.
        family: The one family of constructions to use, such as "reed-solomon".
        key: A phrase on which the tables depend. It gives no secrecy.
        method: "auto" tries constructions, and then search and solvers. "construct", "search",
            "sat" and "cpsat" each use just one. No sets are stored.
        $effort
        progress: It is given the answer so far, whenever a search improves on it.
        $radio_options

    Returns:
        A `SetAnswer`, with the set, a lower bound, and a status. That is "optimal" if the two
        meet, "found" if they may not, "impossible" if it is proved that no set meets the
        request, and otherwise "unknown".

    Raises:
        InputError: If the arguments make no sense, or are too large for the method.
        RunError: If a solver or the machine fails.

    Examples:
        >>> from pcdp_sat import find_set
        >>> links = find_set(13, 13, count=12)
        >>> print(links.status, links.index, links.hops[1][:5])
        optimal 1 (12, 7, 1, 8, 5)
    """
    request = set_request(n, m, options, count, against)
    effort = Effort(method, time_limit, seed, workers)
    check_family(family, effort)
    check_tuples_for(request.channels, tuples_of(against))
    problem = SetProblem(request, index, family).by_measure(collisions)
    answer: SetAnswer = solve_with_key(problem, key, effort, progress)
    return replace(answer, tuples=tuples_of(against))


def set_request(n: int, m: int | None, options: Options, count: int, against: TableLike) -> Request:
    """The channels of the fixed sequences are the default."""
    fixed = fixed_sequences(against, whole_number("n", n, 1))
    refuse_if_too_large(n, whole_number("the count", count, 1) + len(fixed))
    given = resolved(options)
    if fixed and "channels" not in given:
        in_use = {hop for sequence in fixed for hop in sequence}
        excluded = given["exclude"]
        if m is None or not in_use <= set(range(m + len(excluded))):
            given["channels"] = in_use | excluded
            if m not in (None, len(in_use - excluded)):
                raise InputError(
                    f"m is {m}, but the sequences in use have {len(in_use - excluded)} channels, "
                    f"from {min(in_use)} to {max(in_use)}: list those to use with --channels"
                )
    return Request.of(n, m, given, count, fixed)


def fixed_sequences(against: TableLike, n: int) -> FixedSequences:
    """One sequence or several, as they were given, in exact labels."""
    if isinstance(against, Table) and against.layout == "set":
        against = against.rows
    if not isinstance(against, list | tuple | np.ndarray):
        against = hop_table(against, "set").hops
    if not len(against):
        return ()
    is_nested = isinstance(against[0], Iterable) and not isinstance(against[0], str)
    rows: Any = against if is_nested else [against]
    hops: list[Label] = []
    for row in rows:
        if not isinstance(row, list | tuple | range | np.ndarray):
            raise InputError(f"the sequences in use must be lists of hops, and {row!r} is none")
        if len(row) != n:
            raise InputError(f"n is {n}, but a sequence that is in use has {len(row)} hops")
        hops += row.tolist() if isinstance(row, np.ndarray) else row
    symbols, channels = numbered(hops)
    return tuple(tuple(channels[s] for s in row) for row in symbols.reshape(-1, n).tolist())


@dataclass(frozen=True)
class SetProblem(TableProblem[SequenceSet, SetAnswer]):
    search_scope = scopes.SET_SEARCH

    def checked(self, proposal: Ints | SequenceSet) -> SequenceSet | None:
        """An engine may leave a channel unused."""
        request = self.request
        given = rows = proposal.array if isinstance(proposal, SequenceSet) else proposal
        if request.uses_every_channel and not request.against:
            rows = split_blocks(given, request.m)
        try:
            self._check(rows)
        except InvalidDesignError:
            return None
        if (
            isinstance(proposal, SequenceSet)
            and np.array_equal(proposal.against, request.fixed_rows)
            and np.array_equal(rows, given)
        ):
            return proposal  # it is measured already
        return SequenceSet(rows, request.fixed_rows)

    def verified(self, proposal: Ints) -> SequenceSet:
        self._check(proposal)
        return SequenceSet(proposal, self.request.fixed_rows)

    def _check(self, rows: Ints) -> None:
        request = self.request
        if rows.shape != (request.count, request.n) or rows.min() < 0 or rows.max() >= request.m:
            raise InvalidDesignError(f"these are not sequences with {request}")
        uses = np.bincount(rows.ravel(), minlength=request.m)
        if request.uses_every_channel and uses.min() == 0:
            raise InvalidDesignError(
                f"channel {request.channels[int(uses.argmin())]} is never used"
            )
        for row in rows:
            request.check(row)

    def plain_encoding(self, cost: int) -> Encoding:
        return SetEncoding(self.request, cost)

    def constructions(
        self, standing: Standing[SequenceSet], effort: Effort
    ) -> Iterator[Recipe[SequenceSet]]:
        request = self.request
        n, m, count = request.n, request.m, request.count
        if not scopes.CONSTRUCTIONS.covers(request):
            return
        # Verifying a large set takes seconds, which a search can put to better use.
        is_choosy = effort.searches and not self.family and request.is_large
        need = Need(n, m, count, self.index_of_shuffles if is_choosy else n)
        if request.against:
            whole = replace(need, count=count + len(request.against))
            yield from continued_recipes(standing, request, self._families(whole), self.fits)
        if request.constraints or request.against:
            fitted = fitted_recipes(standing, request, self._families(need), self.fits)
            yield from (self._apart(recipe, effort) for recipe in fitted)
        elif best := next(best_offers(need, self.family), None):
            plan = best.plan(m, count)
            yield self._apart(Recipe.ready(plan.rows(), plan.derivation), effort)

    def _apart(self, recipe: Recipe[Any], effort: Effort) -> Recipe[Any]:
        """For a recipe that gives rows. Only `auto` departs from what the mathematics gives."""
        if effort.method != "auto" or self.request.against or self.request.count == 1:
            return recipe
        if (rows := set_apart(recipe.build(), self.request)) is None:
            return recipe
        rule = "renaming channels, so that links are seldom neighbours"
        return Recipe.ready(rows, Derivation(recipe.result, rule, (recipe.derivation,)))

    def finish(self, standing: Standing[SequenceSet], effort: Effort) -> None:
        """A search may keep the neighbours of its start, or of its symmetry."""
        may_rename = standing.is_searched and not standing.is_closed
        if standing.design and standing.derivation and may_rename:
            found = Recipe.ready(standing.design.array, standing.derivation)
            apart = self._apart(found, effort)
            if apart is not found:
                standing.keep(self.verified(apart.build()), apart.derivation)

    def families_on(self, m: int) -> Iterator[Family]:
        return self._families(Need(self.request.n, m, self.request.count, self.request.n))

    def _families(self, need: Need) -> Iterator[Family]:
        return map(Family.of, best_offers(need, self.family))

    def searches(self, standing: Standing[SequenceSet], is_auto: bool) -> list[Engine]:
        with compiler.waiting():  # it loads numba
            from pcdp_sat.engines.set_search.engine import set_search

        engines = [Engine(set_search(standing, self.request, self.starts(is_auto)), 4)]
        if is_auto and self.has_model_within(_SMALL_MODEL, standing.goal):
            engines += [self.solver(standing, backend) for backend in SOLVER_NAMES]
        return engines

    def offer_unsearched(self, standing: Standing[SequenceSet]) -> None:
        rows = []
        for i in range(self.request.count):
            rows.append(quick_table(self.request, row_seed(standing.seed, i)))
            if not self.request.allows(rows[-1]):
                return
        table = use_every_channel(np.array(rows), self.request)
        standing.offer_searched(table, "shuffles, unsearched")

    def answer(self, standing: Standing[SequenceSet]) -> SetAnswer:
        return SetAnswer(**self.answer_fields(standing), against=self.request.against)
