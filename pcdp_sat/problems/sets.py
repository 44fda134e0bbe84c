"""A set of sequences on the same channels, whose worst collision is as small as can be."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from pcdp_sat.bounds.sets import set_bound
from pcdp_sat.constructions.recipe import Recipe
from pcdp_sat.constructions.sets.planner import set_plans_for
from pcdp_sat.designs.answer import Bound, SetAnswer
from pcdp_sat.designs.blocks import split_blocks
from pcdp_sat.designs.constraints import Constraints, Label, Number
from pcdp_sat.designs.hop_table import numbered, renumbered
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.designs.table import Table, TableLike, hop_table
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

Fleet = tuple[tuple[Number, ...], ...]

_SMALL_MODEL = 30_000
_PLANS_TRIED = 8
_LARGE = 100_000


def find_set(
    n: int,
    m: int | None = None,
    count: int = 1,
    *,
    against: TableLike = (),
    index: int | None = None,
    sizes: Iterable[int] | None = None,
    balanced: bool = False,
    channels: Iterable[Label] | None = None,
    exclude: Iterable[Label] = (),
    min_gap: Label = 0,
    pins: Mapping[int, Label] | None = None,
    rounds: bool = False,
    family: str | None = None,
    key: str | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[SetAnswer], None] | None = None,
) -> SetAnswer:
    """`count` sequences of length n on the same m channels, each channel used by at least one.

    Their index is the worst Hamming autocorrelation or cross-correlation. The options are those
    of `find`, and each sequence meets them.

    Args:
        against: Sequences of length n that are in use. They stay as they are, and the index
            counts every pair with a new sequence in it. Their channels are the default.

    >>> links = find_set(13, 13, 12)
    >>> links.status, links.index, links.hops[1][:5]
    (<Status.OPTIMAL: 'optimal'>, 1, (0, 2, 4, 6, 8))
    """
    fleet = fixed_sequences(against, whole_number("n", n, 1))
    refuse_if_too_large(n, whole_number("the count", count, 1) + len(fleet))
    if fleet and channels is None:
        in_use, exclude = {hop for sequence in fleet for hop in sequence}, list(exclude)
        if m is None or not in_use <= set(range(m + len(exclude))):
            channels = _channels_beside(in_use, exclude, m)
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
        count=count,
        others=len(fleet),
    )
    if family and method not in ("auto", "construct"):
        raise InputError("a family of constructions goes with method auto or construct")
    problem, effort = (
        SetProblem(constraints, index, fleet, family),
        Effort(method, time_limit, seed, workers),
    )
    return solve_with_key(problem, constraints, key, effort, progress, is_rigid=bool(fleet))


def _channels_beside(in_use: set[Number], exclude: list[Label], m: int | None) -> set[Number]:
    excluded = set(numbered(exclude)[1]) if exclude else set()
    if m is not None and m != len(in_use - excluded):
        raise InputError(
            f"m is {m}, but the sequences in use have {len(in_use - excluded)} channels, "
            f"from {min(in_use)} to {max(in_use)}: list those to use with --channels"
        )
    return in_use | excluded


def fixed_sequences(against: TableLike, n: int) -> Fleet:
    """One sequence or several, as they were given, in exact labels."""
    if isinstance(against, Table) and against.layout == "set":
        against = against.rows
    if not isinstance(against, list | tuple | np.ndarray):
        against = hop_table(against, "set").hops
    if not len(against):
        return ()
    rows: Any = (
        against
        if isinstance(against[0], Iterable) and not isinstance(against[0], str)
        else [against]
    )
    for row in rows:
        if not isinstance(row, list | tuple | range | np.ndarray) or len(row) != n:
            length = len(row) if isinstance(row, list | tuple | range | np.ndarray) else 1
            raise InputError(f"n is {n}, but a sequence that is in use has {length} hops")
    symbols, channels = numbered(
        [hop for row in rows for hop in (row.tolist() if isinstance(row, np.ndarray) else row)]
    )
    return tuple(
        tuple(channels[symbol] for symbol in row) for row in symbols.reshape(-1, n).tolist()
    )


@dataclass(frozen=True)
class SetProblem(Problem[SequenceSet, SetAnswer]):
    constraints: Constraints
    index: int | None = None
    against: Fleet = ()
    family: str | None = None
    start: Recipe[SequenceSet] | None = None

    def __post_init__(self) -> None:
        if self.index is not None:
            whole_number("the index", self.index, 0)

    @cached_property
    def _fixed(self) -> Ints:
        """In the symbols of the new sequences, with -1 for any other channel."""
        if not self.against:
            return np.zeros((0, self.constraints.n), np.int64)
        symbols, channels = numbered([hop for sequence in self.against for hop in sequence])
        return renumbered(
            symbols.reshape(-1, self.constraints.n), channels, self.constraints.channels
        )

    @property
    def worst(self) -> int:
        return self.constraints.n

    @property
    def wanted(self) -> int | None:
        return self.index

    def cost(self, design: SequenceSet) -> int:
        return design.index

    def admit(self, proposal: Ints | SequenceSet) -> SequenceSet | None:
        """An engine may leave a channel unused."""
        given = rows = proposal.array if isinstance(proposal, SequenceSet) else proposal
        if self.constraints.uses_every_channel and not self.against:
            rows = split_blocks(given.ravel(), self.constraints.m).reshape(given.shape)
        try:
            self._check(rows)
        except InvalidDesignError:
            return None
        is_measured = isinstance(proposal, SequenceSet) and np.array_equal(
            proposal.against, self._fixed
        )
        if isinstance(proposal, SequenceSet) and is_measured and np.array_equal(rows, given):
            return proposal
        return SequenceSet(rows, self._fixed)

    def verified(self, proposal: Ints) -> SequenceSet:
        self._check(proposal)
        return SequenceSet(proposal, self._fixed)

    def _check(self, rows: Ints) -> None:
        constraints = self.constraints
        if (
            rows.shape != (constraints.count, constraints.n)
            or not 0 <= rows.min() <= rows.max() < constraints.m
        ):
            raise InvalidDesignError(f"these are not sequences with {constraints}")
        if (
            constraints.uses_every_channel
            and (uses := np.bincount(rows.ravel(), minlength=constraints.m)).min() == 0
        ):
            raise InvalidDesignError(
                f"channel {constraints.channels[int(uses.argmin())]} is never used"
            )
        for row in () if constraints.unconstrained else rows:
            constraints.check(row)

    def encoding(self, cost: int) -> "Encoding":
        from pcdp_sat.encodings.sets import SetEncoding

        return SetEncoding(self.constraints, cost, tuple(map(tuple, self._fixed.tolist())))

    def bound(self) -> Bound:
        return set_bound(self.constraints, self._fixed)

    def stored_bound(self) -> Bound | None:
        """Each sequence is a design by itself, once its blocks are split."""
        return atlas.stored_bound(self.constraints.n, self.constraints.m)

    def given(self) -> list[Recipe[SequenceSet]]:
        return [self.start] if self.start else []

    def constructions(self, standing: Standing[SequenceSet]) -> Iterator[Recipe[SequenceSet]]:
        n, m, count = self.constraints.n, self.constraints.m, self.constraints.count
        if not self.constraints.uses_every_channel:
            return
        # Verifying a large set takes seconds, which is too long to spend on a poor chance.
        is_large = n * count > _LARGE
        for plan in set_plans_for(n, m, count, self.family)[:_PLANS_TRIED]:
            is_hopeless = (
                is_large and not self.constraints.unconstrained and plan.derivation.splits_blocks
            )
            if standing.is_beaten_by(plan.index) and not is_hopeless:
                yield plan.recipe

    def engines(self, standing: Standing[SequenceSet], method: str) -> list[Engine]:
        from pcdp_sat.engines.solvers.plain import solver_engine

        if method in SOLVER_NAMES:
            return [solver_engine(standing, method, self.encoding, alone=True)]
        from pcdp_sat.engines.set_search.engine import set_search

        engines = [Engine(set_search(standing, self.constraints, self._fixed), 4)]
        if method == "auto" and self.encoding(standing.goal).size <= _SMALL_MODEL:
            engines += [solver_engine(standing, backend, self.encoding) for backend in SOLVER_NAMES]
        return engines

    def last_resort(self, standing: Standing[SequenceSet], method: str) -> None:
        from pcdp_sat.engines.first_table.engine import quick_table
        from pcdp_sat.engines.set_search.start import use_every_channel

        rows = []
        for i in range(self.constraints.count * (method not in SOLVER_NAMES)):
            rows.append(quick_table(self.constraints, standing.seed * 8192 + i))
            if not self.constraints.allows(rows[-1]):
                return
        if rows:
            table = use_every_channel(np.array(rows), self.constraints)
            standing.offer_searched(table, "shuffles, unsearched")

    def answer(self, standing: Standing[SequenceSet]) -> SetAnswer:
        design, derivation = standing.shown
        return SetAnswer(
            n=self.constraints.n,
            m=self.constraints.m,
            status=standing.status,
            bound=standing.bound,
            design=design,
            derivation=derivation,
            constraints=self.constraints,
            interrupted=standing.deadline.interrupted,
            wanted_index=self.index,
            against=self.against,
        )
