"""From a laboratory's file to its verdict, with only the standard library.

EMICERT_TOKEN=emc_... python examples/upload_run.py http://127.0.0.1:8000 run.csv
"""

import json
import os
import sys
import time
import urllib.error
import urllib.request
import uuid
from pathlib import Path
from typing import Any

SITE, RUN = sys.argv[1].rstrip("/"), Path(sys.argv[2])


def call(path: str, body: dict[str, Any] | None = None) -> dict[str, Any]:
    """Retries when the site is unreachable or busy. The key makes that safe."""
    headers = {
        "Authorization": f"Bearer {os.environ['EMICERT_TOKEN']}",
        "Content-Type": "application/json",
        "Idempotency-Key": str(uuid.uuid4()),
    }
    request = urllib.request.Request(f"{SITE}/api/v1/{path}", json.dumps(body).encode() if body else None, headers)
    for attempt in range(6):
        try:
            with urllib.request.urlopen(request, timeout=60) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            if error.code != 429 and error.code < 500:
                sys.exit(str(json.load(error)["error"]))
        except OSError:
            pass
        time.sleep(2**attempt)
    sys.exit(f"{SITE} did not answer.")


# A test of the laboratory's own. For an application, take its commission from GET commissions/ instead.
commission = call("commissions/", {"name_en": RUN.stem, "category": "wall", "material_class": "dry"})
conditions = {"loading_m2_m3": 0.4, "air_change_per_h": 0.5, "temperature_c": 25, "relative_humidity_pct": 50}
test = call(f"commissions/{commission['id']}/tests/", {"pasted": RUN.read_text(encoding="utf-8-sig"), **conditions})

while (analysis := call(f"analyses/{test['analysis']}/"))["status"] not in ("done", "failed"):
    time.sleep(1)
if analysis["status"] == "failed":
    sys.exit("The analysis failed. The data is saved, and an operator can retry it.")
print(f"{analysis['verdict']}: {analysis['result']['reason']}")
