"""Stores this release's database and API description, which every later release must honour.

Run once for a new version: python -m tests.releases.freeze
"""

import json
import os
import tempfile
import zipfile
from importlib.metadata import version
from pathlib import Path

import django


def fill():
    from django.core.management import call_command

    from accounts.services.colleagues import invite
    from certification.services.case_file import add_comment
    from certification.services.misuse import report_misuse
    from emissions.services.screenings import keep_screening
    from tests.certification.factories import make_case, make_label
    from tests.emissions.factories import ABRI_DIR
    from tests.factories import make_user

    call_command("migrate", verbosity=0)
    make_user("operator")
    for state in ("draft", "testing", "information_requested", "awaiting_decision", "withdrawn"):
        make_case(state, (0.01, 0.02))
    make_case("appealed", "93-M1-01")
    case = make_case("approved", name_zh="虛構粒片板")
    case.move_label(case.applicant, "add_models").submit(proposal={"model_names": "B-2"})
    add_comment(actor=case.reviewer, application=case.application, text="An example.", audience="internal")
    invite(actor=case.applicant, organisation=case.application.applicant, email="colleague@example.test")
    keep_screening(actor=case.applicant, material=case.application.product, method="bag", value=0.02)
    report_misuse(number=case.certificate.number, seen_at="A fictional shop", description="An example.")
    graded = make_label(0.004, 0.004, scheme="tw-graded")
    graded.move_label(graded.reviewer, "revoke")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("published-fits.csv", "published-steady-state.csv"):
            (Path(folder) / name).write_bytes((ABRI_DIR / name).read_bytes())
        (Path(folder) / "tests.csv").write_bytes(b"\n".join((ABRI_DIR / "tests.csv").read_bytes().splitlines()[:2]))
        call_command("import_reference_tests", folder, credit="ABRI 2005")


def main():
    target = Path(__file__).parent / version("emicert")
    target.mkdir()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(
            DJANGO_SETTINGS_MODULE="emicert.settings",
            EMICERT_DATA_DIR=folder,
            EMAIL_URL="dummymail://",
            REDIS_URL="",
            S3_BUCKET="",
            SECRET_KEY="fixture",
        )
        django.setup()
        from django.db import connection

        from emicert.api_docs import openapi
        from tests.releases.contents import contents

        fill()
        (target / "contents.json").write_text(json.dumps(contents(), indent=1) + "\n")
        (target / "openapi.json").write_text(json.dumps(openapi(), default=str) + "\n")
        connection.cursor().execute("DELETE FROM django_session")
        connection.cursor().execute("VACUUM")
        connection.close()
        with zipfile.ZipFile(target / "data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in filter(Path.is_file, sorted(Path(folder).rglob("*"))):
                archive.write(path, path.relative_to(folder))


if __name__ == "__main__":
    main()
