"""What the reader and the checks noticed about a run."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from emissions.messages import Message


class Severity(StrEnum):
    INFO = "info"
    WARNING = "warning"  # a person should look before relying on the result
    ERROR = "error"  # the run cannot pass


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    message: Message

    def to_stored(self) -> dict[str, Any]:
        return {"code": self.code, "severity": self.severity.value, "message": self.message.to_stored()}

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Finding:
        return cls(stored["code"], Severity(stored["severity"]), Message.from_stored(stored["message"]))
