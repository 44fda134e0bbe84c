"""The cells of the shipped atlas, or of a store."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.store import Store
from pcdp_sat.designs.answer import CellAnswer
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.problems.sequences import find
from pcdp_sat.shipped import atlas
from pcdp_sat.support.errors import InputError, whole_number

Values = int | Iterable[int] | None
"""The values of n, of m or of the count: one, a range or a list, or None for all."""


def increasing(name: str, values: Values) -> Sequence[int]:
    if values is None:
        return range(1, MAX_LENGTH + 1)
    if isinstance(values, range) and values.step > 0:
        return values
    listed = values if isinstance(values, Iterable) else [values]
    return sorted({whole_number(name, value, 1) for value in listed})


def load_cells(
    store: str | Path | None = None,
    *,
    n: Values = None,
    m: Values = None,
    count: Values = 1,
    only_open: bool = False,
) -> list[CellAnswer]:
    """Look up the best known designs, in the shipped atlas or in a store.

    A cell (n, m) stands for the partitions of Z_n into m blocks. Its answer has the least known
    index, which is the most times that a difference occurs inside blocks, and a lower bound.
    With a count above 1, it stands for the sets of so many sequences on m channels.

    Args:
        store: A file that `solve_grid` has filled. The default is the atlas, with n <= 256.
        n: The lengths: one, a range or a list. The default is all.
        m: The numbers of blocks, likewise.
        count: The numbers of sequences, likewise. The default is 1, and None is all.
        only_open: Leave out the cells that are proved optimal.

    Returns:
        An `Answer` or a `SetAnswer` for each cell, by n, m and count. Each design has been verified
        again.

    Raises:
        InputError: If the store is missing or damaged, or if sets are asked of the atlas.

    Examples:
        >>> from pcdp_sat import load_cells
        >>> [(cell.m, cell.index) for cell in load_cells(n=14, m=range(2, 5))]
        [(2, 8), (3, 5), (4, 3)]
    """
    cells = stored_cells(store, n, m, count)
    return [cell.answer for cell in cells if cell.is_open or not only_open]


def stored_cells(store: str | Path | None, n: Values, m: Values, count: Values) -> Iterator[Cell]:
    lengths, block_counts = increasing("n", n), increasing("m", m)
    counts = increasing("the count", count)
    if store is not None:
        with Store(Path(store)) as opened:
            for cell in opened.cells():
                place = cell.place
                if place.n in lengths and place.m in block_counts and place.count in counts:
                    yield cell
        return
    if count is not None and list(counts[:2]) != [1]:
        raise InputError("the atlas holds no sets: fill a store with `pcdp grid --count`")
    for length in filter(lengths.__contains__, range(3, atlas.MAX_LENGTH + 1)):
        for blocks in filter(block_counts.__contains__, range(2, length)):
            answer = find(length, blocks, method="stored")
            if answer.interrupted:
                raise KeyboardInterrupt
            yield Cell(answer)
