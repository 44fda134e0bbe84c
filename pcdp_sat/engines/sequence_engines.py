"""Which of the compiled engines work on one sequence, and their shares of the time."""

from functools import partial

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.engines import scopes
from pcdp_sat.engines.exhaustion.engine import exhaustion
from pcdp_sat.engines.fft_descent.engine import batch_descent, batch_descent_applies
from pcdp_sat.engines.fitting.starts import Starts
from pcdp_sat.engines.local_search.engine import local_search
from pcdp_sat.engines.orbit_tabu.engine import orbit_tabu
from pcdp_sat.engines.scheduler import Engine, Turns
from pcdp_sat.engines.scopes import MAX_TABU_LENGTH
from pcdp_sat.engines.splitting.engine import splitting, splitting_applies
from pcdp_sat.engines.standing import Standing

_MAX_TABU_CELLS = 100_000
_SHORT = 256


def searches_for(
    standing: Standing[Design], request: Request, symmetry: Symmetry | None
) -> list[Engine]:
    n, m = request.n, request.m
    tabu = partial(orbit_tabu, standing, n, m, symmetry)
    local = local_search(standing, request)
    if symmetry:
        return [Engine(tabu(), 16)]
    if n > MAX_TABU_LENGTH and batch_descent_applies(request):
        return [Engine(batch_descent(standing, request), 8)]
    fits_tabu = n <= MAX_TABU_LENGTH and n * m <= _MAX_TABU_CELLS
    if not (fits_tabu and scopes.TABU.covers(request)):
        return [Engine(local, 8)]
    if n > _SHORT or request.constraints:
        engines = [Engine(local, 8), Engine(tabu(), 8)]
    else:
        engines = [Engine(tabu(), 16), Engine(local, 2, delay=500_000)]
    if n <= _SHORT and scopes.SPLITTING.covers(request) and splitting_applies(n, m):
        engines.append(Engine(splitting(standing, n, m), 48, delay=1_000_000))
    return engines


def walkers_from(standing: Standing[Design], request: Request, starts: Starts) -> list[Engine]:
    """For where the tabu search, which is far better on short sequences, does not serve."""
    if request.n <= _SHORT and scopes.TABU.covers(request):
        return []

    def turns() -> Turns:
        for start in (yield from starts):
            yield from local_search(standing, request, start.rows[0], start.origin)

    return [Engine(turns(), 4, delay=5_000_000)]


def exhaustion_for(standing: Standing[Design], request: Request) -> list[Engine]:
    n = request.n
    if n > _SHORT or not scopes.EXHAUSTION.covers(request):
        return []
    return [Engine(exhaustion(standing, n, request.m), 8 if n <= 32 else 1, 1_000_000)]
