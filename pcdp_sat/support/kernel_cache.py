"""The cache of compiled kernels. Whatever is wrong with it costs a compilation, and no more.

Numba's own cache watches only the file that a kernel is in, and raises if it is damaged or full.
"""

import hashlib
import pickle
import re
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

_OWN_IMPORT = re.compile(rb"^from (pcdp_sat[\w.]*) import", re.MULTILINE)
_SEAL_LENGTH = hashlib.sha256().digest_size


@cache
def _source_digest(module: str) -> bytes:
    """Of a module, and of all that it imports from this package, however indirectly."""
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    imported = (_source_digest(name.decode()) for name in _OWN_IMPORT.findall(source))
    return hashlib.sha256(b"".join([source, *imported])).digest()


class _SealedFiles:
    """A file for each signature. Its seal is a hash of its content, and of what it was made of."""

    def __init__(self, stem: Path, module: str) -> None:
        self._stem = stem
        sources = map(_source_digest, (module, "pcdp_sat.support.numba_internals"))
        self._origin = b"".join([*sources, numba.__version__.encode()])

    def _path(self, key: Any) -> Path:
        signature, processor, _ = key
        name = hashlib.sha256(repr((signature, processor)).encode()).hexdigest()[:12]
        return Path(f"{self._stem}.{name}.nbc")

    def _seal(self, content: bytes) -> bytes:
        return hashlib.sha256(self._origin + content).digest()

    def read(self, key: object) -> bytes | None:
        with suppress(OSError):
            sealed = self._path(key).read_bytes()
            if sealed[:_SEAL_LENGTH] == self._seal(content := sealed[_SEAL_LENGTH:]):
                return content
        return None

    def load(self, key: object) -> Any:
        content = self.read(key)
        return content and pickle.loads(content)

    def save(self, key: object, kernel: object) -> None:
        content, draft = serialize.dumps(kernel), Path(f"{self._stem}.{uuid.uuid4().hex[:12]}")
        try:
            draft.write_bytes(self._seal(content) + content)
            draft.replace(self._path(key))
        finally:
            draft.unlink(missing_ok=True)


class KernelCache(caching.FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        stem = Path(self.cache_path, f"{function.__name__}.{sys.implementation.cache_tag}")
        self._cache_file = _SealedFiles(stem, function.__module__)
        self._was_asked = False
        self.wait_for_writer: Callable[[], object] = lambda: None

    def take_first_request(self) -> bool:
        was_asked, self._was_asked = self._was_asked, True
        return not was_asked

    def holds(self, signature: object, codegen: object) -> bool:
        return self._cache_file.read(self._index_key(signature, codegen)) is not None

    def load_overload(self, signature: object, context: object) -> Any:
        self.wait_for_writer()
        with suppress(OSError):
            return super().load_overload(signature, context)
        return None

    def save_overload(self, signature: object, result: object) -> None:
        with suppress(OSError):
            super().save_overload(signature, result)
