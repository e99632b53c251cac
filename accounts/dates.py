"""Dates as each language's readers write them."""

from datetime import date, datetime

from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.translation import get_language

ROC_EPOCH = 1911


def day_text(day: date | None) -> str:
    if day is None:
        return ""
    if isinstance(day, datetime):
        day = timezone.localdate(day)
    if get_language() == "zh-hant":
        return f"民國{day.year - ROC_EPOCH}年{day.month}月{day.day}日"
    return format_date(day, "j F Y")


def moment_text(moment: datetime | None) -> str:
    """In the site's time zone."""
    return f"{day_text(moment)} {timezone.localtime(moment):%H:%M}" if moment else ""
