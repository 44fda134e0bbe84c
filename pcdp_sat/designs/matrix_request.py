"""Which matrix is wanted, and what came of looking for it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from pcdp_sat.designs.answer import Status
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.ingredients import DifferenceMatrix, ExtendiblePDM, matrix_name, pdm_name
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import TIMED_OUT
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

Matrix = DifferenceMatrix | ExtendiblePDM
KINDS = ("cdm", "hdm", "pdm")
MAX_ROWS = 64
PDM_ROWS = 3


def theorem_hole(n: int) -> int:
    """The hole that Theorem 6.2 gives an HDM of even order n.

    >>> [theorem_hole(n) for n in (16, 20, 30, 36)]
    [2, 4, 6, 2]
    """
    return {4: 4, 6: 6}.get(math.gcd(n, 72), 2)


@dataclass(frozen=True)
class Ingredient:
    """A CDM, an HDM or an extendible PDM. `rows` counts the zero row, which a PDM lacks."""

    kind: str
    n: int
    hole: int = 0
    rows: int = 4

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(
                f"there is no ingredient {self.kind!r}: choose from {', '.join(KINDS)}"
            )
        whole_number("the number of rows", self.rows, 2, MAX_ROWS)
        whole_number("n", self.n, 3 if self.kind == "pdm" else 1, MAX_LENGTH // self.rows)
        if self.kind == "pdm" and self.rows != PDM_ROWS:
            raise InputError(f"a PDM always has {PDM_ROWS} rows, not {self.rows}")
        if self.kind != "hdm" and self.hole:
            raise InputError(f"a {self.kind.upper()} has no hole")
        if self.kind == "hdm" and self.n % whole_number("the hole", self.hole, 1):
            raise InputError(f"the hole {self.hole} does not divide n = {self.n}")

    def __str__(self) -> str:
        if self.kind == "pdm":
            return pdm_name(self.n)
        return matrix_name(self.n, self.rows, self.hole)

    @classmethod
    def of(
        cls, kind: str, n: int, hole: int | None = None, rows: int | None = None
    ) -> "Ingredient":
        """Fill in the defaults: the hole of Theorem 6.2 for an HDM, and 4 rows, or 3 for a PDM."""
        if rows is None:
            rows = PDM_ROWS if kind == "pdm" else 4
        if hole is None:
            hole = theorem_hole(whole_number("n", n, 1)) if kind == "hdm" else 0
        return cls(kind, n, hole, rows)

    def verified(self, rows: Ints) -> Matrix:
        if self.kind == "pdm":
            return ExtendiblePDM(self.n, rows)
        if len(rows) != self.rows:
            raise InvalidDesignError(f"the matrix has {len(rows)} rows, not {self.rows}")
        return DifferenceMatrix(self.n, rows, self.hole)


@dataclass(frozen=True, repr=False)
class IngredientAnswer:
    """What `find_ingredient` returns: a difference matrix, or the reason that there is none.

    Attributes:
        ingredient: What was asked for: its `kind`, `n`, `hole` and `rows`.
        matrix: The verified `DifferenceMatrix` or `ExtendiblePDM`, or None.
        derivation: How the matrix was found, or why there is none. None if that is unknown.
        interrupted: Did Ctrl-C end the search?
        timed_out: Did the time limit cut the search short? Another run may then differ.

    Examples:
        >>> from pcdp_sat import find_ingredient
        >>> print(find_ingredient("cdm", 7).status, find_ingredient("cdm", 8).status)
        found impossible
    """

    ingredient: Ingredient
    matrix: Matrix | None = None
    derivation: Derivation | None = None
    interrupted: bool = False
    timed_out: bool = field(default=False, kw_only=True)

    @property
    def status(self) -> Status:
        """One of "found", "impossible" and "unknown". A matrix is never called optimal."""
        if self.derivation is None:
            return Status.UNKNOWN
        return Status.FOUND if self.matrix else Status.IMPOSSIBLE

    def __repr__(self) -> str:
        outcome = f"{self.status}: {self.derivation or self.ingredient}"
        return f"{outcome}\n{TIMED_OUT}" if self.timed_out else outcome


def table_status(statuses: Iterable[object]) -> Status:
    """A table is unknown if any entry is, and impossible only if all are."""
    present = list(statuses)
    return next((s for s in (Status.UNKNOWN, Status.FOUND) if s in present), Status.IMPOSSIBLE)


def source_of_pdm(n: int) -> Ingredient:
    """The matrix from which dropping a few columns gives a PDM(n)."""
    return Ingredient.of("cdm" if n % 2 else "hdm", n)
