"""Which engines work on a request, and how they share the time."""

from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial
from typing import NamedTuple

from pcdp_sat.errors import InputError
from pcdp_sat.search.contest import Contest, Turns
from pcdp_sat.search.exact.engine import solve_exactly
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.packing import PackingEncoding
from pcdp_sat.search.start import random_sequence

MAX_SEARCH_LENGTH = 1 << 20
_MAX_TABU_LENGTH = 4096
_MAX_EXHAUSTED_LENGTH = 256
_SMALL_MODEL = 60_000


class _Seat(NamedTuple):
    engine: Callable[[Contest], Turns]
    share: int
    delay: int = 0
    """The work that the others do before it starts, to spare easy requests its set-up."""


def _search_seats(contest: Contest) -> list[_Seat]:
    from pcdp_sat.search.race import race
    from pcdp_sat.search.walk import walk

    constraints = contest.constraints
    if contest.symmetry:
        return [_Seat(race, 1)]
    if constraints.n > _MAX_TABU_LENGTH or not constraints.only_sizes:
        return [_Seat(walk, 8)]
    return [_Seat(race, 16), _Seat(walk, 1 if constraints.unconstrained else 8, 1_000_000)]


def _proving_seats(contest: Contest) -> list[_Seat]:
    from pcdp_sat.search.exhaust import exhaust

    constraints, seats = contest.constraints, []
    if constraints.n <= _MAX_EXHAUSTED_LENGTH:
        seats.append(_Seat(exhaust, 8 if constraints.n <= 32 else 1, 1_000_000))
    # Exhaustion outruns the general solvers, but it knows nothing of constraints.
    model = PackingEncoding(constraints, contest.goal)
    if not constraints.unconstrained and model.size <= _SMALL_MODEL:
        seats.append(_Seat(partial(solve_exactly, backend="sat"), 4, 20_000_000))
        seats.append(_Seat(partial(solve_exactly, backend="cpsat"), 4, 60_000_000))
    return seats


def compete(contest: Contest, method: str) -> None:
    """Give the engines turns, in proportion to their shares, until the request is settled."""
    n, limit = contest.constraints.n, _MAX_TABU_LENGTH if contest.symmetry else MAX_SEARCH_LENGTH
    if method in ("sat", "cpsat"):
        refuse_if_too_large(PackingEncoding(contest.constraints, contest.goal))
        seats = [_Seat(partial(solve_exactly, backend=method, alone=True), 1)]
    elif n > limit:
        if contest.design:
            return
        under = " under a symmetry" if contest.symmetry else ""
        raise InputError(
            f"this needs a search, and search{under} takes n up to {limit:,}, not {n:,}"
        )
    else:
        if not (contest.design or contest.symmetry):
            contest.offer(random_sequence(contest.constraints, contest.seed), "drawn at random")
        if contest.settled or contest.deadline.passed:
            return
        seats = _search_seats(contest) + (_proving_seats(contest) if method == "auto" else [])
    with ExitStack() as stack:
        engines = {seat: stack.enter_context(closing(seat.engine(contest))) for seat in seats}
        spent, total = dict.fromkeys(seats, 0), 0
        while spent and not (contest.settled or contest.deadline.passed):
            seat = min(spent, key=lambda seat: (seat.delay > total, spent[seat] // seat.share))
            work = next(engines[seat], None)
            if work is None:
                del spent[seat]
            else:
                spent[seat] += work
                total += work
