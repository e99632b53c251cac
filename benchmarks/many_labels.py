"""Fills a scratch PostgreSQL database with fictional labels. Runs in `emicert manage shell`, of release 0.1.0 too."""

import json
import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import connection, transaction
from django.db.models import Field, FileField, JSONField, Model

from accounts.models import Organisation
from certification.models import Certificate, LabelSearch
from certification.search import search_entry
from emissions.models import Analysis, Category, ListedRate, Listing, Material
from tests.certification.factories import make_case

RARE_WORD, RARE_ENGLISH, RARE_LABELS = "珪藻", "diatomite", 10
_ANALYSES = 6000  # copies of one test's, and too many for a process to keep
_BRANDS = "永大台新光華興隆泰安和豐盛順德昌源宏達利富康祥瑞金美佳嘉東南亞聯合中正國榮裕寶森林山海"
_GOODS = {
    "flooring": "實木地板 Timber flooring",
    "wall": "石膏板 Gypsum board",
    "ceiling": "矽酸鈣板 Silicate board",
    "paint": "水性乳膠漆 Emulsion paint",
    "adhesive": "接著劑 Adhesive",
    "furniture": "系統櫃板材 Cabinet panel",
}


def fill(total: int) -> None:
    pattern = Certificate.objects.order_by("pk").first() or make_case("approved").certificate
    draw = random.Random(total)
    listed = ListedRate.objects.filter(listing__code=pattern.number, compound__in=["HCHO", "TVOC"])
    rates = {rate["compound"]: rate for rate in listed.values()}
    with transaction.atomic(), _without_indexes(Material, Certificate, LabelSearch, Listing, ListedRate):
        analyses = _copies_of(pattern.analysis, _ANALYSES)
        for start in range(Certificate.objects.count(), total, 2000):
            companies = [
                Organisation(
                    kind="manufacturer",
                    name_zh="".join(draw.sample(_BRANDS, 2)) + "虛構股份有限公司",
                    name_en=f"Fictional Company {start + n}",
                )
                for n in range(100)
            ]
            Organisation.objects.bulk_create(companies)
            numbers = range(start + 1, min(start + 2000, total) + 1)
            _store([_label(n, draw.choice(companies), analyses, pattern, draw) for n in numbers], rates)
    connection.cursor().execute("VACUUM ANALYZE")


@contextmanager
def _without_indexes(*models: type[Model]) -> Iterator[None]:
    """Building an index once is much quicker than adding to it. Foreign keys go unchecked meanwhile."""
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica; SET LOCAL maintenance_work_mem = '256MB'")
        cursor.execute(
            "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = ANY(%s) AND indexdef !~ 'UNIQUE'",
            [[model._meta.db_table for model in models]],
        )
        indexes = dict(cursor.fetchall())
        cursor.execute(f"DROP INDEX {', '.join(indexes)}")
        yield
        cursor.execute(";".join(indexes.values()))


def _copies_of(analysis: Analysis, count: int) -> list[int]:
    table = Analysis._meta.db_table
    columns = ", ".join(field.column for field in Analysis._meta.fields if field.name not in ("id", "input_hash"))
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} (input_hash, {columns}) SELECT md5(n::text), {columns} "
            f"FROM {table}, generate_series(1, %s) n WHERE id = %s RETURNING id",
            [count, analysis.pk],
        )
        return [pk for (pk,) in cursor.fetchall()]


def _column(field: Field, rows: Sequence[Model]) -> list[object]:
    values = [field.pre_save(row, True) for row in rows]
    if isinstance(field, JSONField):
        return list(map(json.dumps, values))
    return list(map(str, values)) if isinstance(field, FileField) else values


def _copy_in(rows: Sequence[Model]) -> None:
    """`bulk_create` by COPY, in a fraction of the time."""
    meta = rows[0]._meta
    with connection.cursor() as cursor:
        if meta.auto_field:
            next_ids = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            cursor.execute(next_ids, [meta.db_table, len(rows)])
            for row, (pk,) in zip(rows, cursor.fetchall(), strict=True):
                row.pk = pk
        columns = [_column(field, rows) for field in meta.fields]
        names = ", ".join(f'"{field.column}"' for field in meta.fields)
        with cursor.copy(f"COPY {meta.db_table} ({names}) FROM STDIN") as copy:
            for values in zip(*columns, strict=True):
                copy.write_row(values)


def _store(labels: list[Certificate], rates: dict[str, Any]) -> None:
    _copy_in([label.product for label in labels])
    for label in labels:
        label.product = label.product  # now that it has an id
    _copy_in(labels)
    _copy_in([search_entry(label) for label in labels])
    listings = [
        Listing(material_id=label.product_id, analysis_id=label.analysis_id, code=label.number, is_reference=False)
        for label in labels
    ]
    _copy_in(listings)
    _copy_in(
        [
            ListedRate(**rates[name] | {"listing_id": listing.pk, "rate": rate})
            for listing, label in zip(listings, labels, strict=True)
            for name, rate in (("HCHO", label.hcho_rate), ("TVOC", label.tvoc_rate))
        ]
    )


def _label(
    number: int, company: Organisation, analyses: list[int], pattern: Certificate, draw: random.Random
) -> Certificate:
    category = draw.choice(list(_GOODS))
    chinese, english = _GOODS[category].split(" ", 1)
    if number % 900 == 0 and number <= 900 * RARE_LABELS:
        chinese, english = RARE_WORD + chinese, f"{RARE_ENGLISH} {english}"
    product = Material(
        owner=company,
        name_zh="".join(draw.sample(_BRANDS, 3)) + chinese,
        name_en=f"{english} {draw.randrange(9999)}",
        model_names=f"{draw.choice('ABCDEFGH')}{draw.choice('KLMNPRST')}-{draw.randrange(9999)}",
        category=Category(category),
        material_class="dry",
    )
    hcho, tvoc = draw.uniform(0.001, 0.05), draw.uniform(0.001, 0.18)
    age = timedelta(days=draw.randrange(1800))
    return Certificate(
        number=f"EMC{number:07d}",
        state=draw.choices(["active", "suspended", "revoked"], [97, 1, 2])[0],
        holder=company,
        product=product,
        analysis_id=draw.choice(analyses[list(_GOODS).index(category) :: len(_GOODS)]),
        valid_from=pattern.valid_from - age,
        valid_until=pattern.valid_until - age,
        category=category,
        grade=draw.choice(["", "E1", "E2", "E3"]),
        level=draw.choice(Certificate.Level.values),
        hcho_rate=hcho,
        tvoc_rate=tvoc,
        hcho_text=f"{hcho:.3g}",
        tvoc_text=f"{tvoc:.3g}",
    )
