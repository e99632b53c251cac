import zipfile

import pytest

from certification.label_page.digests import sweep
from certification.models import Digest
from emicert.operations.backup import write_backup
from tests.certification.factories import make_label


@pytest.mark.django_db
def test_a_backup_holds_the_label_and_an_empty_table_of_digests(tmp_path):
    make_label()
    sweep()
    rows = write_backup(tmp_path / "backup.zip")["rows"]
    assert (Digest.objects.count(), rows["certification.digest"], rows["certification.certificate"]) == (2, 0, 1)
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        assert archive.read("rows/certification.digest.jsonl") == b""
