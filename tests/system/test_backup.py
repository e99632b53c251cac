"""The stored database of each release opens, and survives backup, restore and a move to PostgreSQL and S3."""

import json
import shutil
import subprocess
import sys
import zipfile

import boto3
import pytest

from tests.servers.prepared import MIGRATED, migrated_postgres, upgraded
from tests.servers.processes import ROOT, Process, clean_environment, listening, spare_port
from tests.servers.services import Missing

RELEASES = sorted((ROOT / "tests/releases").glob("*/data.zip"))
READ_BACK = "from tests.releases.contents import main; main()"
CHECK_CERTIFICATES = "; from tests.releases.certificates import check; check()"
CHECK_SEARCH = "; from tests.releases import searching; searching.check()"


def manage(environment, *arguments, status=0):
    command = [sys.executable, "-m", "emicert", "manage", *map(str, arguments)]
    done = subprocess.run(command, env=clean_environment(**environment), cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout if status == 0 else done.stderr


def opened(release, folder):
    shutil.copytree(upgraded(release), folder, dirs_exist_ok=True)
    return {"EMICERT_DATA_DIR": str(folder)}


def contents(backup):
    with zipfile.ZipFile(backup) as archive:
        rows = {
            name: list(map(json.loads, archive.open(name))) for name in archive.namelist() if name.startswith("rows/")
        }
        return rows, json.loads(archive.read("manifest.json"))["files"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.parent.name)
def test_a_released_database_opens_whole(release, tmp_path):
    environment = opened(release, tmp_path)
    assert "Checked verdicts" in manage(environment, "verify")
    script = READ_BACK + CHECK_SEARCH + (CHECK_CERTIFICATES if release.parent.name == "0.1.0" else "")
    now, then = (
        json.loads(manage(environment, "shell", "-v0", "-c", script)),
        json.loads(release.with_name("contents.json").read_text()),
    )
    assert len(then) > 20
    assert {key: now.get(key) for key in then} == then


@pytest.fixture
def postgres():
    try:
        with migrated_postgres() as server:
            yield server
    except Missing as reason:
        pytest.skip(str(reason))


@pytest.fixture
def bucket():
    port = spare_port()
    server = Process([sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", port])
    server.wait_until(lambda: listening(port))
    address = f"http://127.0.0.1:{port}"
    client = boto3.client(
        "s3", "us-east-1", endpoint_url=address, aws_access_key_id="test", aws_secret_access_key="test"
    )
    client.create_bucket(Bucket="files")
    yield client, {"S3_BUCKET": "files", "S3_ENDPOINT_URL": address, "S3_ACCESS_KEY": "test", "S3_SECRET_KEY": "test"}
    server.kill()


def test_from_sqlite_to_postgresql_with_s3_and_back(tmp_path, postgres, bucket):
    first, second, third = (tmp_path / f"{name}.zip" for name in ("first", "second", "third"))
    manage(opened(RELEASES[-1], tmp_path / "old"), "backup", first)
    client, storage = bucket
    moved = {
        "DATABASE_URL": postgres.new_database(MIGRATED),
        "SECRET_KEY": "test",
        "EMICERT_DATA_DIR": str(tmp_path / "new"),
        **storage,
    }
    manage(moved, "restore", first)
    assert "already holds data" in manage(moved, "restore", first, status=2)
    manage(moved, "verify")
    manage(moved, "backup", second)
    back = {"EMICERT_DATA_DIR": str(tmp_path / "back")}
    manage(back, "restore", second)
    manage(back, "backup", third)
    assert contents(first) == contents(second) == contents(third)
    assert {one["Key"] for one in client.list_objects_v2(Bucket="files")["Contents"]} == set(contents(first)[1])
    assert not (tmp_path / "new/files").exists()

    one_more = "from tests.certification.factories import make_case; print(make_case('approved').certificate.status)"
    assert manage(moved, "shell", "-v0", "-c", one_more).strip() == "valid"
    tamper = "from accounts.models import AuditEntry; AuditEntry.objects.update(reason='x')"
    assert "cannot be changed" in manage(moved, "shell", "-c", tamper, status=1)


def test_a_damaged_backup_restores_nothing(tmp_path):
    manage(opened(RELEASES[-1], tmp_path / "old"), "backup", tmp_path / "a.zip")
    content = bytearray((tmp_path / "a.zip").read_bytes())
    content[len(content) // 2] ^= 0xFF
    (tmp_path / "a.zip").write_bytes(content)
    assert "is damaged" in manage({"EMICERT_DATA_DIR": str(tmp_path / "new")}, "restore", tmp_path / "a.zip", status=2)
    assert not (tmp_path / "new/files").exists()
