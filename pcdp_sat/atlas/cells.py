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
    """The cells of a store, or else of the shipped atlas. Every design is verified.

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
