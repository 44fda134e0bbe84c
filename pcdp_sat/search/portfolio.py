"""Which engines work on a request, and with what share of the time."""

from pcdp_sat.errors import InputError
from pcdp_sat.search.contest import Contest
from pcdp_sat.search.exact.engine import solve_exactly
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.outcome import SOLVER_NAMES
from pcdp_sat.search.exact.packing import PackingEncoding
from pcdp_sat.search.start import first_sequence
from pcdp_sat.search.turns import Seat, take_turns

MAX_SEARCH_LENGTH = 1 << 20
_MAX_TABU_LENGTH = 4096
_MAX_TABU_CELLS = 100_000
_SHORT = 256
_SMALL_MODEL = 60_000


def compete(contest: Contest, method: str) -> None:
    """Run the method's engines until the request is settled or the time is up."""
    n, limit = contest.constraints.n, _MAX_TABU_LENGTH if contest.symmetry else MAX_SEARCH_LENGTH
    if method in SOLVER_NAMES:
        refuse_if_too_large(PackingEncoding(contest.constraints, contest.goal))
        take_turns([Seat(solve_exactly(contest, method, alone=True))], contest.is_over)
    elif n <= limit:
        _search(contest, method)
    elif not contest.design:
        under = " under a symmetry" if contest.symmetry else ""
        raise InputError(
            f"this needs a search, and search{under} takes n up to {limit:,}, not {n:,}"
        )


def _search(contest: Contest, method: str) -> None:
    constraints = contest.constraints
    # With a single block, or a single point in each, the first sequence is as good as any.
    is_trivial = constraints.m == constraints.n and constraints.only_sizes and not contest.symmetry
    try:
        if constraints.m > 1 and not is_trivial:
            seats = _search_seats(contest) + (_proving_seats(contest) if method == "auto" else [])
            take_turns(seats, contest.is_over)
    finally:
        if not (contest.design or contest.settled):
            contest.offer(first_sequence(constraints, contest.seed), "a first sequence, unsearched")


def _search_seats(contest: Contest) -> list[Seat]:
    from pcdp_sat.search.race import race
    from pcdp_sat.search.walk import walk

    constraints, n = contest.constraints, contest.constraints.n
    if contest.symmetry:
        return [Seat(race(contest), 16)]
    if n > _MAX_TABU_LENGTH or n * constraints.m > _MAX_TABU_CELLS or not constraints.only_sizes:
        return [Seat(walk(contest), 8)]
    if n > _SHORT or not constraints.unconstrained:
        return [Seat(walk(contest), 8), Seat(race(contest), 8)]
    return [Seat(race(contest), 16), Seat(walk(contest), 2, delay=500_000)]


def _proving_seats(contest: Contest) -> list[Seat]:
    from pcdp_sat.search.exhaust import exhaust

    constraints, seats = contest.constraints, []
    if constraints.n <= _SHORT:
        seats.append(Seat(exhaust(contest), 8 if constraints.n <= 32 else 1, 1_000_000))
    # Exhaustion outruns the general solvers, but it knows nothing of constraints.
    size = PackingEncoding(constraints, contest.goal).size
    if not constraints.unconstrained and size <= _SMALL_MODEL:
        seats.append(Seat(solve_exactly(contest, "sat"), 4, 20_000_000))
        seats.append(Seat(solve_exactly(contest, "cpsat"), 4, 60_000_000))
    return seats
