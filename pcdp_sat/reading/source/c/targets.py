"""The widths that C's types have on a processor, and which processor a file is for."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from pcdp_sat.reading.source.machine import FLOAT, SIGNED, UNSIGNED, NumberType

LONG = NumberType("a long", 64)
UNSIGNED_LONG = NumberType("an unsigned long", 32, is_signed=False, is_portable=False)
AVR_MACRO = "__AVR__"
SIGN_OF_AVR = re.compile(
    r'#\s*include\s*[<"](avr/|util/|Arduino\.h)|\bPROGMEM\b|\b__AVR|\bvoid\s+(setup|loop)\s*\('
)


class Target(NamedTuple):
    int: NumberType
    unsigned: NumberType
    long: NumberType
    unsigned_long: NumberType
    size: NumberType
    double: NumberType


USUAL = Target(SIGNED[32], UNSIGNED[32], LONG, UNSIGNED_LONG, UNSIGNED_LONG, FLOAT[64])
"""Any processor of 32 or 64 bits. No correct program overflows a long, so that may be wide."""
AVR = Target(SIGNED[16], UNSIGNED[16], SIGNED[32], UNSIGNED[32], UNSIGNED[16], FLOAT[32])

_current = ContextVar("target", default=USUAL)


def target() -> Target:
    """Return the target that values are being worked out for."""
    return _current.get()


@contextmanager
def working_out_for(chosen: Target) -> Iterator[None]:
    earlier = _current.set(chosen)
    try:
        yield
    finally:
        _current.reset(earlier)
