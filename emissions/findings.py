"""What the reader and the checks noticed about a run."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from emissions.messages import Message

TVOC_IS_BTEX = "tvoc_is_btex"  # the reader's note, which narrows whatever definition was declared
OPEN_QUESTION = "open_question"  # about the file. It bars a pass until someone answers
FROM_EXPORTS = "exports_"  # starts the code of a finding that was made with a file, and that goes wherever it goes


class Severity(StrEnum):
    INFO = "info"
    WARNING = "warning"  # a person should look before relying on the result
    ERROR = "error"  # the run cannot pass


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    message: Message

    def to_json(self) -> dict[str, str]:
        return {"code": self.code, "severity": self.severity.value, "message": str(self.message)}
