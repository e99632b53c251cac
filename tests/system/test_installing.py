"""The package, installed away from the checkout."""

import gzip
import re
import shutil
import site
import subprocess
import sys
import urllib.request
import venv
from pathlib import Path

import pytest

from tests.servers.demo import running_demo, skip_migrating
from tests.servers.processes import ROOT, clean_environment


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options).stdout


def get(url, **headers):
    with urllib.request.urlopen(urllib.request.Request(url, headers=headers), timeout=60) as response:
        return response.read()


@pytest.mark.skipif(not shutil.which("git") or not (ROOT / ".git").exists(), reason="needs a git checkout")
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_the_demo_twice(source, tmp_path):
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
        requirement = next(tmp_path.glob("*.whl"))
    venv.create(tmp_path / "env")
    python, packages = tmp_path / "env/bin/python", next((tmp_path / "env/lib").glob("*/site-packages"))
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", packages, requirement)
    # Borrows the dependencies. Their own .pth files, which lead back to the checkout, are not followed.
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    where = run(python, "-c", "import emissions; print(emissions.__file__)", cwd=tmp_path, env=clean_environment())
    assert Path(where.strip()).is_relative_to(packages)
    assert not {"templates", "static", "locale", "tests"} & {path.name for path in packages.iterdir()}

    if source == "git":
        skip_migrating(tmp_path / "data")
    listings = []
    for _ in range(2):
        with running_demo(tmp_path / "data", python, cwd=tmp_path) as address:
            page = get(f"{address}/database/tests/94-GR-01/?lang=zh-hant").decode()
            assert "逸散速率" in page
            assert b"--brand" in get(address + re.search(r'stylesheet" href="(.*?)"', page)[1])
            script = get(address + re.search(r'data-plotly="(.*?)"', page)[1], **{"Accept-Encoding": "gzip"})
            assert b"plotly.js v" in gzip.decompress(script)
            listings.append(get(f"{address}/registry/labels.json"))
    assert listings[0] == listings[1]
