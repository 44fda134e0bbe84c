"""How the hot loops are compiled. Importing this module loads numba."""

import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from pcdp_sat.support.clock import compiler

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy"}
_TESTED_RELEASES = tuple(f"0.{minor}." for minor in range(62, 69))
_IS_TESTED = numba.__version__.startswith(_TESTED_RELEASES)
"""Any other release gets plain `njit`, which is slower to compile and finds the same designs."""

if _IS_TESTED:
    from pcdp_sat.support import numba_internals

unsigned = np.uint64
"""Marks a subscript as not negative, which saves a test for wrapping round in a hot loop."""
int64: Any = np.int64
"""Marks a constant as a plain integer, or numba compiles a step once more for that very value."""


@cache
def _announce() -> None:
    if sys.stderr and sys.stderr.isatty():
        print("Compiling the search for this machine. This is done once.", file=sys.stderr)


class _CompilationListener(event.Listener):
    """It announces the compilation of a kernel, and stops the clock for it."""

    def __init__(self) -> None:
        self._under_way: dict[int, list[ExitStack]] = {}

    def on_start(self, event: Any) -> None:
        pause = ExitStack()
        self._under_way.setdefault(threading.get_ident(), []).append(pause)
        if event.data["dispatcher"].py_func.__module__.startswith("pcdp_sat."):
            _announce()
            pause.enter_context(compiler.waiting())

    def on_end(self, event: Any) -> None:
        self._under_way[threading.get_ident()].pop().close()


event.register("numba:compile", _CompilationListener())


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    if _IS_TESTED:
        return cast(_Function, numba_internals.tuned_kernel(function, _OPTIONS))
    with suppress(RuntimeError):  # no cache folder is writable
        return cast(_Function, numba.njit(**_OPTIONS, cache=True)(function))
    return cast(_Function, numba.njit(**_OPTIONS)(function))


def allocating_step(function: _Function) -> _Function:
    """Compile a part of a kernel that makes arrays. Python must not call it."""
    tuning = numba_internals.ALLOCATING_STEP_OPTIONS if _IS_TESTED else {}
    return cast(_Function, numba.njit(**_OPTIONS, **tuning)(function))


def step(function: _Function) -> _Function:
    """Compile a part of a kernel that allocates nothing. Python must not call it."""
    tuning = numba_internals.STEP_OPTIONS if _IS_TESTED else {}
    return cast(_Function, numba.njit(**_OPTIONS, **tuning)(function))


def compile_ahead(compiled: Any, *arguments: object) -> None:
    """Say that a kernel will soon be called with arguments of these types."""
    if _IS_TESTED:
        numba_internals.compile_in_helper(compiled, arguments)
