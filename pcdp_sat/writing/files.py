"""The one place that writes files. A failure leaves the old file whole."""

import errno
import json
import os
import re
import shutil
import sys
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from pcdp_sat.support.errors import InputError, RunError

_LONGEST_FAILURE = 1 << 20
_MOST_LINKS = 40
_DESIGN_KEYS = ("sequence", "sequences", "matrix", "ingredients", "representatives")
_DESCRIPTOR = re.compile(r"(/dev|/proc/\d+(/task/\d+)?)/fd/\d+")


def check_destination(path: Path) -> None:
    """Refuse a bad destination before the work, not after it."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            path.stat()  # `exists` would hide a loop of links
        if path.exists():
            is_usable = os.access(path, os.W_OK) and not path.is_dir()
        else:
            folder = path.resolve().parent
            is_usable = os.access(folder, os.W_OK) and folder.is_dir()
        is_store = _head(path).startswith(b"SQLite format 3")
    except OSError as error:
        kind = InputError if error.errno == errno.ELOOP else RunError
        raise kind(f"cannot write {path}: {error.strerror}") from None
    if not is_usable:
        raise InputError(
            f"cannot write {path}: its folder must exist and be writable, and it must not be one"
        )
    if is_store:
        raise InputError(f"that would overwrite the store {path}")


def _descriptor(path: Path) -> Path | None:
    """The entry in a folder of open descriptors that a path such as /dev/stdout leads to."""
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        if _DESCRIPTOR.fullmatch(path.as_posix()):
            return path
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


def is_stream(path: Path) -> bool:
    """A device, a pipe or a file that is already open. It is written to, and never replaced."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def _write_stream(path: Path, data: bytes) -> None:
    entry = _descriptor(path)
    if entry and entry.parent == Path(os.path.realpath("/dev/fd")):
        # Our own descriptor has its place in the file, which a second opening would not move on.
        with open(os.dup(int(entry.name)), "wb") as stream:
            stream.write(data)
    else:
        with path.open("ab") as stream:
            stream.write(data)


def _head(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with suppress(PermissionError), path.open("rb") as file:
        return file.read(_LONGEST_FAILURE)
    return b"unreadable"


def is_expendable(path: Path) -> bool:
    """Would writing lose nothing, or only the record of a run that found nothing?"""
    if is_stream(path) or not (head := _head(path)).strip():
        return True
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        fields = json.loads(head)
        if fields["status"] in ("unknown", "impossible"):
            return not any(fields.get(key) for key in _DESIGN_KEYS)
    return False


def write_standard_output(content: str | bytes) -> None:
    if sys.stdout is None:
        raise RunError("standard output is closed")
    rest = memoryview(content.encode() if isinstance(content, str) else content)
    try:
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError(f"cannot write to standard output: {error.strerror}") from None


def write_files(contents: Mapping[Path, str | bytes]) -> None:
    """Each file is replaced in one step, once all are written out, and keeps its mode and owner."""
    with ExitStack() as cleanup:
        try:
            drafts = {}
            for path, content in contents.items():
                data = content.encode() if isinstance(content, str) else content
                if is_stream(path):
                    _write_stream(path, data)
                    continue
                draft = drafts[path] = path.resolve().with_name(f".pcdp-{os.urandom(6).hex()}")
                cleanup.callback(draft.unlink, missing_ok=True)
                _write_draft(draft, data, path)
            for path, draft in drafts.items():
                draft.replace(path.resolve())
        except BrokenPipeError:
            raise
        except OSError as error:
            raise RunError(f"cannot write {path}: {error.strerror}") from None


def _write_draft(draft: Path, data: bytes, original: Path) -> None:
    with draft.open("xb") as file:
        if original.exists():
            with suppress(OSError, AttributeError):  # not every user or system may set an owner
                os.chown(draft, original.stat().st_uid, original.stat().st_gid)
            shutil.copymode(original, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
