"""Adding other stores to a store."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from pcdp_sat.atlas.audit import confirm_bound
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.store import Store
from pcdp_sat.designs.records import Record, record
from pcdp_sat.shipped.known import best_bound
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.destinations import check_writable

_LEAST_SECONDS, _MOST_SECONDS = 10, 600


@dataclass(frozen=True, repr=False)
class Merger:
    cells: int
    dropped: tuple[str, ...]
    """The bounds that were left out, because they could not be proved again in time."""

    def to_record(self) -> Record:
        return record("merge", cells=self.cells, dropped=self.dropped)

    def __repr__(self) -> str:
        return "\n".join([*self.dropped, f"merged {self.cells} cells"])


def merge_stores(sources: str | Path | Iterable[str | Path], store: str | Path) -> Merger:
    """Add stores to a store, keeping the best design and the best bound of each cell.

    A bound that the shipped atlas does not have is proved again first. A design also goes to
    the cells with more channels or fewer sequences, if it is better than theirs.

    Args:
        sources: One file or several that `solve_grid` has filled. They are not changed.
        store: The file to add them to. It is created if it is missing.

    Returns:
        A summary, with the number of `cells`, and the bounds that were `dropped` because they
        could not be proved again in time.

    Raises:
        InputError: If a store is missing, damaged or has a false bound. Nothing is merged then.
        RunError: If the store cannot be written.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import merge_stores, solve_grid
        >>> with TemporaryDirectory() as folder:
        ...     _ = solve_grid(9, [2, 3], store=f"{folder}/part.db")
        ...     merge_stores([f"{folder}/part.db"], f"{folder}/all.db")
        merged 2 cells
    """
    check_writable(Path(store))
    cells: list[tuple[Path, Cell]] = []
    for source in map(Path, [sources] if isinstance(sources, str | Path) else sources):
        with Store(source) as opened:
            cells += ((source, cell) for cell in opened.cells())
    rivals = [cell for _, cell in cells]
    if Path(store).exists():
        with Store(Path(store), create=True) as target:
            rivals += target.cells()
    reached: dict[Place, int] = {}
    for cell in rivals:
        if design := cell.answer.design:
            reached[cell.place] = min(design.index, reached.get(cell.place, design.n))
    checked, dropped = [], []
    for source, cell in cells:
        place, bound = cell.place, cell.false_bound or cell.answer.lower_bound
        verdict: bool | None = True
        if bound > best_bound(place.request).value:
            seconds = min(max(4 * cell.seconds, _LEAST_SECONDS), _MOST_SECONDS)
            is_refuted = bound > reached.get(place, place.n)
            verdict = not is_refuted and confirm_bound(cell.answer, Deadline(seconds))
        if verdict is False:
            raise InputError(
                f"{source} has a false bound, {bound}, in cell {place}, so nothing was merged"
            )
        if verdict is None:
            dropped.append(
                f"cell {place}: the bound {bound} was not proved again in time, and is left out"
            )
            cell = cell._replace(answer=replace(cell.answer, bound=place.counted_bound))
        checked.append(cell)
    with Store(Path(store), create=True) as target:
        target.save_all(checked)
    return Merger(len(checked), tuple(dropped))
