"""A signed certificate's download and check, against the home page: CPU time in one process, on SQLite.

Run: python -m benchmarks.certificates
"""

import os
import time
from collections.abc import Callable
from statistics import median

import django


def seconds(request: Callable) -> float:
    start = time.process_time()
    response = request()
    if response.status_code != 200:
        raise OSError(f"The site answered {response.status_code}")
    return time.process_time() - start


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from django.conf import settings
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.core.management import call_command
    from django.test import Client

    from certification.issuing.keys import write_self_signed_key
    from certification.issuing.services import issue_certificate
    from tests.certification.factories import make_label

    call_command("migrate", verbosity=0)
    settings.EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
    settings.EMICERT_SIGNING_KEY_FILE = settings.DATA_DIR / "key.p12"
    write_self_signed_key(settings.EMICERT_SIGNING_KEY_FILE, name="Benchmark", password="", years=1)
    case, client = make_label(model_names="\n".join(f"M-{n}" for n in range(36))), Client(HTTP_HOST="localhost")
    address = f"/labels/{case.certificate}/certificate.pdf"
    content = client.get(address).content
    requests = {
        "home page": lambda: client.get("/"),
        "later download": lambda: client.get(address),
        "check of a file": lambda: client.post("/verify/", {"file": SimpleUploadedFile("a.pdf", content)}),
    }
    times: dict[str, list[float]] = {name: [] for name in (*requests, "first download")}
    for _issue in range(5):
        issue_certificate(label=case.certificate, actor=case.reviewer, reason="Benchmark")
        times["first download"].append(seconds(requests["later download"]))
        for _turn in range(20):
            for name, request in requests.items():
                times[name].append(seconds(request))
    print(f"{'':18}{'median ms':>10}{'× home':>8}")
    for name, many in times.items():
        print(f"{name:18}{1000 * median(many):10.1f}{median(many) / median(times['home page']):8.1f}")


if __name__ == "__main__":
    main()
