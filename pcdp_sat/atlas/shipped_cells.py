"""The shipped atlas, cell by cell, and what of a store goes into it."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from pcdp_sat import shipped
from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions import plan
from pcdp_sat.designs.answer import Answer
from pcdp_sat.finder import find


def atlas_cells(lengths: range, block_counts: range) -> Iterator[Answer]:
    """Every design is built or read, and verified, as it is reached."""
    for n in range(max(lengths.start, 3), min(lengths.stop, shipped.MAX_LENGTH + 1)):
        for m in range(max(block_counts.start, 2), min(block_counts.stop, n)):
            yield find(n, m, method="stored")


def atlas_entries(cells: Iterable[Answer]) -> Iterator[dict[str, Any]]:
    """Leave out whatever counting, a construction or the splitting of blocks gives."""
    for n, row in groupby(cells, lambda answer: answer.n):
        inherited = n + 1
        for answer in row:
            if answer.lower_bound > plain_bound(n, answer.m).value:
                yield shipped.bound_entry(answer)
            if answer.index is not None and answer.index < inherited:
                constructed = plan(n, answer.m)
                if not constructed or answer.index < constructed.index:
                    inherited = answer.index
                    yield shipped.design_entry(answer)
