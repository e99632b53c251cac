"""Tells a client how its search was understood."""

from typing import Any

from rest_framework.response import Response

from accounts.api.paging import Pages
from emissions.searching.finding import Reading


class SearchPages(Pages):
    def get_paginated_response_schema(self, schema: Any) -> Any:
        described = super().get_paginated_response_schema(schema)
        described["properties"] |= {
            "corrected_q": {"type": "string", "description": "What was searched for, if `q` as typed found nothing."},
            "is_partial_code": {"type": "boolean", "description": "`q` is a number or model that none has exactly."},
        }
        return described


def with_reading(page: Response, reading: Reading | None) -> Response:
    page.data["corrected_q"] = reading.corrected if reading else ""
    page.data["is_partial_code"] = bool(reading and reading.is_part_of_a_code)
    return page
