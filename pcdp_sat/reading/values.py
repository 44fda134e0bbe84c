"""What the readers of nested formats make of a file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from itertools import chain
from typing import NoReturn, Self, TypeGuard, TypeVar

from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.design import MAX_LENGTH

TOO_LARGE = f"it has more than the limit of {MAX_LENGTH:,} values"
CUT_SHORT = "its brackets do not match: the file may be cut short"
UNPARSED = "it is not written as the language requires, or the file is cut short"
PRINT_IT = "Have the program print the table, and give pcdp that"
_SMALL = 4096

_Entry = TypeVar("_Entry")


class Remedy(Enum):
    """What the user can do about a value that cannot be read."""

    OPTION = auto()
    """Give the option that the reason names."""
    PRINTING = auto()
    """Run the program. The advice `PRINT_IT` is added when the reason is shown."""
    WRITING_OUT = auto()
    """Write each value out, in a file that is no program."""
    UNQUOTING = auto()
    """Write as a list what the file has as text."""


class UnknownTypeRemark(str):
    """A remark that a list's type is not known, and so nor is which other values it can hold."""


@dataclass(frozen=True)
class Unknown:
    """Something whose value is not certain, or is no number."""

    reason: str
    is_list: bool = False
    """Is it, by the look of it, a list of numbers all the same?"""
    is_refused: bool = False
    """Is it made of numbers, in a way that is not worked out?"""
    is_computed: bool = False
    """Does a function make it, so that it may be anything?"""
    remedy: Remedy | None = None


@dataclass(frozen=True, eq=False)
class Items:
    values: Sequence["Value"]
    line: int = 0
    declared: int | None = None
    """The length that its type gives it."""
    remarks: tuple[str, ...] = ()
    """What was assumed in working it out."""
    is_text: bool = False
    is_unordered: bool = False

    def with_remarks(self, *remarks: str) -> Self:
        return replace(self, remarks=(*self.remarks, *remarks))

    @cached_property
    def kinds(self) -> set[type]:
        """Of its values. They are noted once, because a file may refer to one list very often."""
        return {int} if isinstance(self.values, range) else set(map(type, self.values))

    @property
    def is_partial(self) -> bool:
        return self.declared not in (None, len(self.values))

    @property
    def is_numbers(self) -> bool:
        return self.kinds <= {int, Decimal}


@dataclass(frozen=True, eq=False)
class Fields:
    """A key may come twice."""

    pairs: Sequence[tuple[str, "Value"]]
    line: int = 0


Value = Number | Unknown | Items | Fields


class UncertainError(Exception):
    """It carries an `Unknown` out of an expression."""

    def __init__(self, unknown: Unknown) -> None:
        super().__init__(unknown.reason)
        self.unknown = unknown

    @classmethod
    def pass_on(cls, operand: object) -> None:
        if isinstance(operand, Unknown):
            raise cls(failed(operand, otherwise=""))


def is_number(value: object) -> TypeGuard[Number]:
    return type(value) in (int, Decimal)


def all_numbers(values: Sequence[object]) -> bool:
    return set(map(type, values)) <= {int, Decimal}


def not_a_number(text: str) -> Unknown:
    return Unknown(f"{' '.join(text.split())[:40]!r} is not a number")


def refused(cause: str, is_list: bool = False) -> Unknown:
    return Unknown(cause, is_list, is_refused=True, remedy=Remedy.PRINTING)


def refuse(cause: str, is_list: bool = False) -> NoReturn:
    raise UncertainError(refused(cause, is_list))


def computed(means: str, is_list: bool = False) -> Unknown:
    return replace(refused(f"it is computed by {means}", is_list), is_computed=True)


def holds_numbers(value: object) -> bool:
    """Is it a list of numbers, or of such lists, or does it look like one?"""
    while isinstance(value, Items) and value.values and isinstance(value.values[0], Items):
        value = value.values[0]
    if isinstance(value, Items):
        return not value.kinds.isdisjoint((int, Decimal))
    return isinstance(value, Unknown) and value.is_list


def failed(*operands: object, otherwise: str) -> Unknown:
    """The first reason among the operands. It is a list if one of them is."""
    cause = next((value for value in operands if isinstance(value, Unknown)), refused(otherwise))
    is_list = any(map(holds_numbers, operands))
    return Unknown(cause.reason, is_list, cause.is_refused, cause.is_computed, cause.remedy)


def unknowns_in(value: object) -> Iterator[Unknown]:
    if isinstance(value, Unknown):
        yield value
    elif isinstance(value, Items) and not value.is_numbers:
        for inner in {id(inner): inner for inner in value.values}.values():
            yield from unknowns_in(inner)


def in_their_places(entries: Iterable[tuple[object, _Entry]]) -> list[_Entry]:
    """A list in which some elements give their own positions, as in C and Go."""
    slots: dict[int, _Entry] = {}
    at = 0
    for position, entry in entries:
        if position is not None and not isinstance(position, int):
            refuse("the position of an element is not certain", is_list=True)
        if position is not None:
            at = position
        slots[at] = entry
        at += 1
    if missing := set(range(len(slots))).difference(slots):
        reason = f"it gives no value for position {min(missing)}"
        raise UncertainError(Unknown(reason, is_list=True))
    return [slots[i] for i in range(len(slots))]


class Budget:
    """One for each file, because it limits how far the file's ranges and repeats can swell."""

    def __init__(self) -> None:
        self._room = MAX_LENGTH

    def afford(self, count: int) -> bool:
        """Spend it if there is room. Small amounts may overdraw the budget, up to a point."""
        if count > _SMALL and count > self._room:
            return False
        self._room -= count
        return self._room > -MAX_LENGTH

    def repeat(self, items: object, times: object) -> Value:
        if not (isinstance(items, Items) and isinstance(times, int)):
            return failed(items, times, otherwise="the number of repeats is not a whole number")
        if not self.afford(max(len(items.values), 1) * max(times, 0)):
            return Unknown(TOO_LARGE, is_list=True)
        return replace(items, values=list(items.values) * max(times, 0), declared=None)

    def join(self, parts: Sequence[object]) -> Value:
        lists = [part for part in parts if isinstance(part, Items) and not part.is_unordered]
        if not lists or len(lists) < len(parts):
            return failed(*parts, otherwise="a list is joined to something that is none")
        if any(part.is_partial for part in lists):
            return refused("it joins an array that is longer than its list", is_list=True)
        if len(lists) == 1:
            return lists[0]
        if not self.afford(sum(len(part.values) for part in lists)):
            return Unknown(TOO_LARGE, is_list=True)
        values = list(chain.from_iterable(part.values for part in lists))
        remarks = dict.fromkeys(remark for part in lists for remark in part.remarks)
        return Items(values, lists[0].line, remarks=tuple(remarks))
