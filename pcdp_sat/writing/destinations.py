"""What a path to write to leads to, and whether it may be written."""

import errno
import json
import os
import re
import stat
from contextlib import suppress
from pathlib import Path

from pcdp_sat.support.errors import InputError, RunError

_LONGEST_FAILURE = 1 << 20
_MOST_LINKS = 40
_DESIGN_KEYS = ("sequence", "sequences", "matrix", "ingredients", "representatives")
_DESCRIPTOR = re.compile(r"(/dev|/proc/\d+(/task/\d+)?)/fd/\d+")


def check_destination(path: Path) -> None:
    """Refuse a bad place for a result before the work, and not after it."""
    check_writable(path)
    if _head(path).startswith(b"SQLite format 3"):
        raise InputError(f"that would overwrite the store {path}")
    if not is_stream(path) and path.exists() and _belongs_to_another(path.resolve()):
        raise InputError(
            f"cannot write {path}: it belongs to another user, in a folder where only its owner "
            "may replace it"
        )


def check_writable(path: Path) -> None:
    """Refuse a file or a store that cannot be written, with the cause."""
    try:
        with suppress(FileNotFoundError, NotADirectoryError):
            path.stat()  # `exists` would hide a loop of links
        obstacle = _obstacle(path)
    except OSError as error:
        kind = InputError if error.errno in (errno.ELOOP, errno.EACCES) else RunError
        raise kind(f"cannot write {path}: {error.strerror}") from None
    if obstacle:
        raise InputError(f"cannot write {path}: {obstacle}")


def _obstacle(path: Path) -> str | None:
    folder = path.resolve().parent
    if path.is_dir():
        return "it is a folder, so name a file in it"
    if path.exists() and not os.access(path, os.W_OK):
        return "it is read-only. Make it writable, or work on a copy"
    if is_stream(path):
        return None
    if not folder.is_dir():
        return f"there is no folder {folder}"
    if not os.access(folder, os.W_OK):
        why = ", and a safe change needs a second file there" if path.exists() else ""
        return f"its folder {folder} is read-only{why}"
    return None


def _belongs_to_another(file: Path) -> bool:
    """Is it in a shared folder such as /tmp, where this user may not replace it?"""
    folder = file.parent.stat()
    is_shared = bool(folder.st_mode & stat.S_ISVTX)
    return is_shared and os.geteuid() not in (0, folder.st_uid, file.stat().st_uid)


def descriptor_of(path: Path) -> Path | None:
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
    return descriptor_of(path) is not None or (path.exists() and not path.is_file())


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
