from collections.abc import Iterable

from django.db.models import Model


def lock_and_reload(rows: Iterable[Model]) -> None:
    """In the order given, which must be the order of the service that follows. An unsaved row has nothing to lock."""
    for row in rows:
        if not row._state.adding:
            row.refresh_from_db(from_queryset=type(row)._base_manager.select_for_update(no_key=True))
