"""Quicker compilation, and one that Ctrl-C can leave. It needs a tested release of numba."""

import atexit
import copy
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from typing import Any

import numba
from numba.core import codegen
from numba.core.compiler import Compiler

from pcdp_sat.support.clock import COMPILER_THREAD, compiler
from pcdp_sat.support.interrupts import POLL_SECONDS
from pcdp_sat.support.kernel_cache import KernelCache

_COMPILE_FROM_INPUT = """
import importlib, pickle, sys
sys.path[:], module, name = pickle.load(sys.stdin.buffer)
getattr(importlib.import_module(module), name).compile(pickle.load(sys.stdin.buffer))
"""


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
        while not wait([result], POLL_SECONDS).done:
            if compiler.abandoned:
                raise KeyboardInterrupt
    return result.result()


def compile_in_helper(compiled: Any, arguments: tuple[object, ...]) -> None:
    """Have another process put a kernel in the cache, while this one compiles those before it.

    Numba compiles one function at a time in a process. If the helper fails, the kernel is
    compiled here as usual.
    """
    kept = getattr(compiled, "_cache", None)
    if not isinstance(kept, KernelCache) or compiled.overloads or not kept.take_first_request():
        return
    signature = tuple(map(numba.typeof, arguments))
    if kept.holds(signature, compiled.targetctx.codegen()):
        return
    with suppress(OSError):
        helper = subprocess.Popen(
            [sys.executable, "-P", "-c", _COMPILE_FROM_INPUT],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        atexit.register(_end, helper)
        kept.wait_for_writer = helper.wait
        assert helper.stdin
        with helper.stdin:
            pickle.dump((sys.path, compiled.__module__, compiled.__name__), helper.stdin)
            pickle.dump(signature, helper.stdin)


def _end(helper: "subprocess.Popen[bytes]") -> None:
    helper.kill()
    helper.wait()


def tuned_kernel(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    compiled: Any = numba.njit(**options, no_cfunc_wrapper=True)(function)
    if compiled is not function:  # NUMBA_DISABLE_JIT leaves it as it is
        compiled.compile = partial(_compile_aside, compiled.compile)
        with suppress(RuntimeError, OSError):  # no cache folder is writable
            compiled._cache = KernelCache(function)
    return compiled


class _Unfinished(codegen.JITCodeLibrary):
    """Code that only a kernel links to. Numba would optimise and assemble it at every level."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _PartCompiler(Compiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        # Such code has no address at which to note its Python environment, and needs none.
        generator = copy.copy(self.state.targetctx.codegen())
        generator.set_env = lambda *_: None
        self.state.library = _Unfinished(generator, function.__qualname__)
        return super().compile_extra(function)


ALLOCATING_STEP_OPTIONS = {
    "no_cfunc_wrapper": True,
    "no_cpython_wrapper": True,
    "pipeline_class": _PartCompiler,
}
STEP_OPTIONS = ALLOCATING_STEP_OPTIONS | {"_nrt": False, "forceinline": True}
"""Reference counts would cost more than the work in a small function."""
