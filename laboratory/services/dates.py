"""Dates that can only be slips of the hand."""

from datetime import date

from django.utils.translation import gettext as _

from accounts.refusals import Refusal

_FIRST_YEAR, _LAST_YEAR = 1990, 2100


def check_year(day: date | None, field: str) -> None:
    """Above all a year of the Republic of China typed as a Western one."""
    if day and not _FIRST_YEAR <= day.year <= _LAST_YEAR:
        message = _("The year %(year)s cannot be right. Give the Western year, such as 2026.")
        raise Refusal("impossible_date", message % {"year": day.year}, field=field)
