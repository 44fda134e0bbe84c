"""How the hot loops are compiled. Importing this module loads numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from pcdp_sat.clock import compiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

unsigned = np.uint64
"""Marks a subscript as not negative, which saves a test for wrapping round in a hot loop."""


class _CompileListener(event.Listener):
    def on_start(self, event: object) -> None:
        compiler.start()

    def on_end(self, event: object) -> None:
        compiler.stop()


event.register("numba:compile", _CompileListener())


def _compiled(function: _Function, **options: object) -> _Function:
    njit: Any = numba.njit
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(_Function, njit(cache=True, **options)(function))
    except RuntimeError:  # no cache folder is writable
        return cast(_Function, njit(**options)(function))


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, or that allocates arrays."""
    return _compiled(function)


def step(function: _Function) -> _Function:
    """Compile a part of a kernel that allocates nothing.

    It goes without reference counts, which would cost more than the work in a small function.
    """
    return _compiled(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)
