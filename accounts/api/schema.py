"""Pieces of the OpenAPI description that every app uses."""

from typing import Any

from django import forms
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter

A_FILE = {(200, "*/*"): OpenApiTypes.BINARY}

_ERROR = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": {
            "type": "object",
            "required": ["code", "message", "fields"],
            "properties": {
                "code": {"type": "string"},
                "message": {"type": "string"},
                "fields": {"type": "object", "additionalProperties": {"type": "array", "items": {"type": "string"}}},
                # Only for a file that cannot be read:
                "row": {"type": "integer", "nullable": True},
                "column": {"type": "string", "nullable": True},
                "question": {"type": "object", "description": "The first of `questions`, in brief."},
                **{
                    key: {"type": "array", "items": {"$ref": f"#/components/schemas/{name}"}}
                    for key, name in (("questions", "Question"), ("sheets", "MarkedSheet"), ("set_aside", "SetAside"))
                },
            },
        }
    },
}
_IDEMPOTENCY_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "schema": {"type": "string"},
    "description": "Send the same key when you retry, and get the first answer again.",
}
_IF_MATCH = {
    "name": "If-Match",
    "in": "header",
    "schema": {"type": "string"},
    "description": "The `ETag` that you read. The edit is refused with 412 if the record has changed since.",
}


def filters_of(form: type[forms.Form]) -> list[OpenApiParameter]:
    """The query parameters of a list that shares its filter form with a page."""
    return [
        OpenApiParameter(
            name,
            int if isinstance(field, forms.IntegerField) else str,
            enum=[key for key, _name in getattr(field, "choices", []) if key] or None,
        )
        for name, field in form.base_fields.items()
    ]


def add_common_parts(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Error"] = _ERROR
    failure = {
        "description": "An error.",
        "content": {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}},
    }
    for operations in result["paths"].values():
        for method, operation in operations.items():
            operation["responses"] |= {"4XX": failure, "5XX": failure}
            if method == "post":
                operation["parameters"] = [*operation.get("parameters", []), _IDEMPOTENCY_KEY]
            elif method == "patch":
                operation["parameters"] = [*operation.get("parameters", []), _IF_MATCH]
    return result
