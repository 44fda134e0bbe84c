"""Arguments that several functions share are explained once."""

from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


def fill_docstring(function: Function, placeholder: str, text: str) -> Function:
    """Put the text in place of a line of the docstring, and indent it as that line was."""
    if function.__doc__:  # python -OO leaves none
        before, after = function.__doc__.split(placeholder)
        indent = before.rpartition("\n")[2]
        function.__doc__ = before + text.replace("\n", f"\n{indent}") + after
    return function
