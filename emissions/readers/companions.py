"""Which Unit, Qualifier and LOD columns belong to which column of values."""

from collections import defaultdict

from emissions.messages import say
from emissions.readers.columns import Column, ColumnRole
from emissions.readers.errors import ReadError
from emissions.readers.tables import Table

Companions = dict[tuple[ColumnRole, int], list[Column]]


def companions_in(table: Table) -> Companions:
    """By role and the index of the values. A lone Unit or LOD at the edge is everyone's."""
    values = [column.index for column in table.having(ColumnRole.SERIES, ColumnRole.VALUE)]
    found: Companions = defaultdict(list)
    for role in (ColumnRole.UNIT, ColumnRole.QUALIFIER, ColumnRole.DETECTION_LIMIT) if values else ():
        columns = table.having(role)
        for column in columns:
            is_shared = len(values) == 1 or (len(columns) == 1 and not values[0] < column.index < values[-1])
            if is_shared:
                owners = values
            elif columns[0].index < values[0]:  # each stands before its values
                owners = [index for index in values if index > column.index][:1]
            else:
                owners = [index for index in values if index < column.index][-1:]
            is_second = role != ColumnRole.DETECTION_LIMIT and any(found[role, owner] for owner in owners)
            # A lone flag among several compounds could hide a detected value of the wrong one.
            is_vague = role == ColumnRole.QUALIFIER and len(columns) == 1 < len(values) and bool(table.cells(column))
            if not owners or is_second or is_vague:
                cause = say("it is not clear which values this column belongs to. Give each compound its own.")
                raise column.locate(ReadError("unclear_column", cause), table.heading_row)
            for owner in owners:
                found[role, owner].append(column)
    return found
