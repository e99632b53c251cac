from datetime import timedelta

import pytest
import time_machine
from django.core.management import call_command
from django.db import connection
from django.template import Context, Template
from django.urls import set_script_prefix
from django.utils import timezone, translation

from emicert.postgres_cache import PostgresCache


def test_a_constant_tag_follows_the_language_and_the_prefix_and_others_their_values():
    template = Template(
        '{% translate "Sign in" %} {% url "home" %} {% translate word %} {% url "certification:label" word %} '
        '{% translate "%s"|stringformat:format %}{% url "home" as link %}{{ link }}'
    )

    def shown(word):
        return template.render(Context({"word": word, "format": "s"}))

    assert shown("A") == "Sign in / A /labels/A/ %s/"
    try:
        set_script_prefix("/site/")
        with translation.override("zh-hant"):
            assert shown("B") == "登入 /site/ B /site/labels/B/ %s/site/"
    finally:
        set_script_prefix("/")
    assert shown("C") == "Sign in / C /labels/C/ %s/"


@pytest.mark.django_db
def test_only_what_is_not_packed_already_is_compressed(client):
    def encoding(kind):
        return client.get(f"/registry/labels.{kind}", headers={"Accept-Encoding": "gzip"}).get("Content-Encoding")

    assert (encoding("csv"), encoding("xlsx")) == ("gzip", None)


@pytest.mark.postgres
@pytest.mark.django_db
def test_the_production_cache_keeps_limits_expires_and_stays_small(client, settings):
    backend = {"BACKEND": "emicert.postgres_cache.PostgresCache", "LOCATION": "emicert_cache"}
    settings.CACHES = {"default": backend}
    settings.EMICERT_RATES = settings.EMICERT_RATES | {"anonymous": "2/min"}
    call_command("createcachetable")
    assert [client.get("/api/v1/labels/").status_code for _ in range(3)] == [200, 200, 429]
    with time_machine.travel(timezone.now() + timedelta(seconds=61)):
        assert client.get("/api/v1/labels/").status_code == 200

    cache = PostgresCache("emicert_cache", {"OPTIONS": {"MAX_ENTRIES": 10, "CULL_FREQUENCY": 0}})
    for number in range(250):
        cache.set(str(number), number)
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM emicert_cache")
        assert cursor.fetchone()[0] <= 111
    cache.clear()
    cache.set("brief", 1, 5), cache.set("lasting", 2, None)
    assert cache.get_many(["brief", "lasting"]) == {"brief": 1, "lasting": 2}
    with time_machine.travel(timezone.now() + timedelta(seconds=6)):
        assert cache.get_many(["brief", "lasting"]) == {"lasting": 2}
