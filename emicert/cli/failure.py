from pathlib import Path


class UnusableInput(Exception):
    """Ends the command with this one message and exit status 2."""


def read_input(path: Path, max_bytes: int) -> bytes:
    """One byte more than allowed at most, so that the caller can tell the file is too large."""
    try:
        with path.open("rb") as file:
            return file.read(max_bytes + 1)
    except OSError as error:
        raise UnusableInput(f"{path} cannot be read: {error.strerror}.") from None
