"""The exceptions of the package."""

from collections.abc import Iterable
from importlib import import_module
from numbers import Integral
from typing import Any


class InputError(ValueError):
    """A request or a file that cannot be used. The message names the cause.

    Examples:
        >>> from pcdp_sat import InputError, find
        >>> try:
        ...     find(3, 5)
        ... except InputError as error:
        ...     print(error)
        m = 5 is more than n = 3: every block needs a point
    """


class InvalidDesignError(ValueError):
    """The verifier rejected an object as it was created. The message names the fault.

    Examples:
        >>> from pcdp_sat import Design, InvalidDesignError
        >>> try:
        ...     Design.from_blocks([[0, 1], [3]], n=4)
        ... except InvalidDesignError as error:
        ...     print(error)
        point 2 is missing
    """


class RunError(RuntimeError):
    """The program or its surroundings failed. It says nothing about any design.

    The cause may be a full disk, a solver that died, a lost cluster, or a bug in pcdp.

    Examples:
        >>> from pcdp_sat import RunError, find
        >>> try:
        ...     print(find(9, 3).status)
        ... except RunError as error:
        ...     print(f"no verdict: {error}")
        optimal
    """


def whole_number(name: str, value: object, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or refuse it by name."""
    # The test for int comes first because it is far quicker.
    if isinstance(value, bool) or not isinstance(value, (int, Integral)):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = int(value)
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most:,}, not {number:,}")
    return number


def collection(name: str, values: object) -> Iterable[Any]:
    """Return `values` if it is a collection, or refuse it by name. Text would fall into letters."""
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list, not {values!r}")
    return values


def import_extra(module: str, extra: str) -> Any:
    """Import an optional dependency, or say how to get it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(
            f"this needs {module}: install pcdp-sat with its [{extra}] extra"
        ) from None
