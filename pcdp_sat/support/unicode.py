"""Text in whatever encoding it was saved."""

from pcdp_sat.support.errors import InputError

_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def exact_text(data: bytes) -> tuple[str, str]:
    """The text, and the encoding that gives the same bytes again, with escaped surrogates."""
    encoding = next((e for e in _MARKED_ENCODINGS if data.startswith("\ufeff".encode(e))), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"the file is not valid {encoding[:6]}: {error.reason}") from None
    return data.decode("cp1252", "surrogateescape"), "cp1252"  # numbers are alike in all code pages
