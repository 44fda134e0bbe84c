"""A question for a solver, and the limit on its size."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model
from pcdp_sat.support.errors import InputError

MAX_SIZE = 8_000_000


class Encoding(ABC):
    """A question as a model. Its first variables spell out the object that answers it."""

    @property
    @abstractmethod
    def size(self) -> int:
        """Roughly the number of clauses, known without building them."""

    @property
    def is_complete(self) -> bool:
        """Does an unsatisfiable model prove that the object does not exist?"""
        return True

    @property
    def under(self) -> str:
        """The symmetry that it assumes, as words to follow a solver's name."""
        return ""

    @property
    def denial(self) -> str:
        """What a solver finds if the model is unsatisfiable."""
        return "none"

    @abstractmethod
    def build(self) -> Model: ...

    @abstractmethod
    def decode(self, true_variables: Iterable[int]) -> Ints:
        """The object in a solution, still to be verified."""


def refuse_if_too_large(encoding: Encoding) -> None:
    if encoding.size > MAX_SIZE:
        raise InputError(
            f"the model would have about {encoding.size:,} clauses, and the limit is {MAX_SIZE:,}"
        )


def chosen(true_variables: Iterable[int], *shape: int) -> Ints:
    """Read the first variables as one-hot rows: the position of the true one in each, or -1."""
    values = np.zeros(int(np.prod(shape)), bool)
    values[[variable - 1 for variable in true_variables if 0 < variable <= len(values)]] = True
    rows = values.reshape(shape)
    return np.where(rows.any(axis=-1), rows.argmax(axis=-1), -1)
