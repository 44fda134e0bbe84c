"""The cells of the shipped atlas, or of a store."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from pcdp_sat.atlas.store import Cell, Store
from pcdp_sat.designs.answer import Answer, Status
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.problems.sequences import find
from pcdp_sat.shipped import atlas
from pcdp_sat.support.errors import whole_number

Values = int | Iterable[int] | None
"""The values of n or of m: one, a range or a list, or None for all."""


def increasing(name: str, values: Values) -> Sequence[int]:
    if values is None:
        return range(1, MAX_LENGTH + 1)
    if isinstance(values, range) and values.step > 0:
        return values
    listed = values if isinstance(values, Iterable) else [values]
    return sorted({whole_number(name, value, 1) for value in listed})


def load_cells(
    store: str | Path | None = None, *, n: Values = None, m: Values = None, only_open: bool = False
) -> list[Answer]:
    """Look up the best known designs, in the shipped atlas or in a store.

    A cell (n, m) stands for the partitions of Z_n into m blocks. Its answer has the least known
    index, which is the most times that a difference occurs inside blocks, and a lower bound.

    Args:
        store: A file that `solve_grid` has filled. The default is the atlas, with n <= 256.
        n: The lengths: one, a range or a list. The default is all.
        m: The numbers of blocks, likewise.
        only_open: Leave out the cells that are proved optimal.

    Returns:
        An `Answer` for each cell, by n and then m. Each design has been verified again.

    Raises:
        InputError: If the store is missing or damaged.

    Examples:
        >>> from pcdp_sat import load_cells
        >>> [(cell.m, cell.index) for cell in load_cells(n=14, m=range(2, 5))]
        [(2, 8), (3, 5), (4, 3)]
    """
    answers = (cell.answer for cell in stored_cells(store, n, m))
    return [answer for answer in answers if not only_open or answer.status is not Status.OPTIMAL]


def stored_cells(store: str | Path | None, n: Values, m: Values) -> Iterator[Cell]:
    lengths, block_counts = increasing("n", n), increasing("m", m)
    if store is not None:
        with Store(Path(store)) as opened:
            yield from (
                c for c in opened.cells() if c.answer.n in lengths and c.answer.m in block_counts
            )
        return
    for length in filter(lengths.__contains__, range(3, atlas.MAX_LENGTH + 1)):
        for blocks in filter(block_counts.__contains__, range(2, length)):
            answer = find(length, blocks, method="stored")
            if answer.interrupted:
                raise KeyboardInterrupt
            yield Cell(answer, 0)
