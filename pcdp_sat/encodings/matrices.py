"""The encodings of difference matrices, as specified in `encodings/matrices.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pcdp_sat.designs.ingredients import matrix_name, pdm_name
from pcdp_sat.designs.matrix_request import Ingredient
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


def _differences(model: Model, entries: Ints, firsts: Ints) -> Iterable[Ints]:
    """For each pair of rows, the variables [column, g]: do the rows differ there by g?

    Row 0 is zero, row 1 is `firsts`, and entries[r, column, value] spells out row r + 2.
    """
    _, columns, n = entries.shape
    values = np.arange(n)
    for row in entries:
        yield row
        yield np.take_along_axis(row, (firsts[:, None] + values) % n, axis=1)
    for upper, lower in combinations(entries, 2):
        differ_by = model.new(columns, n)
        shifted = lower[:, (values[:, None] + values) % n]
        # Any two of the upper entry, the lower entry and their difference fix the third.
        model.require_any(-upper[:, :, None], -shifted, differ_by[:, None, :])
        model.require_any(-upper[:, :, None], shifted, -differ_by[:, None, :])
        model.require_any(upper[:, :, None], -shifted, -differ_by[:, None, :])
        yield differ_by


@dataclass(frozen=True)
class MatrixEncoding(Encoding):
    """A CDM, or with a hole an HDM. The number of rows counts the zero row."""

    n: int
    rows: int = 4
    hole: int = 0

    def __str__(self) -> str:
        return matrix_name(self.n, self.rows, self.hole)

    @property
    def size(self) -> int:
        return 3 * self.n**3 * (self.rows - 2) * (self.rows - 3) // 2 + 20 * self.n**2

    @property
    def _elements(self) -> Ints:
        values = np.arange(self.n)
        return values[values % (self.n // self.hole) != 0] if self.hole else values

    def build(self) -> Model:
        model, elements = Model(), self._elements
        entries = model.new(self.rows - 2, len(elements), self.n)
        for differ_by in _differences(model, entries, elements):
            model.require_count(differ_by, 1, 1)
            model.require_count(differ_by.T[elements], 1, 1)
            model.require_any(-np.delete(differ_by, elements, axis=1))
        if not self.hole:  # a constant may be added to any row
            model.require_any(entries[:, 0, 0])
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        firsts = self._elements
        rest = chosen(true_variables, self.rows - 2, len(firsts), self.n)
        return np.vstack([np.zeros_like(firsts), firsts, rest])


@dataclass(frozen=True)
class PartialMatrixEncoding(Encoding):
    """An extendible PDM: column c has first entry c, and three of the n columns are absent."""

    n: int

    def __str__(self) -> str:
        return pdm_name(self.n)

    @property
    def size(self) -> int:
        return MatrixEncoding(self.n).size

    def build(self) -> Model:
        model, n = Model(), self.n
        entries = model.new(2, n, n)
        missing = model.new(3, n)
        model.require_count(missing, 3, 3)
        for differ_by in _differences(model, entries, np.arange(n)):
            model.require_count(np.column_stack([differ_by, missing[0]]), 1, 1)
            model.require_count(differ_by.T, 0, 1)
        for row, absent in zip(entries, missing[1:], strict=True):
            model.require_count(np.column_stack([row.T, absent]), 1, 1)
        model.limit_differences(missing[:, :, None], 3)
        model.require_any(missing[:, 0])  # a constant may be added to any row
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        rest = chosen(true_variables, 2, self.n, self.n)
        return np.vstack([np.arange(self.n), rest])[:, rest[0] >= 0]


def matrix_encoding(wanted: Ingredient) -> Encoding:
    if wanted.kind == "pdm":
        return PartialMatrixEncoding(wanted.n)
    return MatrixEncoding(wanted.n, wanted.rows, wanted.hole)
