"""Proving the bounds of the atlas, or of a store, again."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pcdp_sat.atlas.loading import Values, stored_cells
from pcdp_sat.atlas.places import Place
from pcdp_sat.bounds.arguments import ARGUMENTS, QUOTIENT, SAT, index_step
from pcdp_sat.claims.lookup import best_known
from pcdp_sat.designs.answer import Bound, CellAnswer
from pcdp_sat.designs.records import Record, record
from pcdp_sat.proofs.certificates import check_certificate, refute
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import InputError, RunError


@dataclass(frozen=True, repr=False)
class Audit:
    """It is true if no fault was found."""

    cells: int
    faults: tuple[str, ...]
    left_out: tuple[str, ...] = ()
    """The slow proofs that were not run."""

    def __bool__(self) -> bool:
        return not self.faults

    def to_record(self) -> Record:
        return record(
            "audit", valid=bool(self), cells=self.cells, faults=self.faults, left_out=self.left_out
        )

    def __repr__(self) -> str:
        verdict = "valid" if self else "invalid"
        verdict += f": {self.cells} cells checked, {len(self.faults)} faults"
        if self.left_out:
            verdict += f", {len(self.left_out)} slow proofs left out. --slow runs them"
        return "\n".join([*self.faults, *self.left_out, verdict])


def check_atlas(
    store: str | Path | None = None,
    *,
    n: Values = None,
    m: Values = None,
    count: Values = None,
    slow: bool = False,
    progress: Callable[[CellAnswer], None] | None = None,
) -> Audit:
    """Verify each design of the shipped atlas or of a store, and prove each bound again.

    A bound above counting names its argument, which is run again from nothing.

    Args:
        store: A file that `solve_grid` has filled. The default is the atlas.
        n: The lengths to check: one, a range or a list. The default is all.
        m: The numbers of blocks to check, likewise.
        count: The numbers of sequences to check, likewise. Only a store has sets.
        slow: Also run the few proofs of the atlas that take minutes.
        progress: It is given each cell's answer, before that is checked.

    Returns:
        An audit, which is true if nothing is at fault. It has the number of `cells`, the
        `faults`, and the slow proofs that were `left_out`.

    Raises:
        InputError: If the store is missing or damaged, or has no cell in the range.
        RunError: If a solver fails, or stops with no answer.

    Examples:
        >>> from pcdp_sat import check_atlas
        >>> check_atlas(n=range(3, 15))
        valid: 78 cells checked, 0 faults
    """
    cells, faults, left_out = 0, [], []
    for cell in stored_cells(store, n, m, count):
        answer, false_bound, name = cell.answer, cell.false_bound, f"cell {cell.place}"
        cells += 1
        if progress:
            progress(answer)
        if store is None and not slow and _is_slow(answer):
            left_out.append(
                f"{name}: the {answer.bound.argument} proof of {answer.lower_bound} was not run"
            )
        elif not (holds := not false_bound and confirm_bound(answer, Deadline())):
            if holds is None:
                raise RunError(f"{name} could not be checked: a solver stopped with no answer")
            faults.append(f"{name}: the bound {false_bound or answer.lower_bound} does not follow")
    if not cells:
        raise InputError(
            f"{store or 'the atlas'} has no cells in that range, so nothing was checked"
        )
    return Audit(cells, tuple(faults), tuple(left_out))


def _is_slow(answer: CellAnswer) -> bool:
    limit = ARGUMENTS[answer.bound.argument].quick_up_to
    return answer.m > 2 and limit is not None and answer.n > limit


def confirm_bound(answer: CellAnswer, deadline: Deadline) -> bool | None:
    """Run the argument that the cell names. None if it gives no answer, as when time is up."""
    place, bound = Place.of(answer), answer.bound
    if bound.value <= place.counted_bound.value:
        return True
    if bound.argument != SAT.name:  # the others speak of each sequence by itself
        place = Place(place.n, place.m)
    if not place.is_set and bound.value > best_known(place.n, place.m):
        return False
    holds = None
    with deadline.catching_interrupts():
        holds = _run_argument(place, bound, deadline)
    if deadline.interrupted:
        raise KeyboardInterrupt
    return holds


def _run_argument(place: Place, bound: Bound, deadline: Deadline) -> bool | None:
    n, m = place.n, place.m
    if bound.argument == SAT.name:
        certificate = refute(place.request, bound.value - 1, deadline)
        return bool(check_certificate(certificate)) if certificate else certificate
    from pcdp_sat.engines.exhaustion.engine import run_again  # numba

    steps = run_again(n, m, bound)
    try:
        outcome = next((s for s in steps if not isinstance(s, int) or deadline.passed), None)
    except InputError as fault:
        raise InputError(f"the bound of cell {place} is damaged: {fault}") from None
    if isinstance(outcome, int):  # it is still at work
        return None
    if not isinstance(outcome, Bound) or outcome.value < bound.value:
        return False
    if outcome.argument != QUOTIENT.name:
        return True
    from pcdp_sat.proofs.quotients import quotient_exists  # OR-Tools

    index = outcome.value - index_step(m)
    exists = quotient_exists(n, m, index, outcome.moduli[-1], deadline)
    return None if exists is None else not exists
