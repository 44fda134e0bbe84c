"""Tables that both ends of a link derive from a phrase."""

import math
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from pcdp_sat.designs.answer import IndexAnswer, judge
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.request import Request
from pcdp_sat.engines import scopes
from pcdp_sat.engines.fitting.names import renamings
from pcdp_sat.problems.pipeline import solve
from pcdp_sat.problems.tables import TableProblem
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.effort import SEEDS, Effort
from pcdp_sat.support.errors import InputError

if TYPE_CHECKING:
    from pcdp_sat.problems.measured import PosedProblem

_Answer = TypeVar("_Answer", bound=IndexAnswer[Any])

_NO_GUARANTEE = "a key gives no secrecy, and no guarantee between the tables of two keys"
_UNREPEATABLE = (
    "a search ran to its time limit, so the other end may derive another table: "
    "raise --time-limit, give an --index that it reaches, or share the file"
)
_IDLE_SEED = (
    "the seed had no effect, because this design needed no search. For several links, "
    "use --count; for a table of your own, --key"
)


def solve_with_key(
    problem: "PosedProblem",
    key: str | None,
    effort: Effort,
    progress: Callable[[_Answer], None] | None,
) -> _Answer:
    """The key picks one of the tables that are equivalent to the answer.

    Radio constraints leave few of those, and so do fixed sequences. Then the key also seeds
    the search.
    """
    if key is None:
        answer: _Answer = solve(problem, effort, progress)
        is_idle = effort.seed and answer.derivation and not answer.derivation.depends_on_seed
        return replace(answer, remarks=(*answer.remarks, _IDLE_SEED)) if is_idle else answer
    if not isinstance(key, str) or not key:
        raise InputError("the key must be some text")
    import hashlib  # it loads OpenSSL

    text = f"{effort.seed} {unicodedata.normalize('NFC', key)}".encode(errors="surrogatepass")
    digest = int.from_bytes(hashlib.sha256(text).digest())
    request, seed = problem.request, effort.seed
    if request.against or not scopes.SHUFFLING.covers(request):
        seed = digest % SEEDS
    if effort.method == "cpsat":
        effort = replace(effort, workers=1)  # its workers race each other
    deadline = Deadline(effort.time_limit)
    # A large table is shuffled before it is measured, which spares a second, long verification.
    shuffle, is_shuffled_first = partial(_shuffled, problem, digest), False
    if isinstance(problem, TableProblem) and request.is_large and not request.against:
        problem = replace(problem, shuffle=partial(shuffle, keeps_cost=True))
        is_shuffled_first = True
    answer = solve(problem, replace(effort, seed=seed), progress, deadline)
    if not (answer.design and answer.derivation):
        return answer
    design = answer.design if is_shuffled_first else shuffle(answer.design)
    derivation = Derivation(problem.name(design), "shuffled by a key", (answer.derivation,))
    if answer.measured and not isinstance(problem, TableProblem):
        answer = replace(answer, measured=answer.measured._replace(worst=problem.burst(design)))
    if problem.cost(design) < problem.cost(answer.design):  # as it may against fixed sequences
        bound = answer.measured.bound if answer.measured else answer.bound
        answer = replace(answer, status=judge(problem.cost(design), bound, problem.acceptable))
    remarks = [_NO_GUARANTEE]
    # Even an optimal table is in doubt then: with more time, another might have come first.
    if answer.interrupted or deadline.has_cut_short:
        remarks.append(_UNREPEATABLE)
    return replace(answer, design=design, derivation=derivation, remarks=tuple(remarks))


def _shuffled(problem: "PosedProblem", digest: int, design: Any, keeps_cost: bool = False) -> Any:
    """Return the first of the key's images of a table that is allowed, and no worse.

    `keeps_cost` says that every image is as good as the table, so that none need be measured.
    """
    for rows in _images(design.array, problem.request, digest):
        image = problem.admit(rows)
        if image and (keeps_cost or problem.rank(image) <= problem.rank(design)):
            return image
    return design


def _images(table: Ints, request: Request, digest: int) -> Iterator[Ints]:
    """The table under maps t -> at + b and renamings of channels, the most thorough first."""
    n, m, rows = request.n, request.m, np.atleast_2d(table)
    draws = (np.random.PCG64(digest).random_raw(m + len(rows) + 1) >> np.uint64(1)).astype(np.int64)
    unit = next(a for a in range(draws[-1] % n, 2 * n + 1) if math.gcd(a, n) == 1)
    shifts = draws[m:-1, None] % n
    time_maps = [(unit, shifts), (1, shifts), (1, shifts - shifts % m)]
    if request.has_zone:  # under a zone, the sequences must stay in step
        time_maps += [(1, shifts[:1]), (1, shifts[:1] - shifts[:1] % m)]
    time_maps.append((1, np.zeros_like(shifts)))
    for names in renamings(rows, request, draws[:m]):
        for a, b in time_maps:
            image = np.take_along_axis(rows, (a * np.arange(n) + b) % n, axis=1)
            yield names[image].reshape(table.shape)
