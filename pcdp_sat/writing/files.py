"""The one place that writes files. A failure leaves the old files whole."""

import os
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from pcdp_sat.support.errors import RunError
from pcdp_sat.support.interrupts import postponing_interrupts
from pcdp_sat.writing.changed_files import note_change
from pcdp_sat.writing.destinations import descriptor_of, is_stream


def write_standard_output(content: str | bytes) -> None:
    if sys.stdout is None:
        raise RunError("standard output is closed")
    rest = memoryview(_as_bytes(content))
    try:
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"cannot write to standard output: {error.strerror}") from None


def _write_stream(path: Path, data: bytes) -> None:
    entry = descriptor_of(path)
    if entry and entry.parent == Path(os.path.realpath("/dev/fd")):
        # Our own descriptor has its place in the file, which a second opening would not move on.
        with open(os.dup(int(entry.name)), "wb") as stream:
            stream.write(data)
    else:
        with path.open("ab") as stream:
            stream.write(data)


def _as_bytes(content: str | bytes) -> bytes:
    """Encode text as UTF-8. A byte of a file's name that is no UTF-8 is shown as an escape."""
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Replace all the files, or none. Each changes in one step, and keeps its mode and owner."""
    files = {}
    for path, content in contents.items():
        if is_stream(path):
            with _explained(path):
                _write_stream(path, _as_bytes(content))
        else:
            files[path] = _as_bytes(content)
    with postponing_interrupts(), ExitStack() as cleanup:
        replacements = [cleanup.enter_context(closing(_Replacement(path))) for path in files]
        for replacement in replacements:
            # Nothing can fail after the last file is replaced, so that one needs no way back.
            is_last = replacement is replacements[-1]
            replacement.prepare(files[replacement.path], can_be_undone=not is_last)
        _replace_all(replacements)


def _replace_all(replacements: Sequence["_Replacement"]) -> None:
    for done, replacement in enumerate(replacements):
        try:
            replacement.commit()
        except BaseException:
            for earlier in replacements[:done]:
                earlier.undo()
            raise
    for replacement in replacements:
        note_change(replacement.path, replacement.warning)


class _Replacement:
    """A file, with its new content and its old one in hidden files beside it."""

    def __init__(self, path: Path) -> None:
        self.path, self._target = path, path.resolve()
        self._draft = self._target.with_name(f".pcdp-{os.urandom(6).hex()}")
        self._backup: Path | None = None
        self.warning: str | None = None

    def prepare(self, data: bytes, can_be_undone: bool) -> None:
        with _explained(self.path):
            self._write_beside(self._draft, data)
            if not self._target.exists():
                return
            if self._target.stat().st_nlink > 1:
                self.warning = (
                    f"{self.path} was a hard link, and is now a file of its own. "
                    "Its other names still have the old content"
                )
            if can_be_undone:
                self._backup = self._draft.with_suffix(".old")
                try:
                    os.link(self._target, self._backup)
                except OSError:  # not every file system has links
                    self._write_beside(self._backup, self._target.read_bytes())

    def commit(self) -> None:
        with _explained(self.path):
            os.replace(self._draft, self._target)

    def undo(self) -> None:
        backup, self._backup = self._backup, None
        try:
            if backup:
                os.replace(backup, self._target)
            else:
                self._target.unlink()
        except OSError as error:
            old = f". Its old content is in {backup}" if backup else ""
            note_change(self.path, f"{self.path} could not be put back: {error.strerror}{old}")

    def close(self) -> None:
        for leftover in filter(None, (self._draft, self._backup)):
            with suppress(OSError):
                leftover.unlink()

    def _write_beside(self, hidden: Path, data: bytes) -> None:
        with hidden.open("xb") as file:
            if self._target.exists():
                status = self._target.stat()
                with suppress(OSError, AttributeError):  # not every user or system may set an owner
                    os.chown(hidden, status.st_uid, status.st_gid)
                shutil.copymode(self._target, hidden)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror}") from None
