"""A site with nothing in it, run as docs/deployment.md says under "Without PostgreSQL or Redis"."""

import email
import email.policy
import shutil
import subprocess
import sys

from tests.servers.prepared import empty_sqlite
from tests.servers.processes import ROOT, Process, clean_environment, listening, spare_port, wait_for


class EmptySite:
    def __init__(self, folder):
        self.folder, self.port = folder, spare_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self.environment = clean_environment(
            EMICERT_DATA_DIR=str(folder / "data"),
            EMICERT_SITE_URL=self.address,
            EMICERT_BIND=f"127.0.0.1:{self.port}",
            EMAIL_URL=f"filemail:///{folder / 'mail'}",
            WEB_CONCURRENCY="1",
            OPENBLAS_NUM_THREADS="1",
        )

    def __enter__(self):
        (self.folder / "data").mkdir()
        shutil.copy(empty_sqlite(), self.folder / "data")
        self._start()
        return self

    def __exit__(self, *problem):
        self._stop()

    def _start(self):
        command = [sys.executable, "-m", "gunicorn", "-c", "python:emicert.gunicorn"]
        self.server = Process(command, env=self.environment)
        self.server.wait_until(lambda: listening(self.port))

    def _stop(self):
        self.server.kill()
        wait_for(lambda: not listening(self.port), "the port to close")
        assert "Traceback" not in self.server.output(), self.server.output()

    def restart(self, **settings):
        self._stop()
        self.environment |= settings
        self._start()

    def manage(self, *arguments, **settings):
        command = [sys.executable, "-m", "emicert", "manage", *arguments]
        done = subprocess.run(command, env=self.environment | settings, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    def mail_to(self, address):
        """Oldest first. Django's file backend ends each message with a line of dashes."""
        written = b"".join(path.read_bytes() for path in sorted((self.folder / "mail").iterdir()))
        letters = [
            email.message_from_bytes(one, policy=email.policy.default) for one in written.split(b"-" * 79 + b"\n")
        ]
        return [letter for letter in letters if letter["To"] == address]
