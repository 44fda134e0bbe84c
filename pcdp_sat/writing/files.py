"""The one place that writes files. A failure leaves the old file whole."""

import json
import os
import shutil
import sys
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from pcdp_sat.support.errors import InputError, RunError

_LONGEST_FAILURE = 1 << 20


def check_destination(path: Path) -> None:
    """Refuse a bad destination before the work, not after it."""
    try:
        is_usable = os.access(path if path.exists() else path.parent, os.W_OK) and not path.is_dir()
        is_store = _head(path).startswith(b"SQLite format 3")
    except OSError as error:
        raise RunError(f"cannot write {path}: {error.strerror}") from None
    if not is_usable:
        raise InputError(
            f"cannot write {path}: its folder must exist and be writable, and it must not be one"
        )
    if is_store:
        raise InputError(f"that would overwrite the store {path}")


def _head(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with suppress(PermissionError), path.open("rb") as file:
        return file.read(_LONGEST_FAILURE)
    return b"unreadable"


def is_expendable(path: Path) -> bool:
    """Is there nothing at the path, or only the record of a run that found nothing?"""
    if not (head := _head(path)).strip():
        return True
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        fields = json.loads(head)
        designs = (
            fields.get(key)
            for key in ("sequence", "sequences", "matrix", "ingredients", "representatives")
        )
        return fields["status"] in ("unknown", "impossible") and not any(designs)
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
                if path.exists() and not path.is_file():  # a device or a pipe
                    path.write_bytes(data)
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
