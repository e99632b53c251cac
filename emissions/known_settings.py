"""Settings of a test that are on record before its run is, such as the area of its specimen."""

from collections.abc import Callable
from typing import Any

from emissions.models import Commission

# A package above this one adds its own when Django starts.
SOURCES: list[Callable[[Commission], dict[str, Any]]] = []


def known_settings(commission: Commission) -> dict[str, Any]:
    """By the names of a test's settings."""
    return {name: value for source in SOURCES for name, value in source(commission).items()}
