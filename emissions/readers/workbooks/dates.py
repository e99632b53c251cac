"""Counts of days, as spreadsheets store them, written as dates, times of day and durations."""

from datetime import datetime, timedelta

EPOCH = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_DAY = 86_400
_LONGEST_RUN_DAYS = 5000


def days_of(iso_date: str, epoch: datetime) -> float:
    return (datetime.fromisoformat(iso_date).replace(tzinfo=None) - epoch) / timedelta(days=1)


def written(days: float, shows: frozenset[str], epoch: datetime) -> tuple[str | float, bool]:
    """The text, and whether the sheet shows something else. `shows` holds any of `date`, `time` and `elapsed`."""
    try:
        seconds = round(days * _DAY)
        if "elapsed" in shows:
            return _duration(seconds), False
        if seconds < 0:
            return days, True
        moment = epoch + timedelta(seconds=seconds)
    except (OverflowError, ValueError):
        return days, True
    if seconds < _DAY:
        return str(moment.time()), False
    if "date" not in shows and days < _LONGEST_RUN_DAYS:
        return _duration(seconds), True  # `h:mm` shows 48 hours as 0:00
    return str(moment if "time" in shows or seconds % _DAY else moment.date()), False


def _duration(seconds: int) -> str:
    minutes, rest = divmod(abs(seconds), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02d}:{rest:02d}"
