"""Telling the user which files a command has changed."""

from pathlib import Path

from pcdp_sat.cli.exits import tell


class _Changes:
    """The files that this run has changed, and whether the user has been told of each."""

    def __init__(self) -> None:
        self._is_told: dict[Path, bool] = {}

    def note(self, path: Path, warning: str | None) -> None:
        self._is_told.setdefault(path, False)
        if warning:
            tell(f"remark: {warning}")

    def tell(self) -> None:
        """Name each changed file that has not been named yet."""
        if untold := [path for path, is_told in self._is_told.items() if not is_told]:
            tell(f"This run has changed {' and '.join(map(str, untold))}.")
        self._is_told = dict.fromkeys(self._is_told, True)

    def forget(self) -> None:
        self._is_told = {}


changes = _Changes()
