"""What is said of a table that is read on an assumption."""

import re
from typing import NamedTuple


class Change(NamedTuple):
    """To a list, as the program runs."""

    line: int
    is_certain: bool = True
    is_in_order: bool = False
    """Can it only happen once the lines above it have run?"""

    def remark(self, name: str) -> str:
        verb = "changes" if self.is_certain else "may change"
        return f"line {self.line} {verb} {name}, and that is not followed"


def tells_of_certain_change(remark: str) -> bool:
    return bool(re.match(r"line \d+ changes ", remark))


def missing_type_remark(name: str) -> str:
    return f"the type {name} is not worked out, so the values are taken as they are written"


def tells_of_missing_type(remark: str) -> bool:
    return bool(re.match(r"the type .* is not worked out", remark))


def unknown_length_remark(length: str) -> str:
    return (
        f"its length, {length}, is not known from the file. If that is more, zeros follow the list"
    )


def argument_remark(function: str) -> str:
    return f"the list is an argument of {function}(), and what that does with it is not followed"


def wrapper_remark(function: str) -> str:
    return f"taking the arguments of {function} for the channels, since its results are not known"
