"""The state of the signing key, for the operator's page and the system check."""

from dataclasses import dataclass
from typing import Any

from django.core import checks

from certification.issuing.keys import SigningKey, UnusableKey, signing_key


@dataclass(frozen=True)
class KeyHealth:
    key: SigningKey | None = None
    problem: str = ""

    @property
    def state(self) -> str:
        if self.key is None:
            return "unusable" if self.problem else "none"
        return "expires_soon" if self.key.expires_soon else "ready"


def key_health() -> KeyHealth:
    try:
        return KeyHealth(signing_key())
    except UnusableKey as problem:
        return KeyHealth(problem=str(problem))


def check_signing_key(**arguments: Any) -> list[checks.CheckMessage]:
    """Warnings, since an error would also stop `migrate` and `backup`."""
    health = key_health()
    if health.problem:
        hint = "No new certificate can be downloaded until EMICERT_SIGNING_KEY_FILE and its password are mended."
        return [checks.Warning(health.problem, hint, id="certification.W001")]
    if health.key and health.key.expires_soon:
        message = f"The signing key expires on {health.key.expires_at:%Y-%m-%d}."
        return [checks.Warning(message, "Replace it before then.", id="certification.W002")]
    return []
