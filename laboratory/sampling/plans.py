"""Tubes proposed for a job. Nothing here is stored until the analyst saves it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from django.db.models import Exists, OuterRef

from emissions.models import Commission
from laboratory.jobs import job_number
from laboratory.models import Tube
from laboratory.sampling.rows import LONGEST_NAME, Row, rows_of

_LATE_H = 0.34  # a tube taken within twenty minutes of a whole hour was planned for that hour


def last_sampled_job(commission: Commission) -> Commission | None:
    """The laboratory's latest with tubes, of the same kind of material if there is one."""
    has_tubes = Exists(Tube.objects.filter(commission=OuterRef("pk")))
    jobs = Commission.objects.filter(has_tubes, laboratory=commission.laboratory_id).exclude(pk=commission.pk)
    alike = jobs.filter(material__material_class=commission.material.material_class)
    return alike.order_by("pk").last() or jobs.order_by("pk").last()


def plan_like(earlier: Commission, commission: Commission) -> list[Row]:
    """The earlier job's tubes under this job's number, with its real times put back on the hour, and undiluted."""
    old_number = re.compile(rf"(?<![A-Za-z\d]){job_number(earlier)}(?!\d)")

    def planned(time_h: float | None) -> float | None:
        return float(round(time_h)) if time_h and time_h > 2 and abs(time_h - round(time_h)) < _LATE_H else time_h

    return [
        replace(
            row,
            name=old_number.sub(job_number(commission), row.name)[:LONGEST_NAME],
            time_h=planned(row.time_h),
            dilution=None,
        )
        for row in rows_of(earlier)
    ]


def plan_afresh(commission: Commission, times_h: Iterable[float], methods: Mapping[str, Row]) -> list[Row]:
    """For each method, a blank and a tube at every time, pumped as that method's row says."""
    number = job_number(commission)
    blanks = [replace(row, name=f"{number}-{method}-BLK", kind=Tube.Kind.BLANK) for method, row in methods.items()]
    return blanks + [
        replace(row, name=f"{number}-{method}-{time_h:g}h", time_h=time_h)
        for time_h in sorted(set(times_h))
        for method, row in methods.items()
    ]
