"""Each accepted upload ends in exactly one finished analysis or a visible failure."""

import urllib.error

import pytest
from celery import Celery

from benchmarks.reading import make_file
from tests.emissions.factories import abri_file
from tests.servers.processes import wait_for

RUN = abri_file("94-GR-01").read_text()


@pytest.fixture(scope="module", autouse=True)
def _beat(production):
    production.start("beat")


@pytest.fixture
def worker(production):
    started = []

    def start():
        started.append(production.start_worker())
        return started[-1]

    yield start
    for process in started:
        process.kill()
    assert production.query("SELECT test_id FROM emissions_analysis GROUP BY test_id HAVING count(*) > 1") == []


def row(production, analysis):
    return production.query(f"SELECT status, attempts, finished_at FROM emissions_analysis WHERE id = {analysis}")[0]


def wait_until(production, status, *analyses):
    return wait_for(lambda: all(row(production, one)[0] == status for one in analyses), f"{analyses} to be {status}")


def test_a_worker_is_killed_mid_analysis(production, worker):
    doomed = worker()
    slow = production.upload("Killed", make_file(30_000, 200, "csv").decode("utf-8-sig"))
    wait_until(production, "running", slow)
    doomed.kill()
    behind = production.upload("Behind it", RUN)
    worker()
    wait_until(production, "done", slow, behind)
    assert row(production, slow)[1] == 2


def test_a_task_is_delivered_many_times(production, worker):
    analysis = production.upload("Twice", RUN)
    with Celery(broker=production.redis.url, set_as_current=False, fixups=[]) as sender:
        for _ in range(6):
            sender.send_task("emissions.tasks.run_analysis", [analysis], ignore_result=True)
    last = production.upload("After the repeats", RUN)
    worker(), worker()
    wait_until(production, "done", analysis, last)
    assert row(production, analysis)[1] == 1


def test_redis_stops_during_uploads_and_comes_back_empty_twice(production, worker):
    analyses = [production.upload("Lost with the queue", RUN)]
    for turn in range(2):
        production.redis.stop()
        analyses += [production.upload(f"No Redis {turn} {number}", RUN) for number in range(3)]
        assert production.probe("ready")
        production.redis.start()
        if turn == 0:
            worker()
    wait_until(production, "done", *analyses)


def test_postgresql_restarts_under_a_running_analysis(production, worker):
    worker()
    slow = production.upload("Interrupted", make_file(30_000, 200, "csv").decode("utf-8-sig"))
    wait_until(production, "running", slow)
    production.postgres.stop()
    with pytest.raises(urllib.error.HTTPError, match="503"):
        production.upload("While it is down", RUN)
    assert (production.probe("live"), production.probe("ready")) == (True, False)
    production.postgres.start()
    wait_until(production, "done", slow, production.upload("Afterwards", RUN))


def test_an_analysis_that_always_crashes_fails_visibly_and_blocks_nothing(production, worker):
    poisoned, behind = production.upload("Poisoned", RUN), production.upload("Behind the poison", RUN)
    test = f"id = (SELECT test_id FROM emissions_analysis WHERE id = {poisoned})"
    production.query(f"UPDATE emissions_chambertest SET tvoc_definition = 'damaged' WHERE {test}")
    worker()
    wait_until(production, "failed", poisoned)
    wait_until(production, "done", behind)
    (troubled,) = production.call("operator", "system/")["troubled"]
    assert (troubled["id"], troubled["attempts"], "damaged" in troubled["error"]) == (poisoned, 3, True)
    production.query(f"UPDATE emissions_chambertest SET tvoc_definition = 'btex' WHERE {test}")
    production.call("laboratory", f"analyses/{poisoned}/retry/", {})
    wait_until(production, "done", poisoned)
