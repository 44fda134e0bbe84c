"""What is said of a table that is read on an assumption."""

from pcdp_sat.reading.values import UnknownTypeRemark


def missing_type_remark(name: str) -> str:
    return UnknownTypeRemark(
        f"the type {name} is not worked out, so the values are taken as they are written"
    )


def unknown_length_remark(length: str) -> str:
    return (
        f"its length, {length}, is not known from the file. If that is more, zeros follow the list"
    )


def argument_remark(function: str) -> str:
    return f"the list is an argument of {function}(), and what that does with it is not followed"


def wrapper_remark(function: str) -> str:
    return f"taking the arguments of {function} for the channels, since its results are not known"
