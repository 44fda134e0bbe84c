"""How the hot loops are compiled. Importing this module loads numba."""

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import cache, partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from pcdp_sat.support.clock import COMPILER_THREAD, compiler
from pcdp_sat.support.kernel_cache import KernelCache

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_POLL_SECONDS = 0.02

unsigned = np.uint64
"""Marks a subscript as not negative, which saves a test for wrapping round in a hot loop."""
int64: Any = np.int64
"""Marks a constant as a plain integer, or numba compiles a step once more for that very value."""


@cache
def _announce() -> None:
    if sys.stderr and sys.stderr.isatty():
        print("Compiling the search for this machine. This is done once.", file=sys.stderr)


class _Announcer(event.Listener):
    def on_start(self, event: object) -> None:
        if threading.current_thread().name == COMPILER_THREAD:
            _announce()

    def on_end(self, event: object) -> None:
        pass


event.register("numba:compile", _Announcer())


def _compile_aside(compile_for: Callable[[object], object], signature: object) -> object:
    """Compile in a thread that Ctrl-C cannot reach: an exception inside LLVM can crash it."""
    if threading.current_thread().name == COMPILER_THREAD:
        return compile_for(signature)
    result: Future[object] = Future()

    def work() -> None:
        try:
            result.set_result(compile_for(signature))
        except BaseException as error:
            result.set_exception(error)

    with compiler.waiting():
        threading.Thread(target=work, name=COMPILER_THREAD).start()
        while not wait([result], _POLL_SECONDS).done:
            if compiler.abandoned:
                raise KeyboardInterrupt
    return result.result()


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, or that allocates arrays."""
    compiled: Any = numba.njit(**_OPTIONS)(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        compiled.compile = partial(_compile_aside, compiled.compile)
        with suppress(RuntimeError, OSError):  # no cache folder is writable
            compiled._cache = KernelCache(function)
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """Compile a part of a kernel that allocates nothing.

    It goes without reference counts, which would cost more than the work in a small function.
    """
    options = _OPTIONS | {"_nrt": False, "no_cpython_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(**options)(function))
