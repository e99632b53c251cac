"""How a service says no. Pages show the message at the form; the API returns it with its code."""

from django.utils.functional import Promise


class Refusal(Exception):
    """The request is understood, but a rule forbids it as things stand."""

    def __init__(self, code: str, message: str | Promise, *, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = str(message)
        self.field = field


class NotAllowed(Refusal):
    """This person may not do this, whatever the state."""
