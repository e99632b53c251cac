"""Fills a scratch database with fictional labels, which all borrow one test. Runs in `emicert manage shell`."""

import random
from datetime import timedelta

from django.db import connection

from accounts.models import Organisation
from certification.models import Certificate, LabelSearch
from certification.search import search_entry
from emissions.models import Category, ListedRate, Listing, Material
from tests.certification.factories import make_case

RARE_WORD, RARE_ENGLISH, RARE_LABELS = "珪藻", "diatomite", 10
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
    for start in range(Certificate.objects.count(), total, 2000):
        companies = Organisation.objects.bulk_create(
            Organisation(
                kind="manufacturer",
                name_zh="".join(draw.sample(_BRANDS, 2)) + "虛構股份有限公司",
                name_en=f"Fictional Company {start + n}",
            )
            for n in range(100)
        )
        labels = [
            _label(number, draw.choice(companies), pattern, draw)
            for number in range(start + 1, min(start + 2000, total) + 1)
        ]
        Material.objects.bulk_create(label.product for label in labels)
        Certificate.objects.bulk_create(labels)
        LabelSearch.objects.bulk_create(map(search_entry, labels))
        listings = Listing.objects.bulk_create(
            Listing(material=label.product, analysis=label.analysis, code=label.number, is_reference=False)
            for label in labels
        )
        ListedRate.objects.bulk_create(
            ListedRate(listing=listing, compound=name, rate=rate, is_detected=True, was_ever_detected=True)
            for listing, label in zip(listings, labels, strict=True)
            for name, rate in (("HCHO", label.hcho_rate), ("TVOC", label.tvoc_rate))
        )
    connection.cursor().execute("VACUUM ANALYZE")


def _label(number: int, company: Organisation, pattern: Certificate, draw: random.Random) -> Certificate:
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
        analysis=pattern.analysis,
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
