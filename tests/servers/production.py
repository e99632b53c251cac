"""The production processes on a private PostgreSQL and Redis."""

import json
import subprocess
import sys
import tempfile
import urllib.error
import urllib.request
from contextlib import ExitStack

import psycopg

from tests.servers.processes import ROOT, Process, clean_environment, listening, spare_port
from tests.servers.services import Postgres, Redis

_TOKENS = """
import json
from accounts.services.tokens import create_token
from tests.factories import make_user
roles = ("manufacturer", "laboratory", "reviewer")
print(json.dumps({role: create_token(actor=make_user(role), name="test") for role in roles}))
"""


class Production(ExitStack):
    def __init__(self, **settings):
        super().__init__()
        self.settings = settings

    def __enter__(self):
        try:
            self.postgres, self.redis = self.enter_context(Postgres()), self.enter_context(Redis())
            self.data_dir, self.port = self.enter_context(tempfile.TemporaryDirectory()), spare_port()
            self.address, self.database = f"http://127.0.0.1:{self.port}", self.postgres.new_database()
            self.environment = clean_environment(
                DATABASE_URL=self.database,
                REDIS_URL=self.redis.url,
                SECRET_KEY="only-for-tests-" + "0123456789abcdef" * 3,
                EMICERT_DATA_DIR=self.data_dir,
                EMICERT_SITE_URL=self.address,
                OPENBLAS_NUM_THREADS="1",
                **self.settings,
            )
            self.manage("migrate")
            self.tokens = json.loads(self.manage("shell", "-v0", "-c", _TOKENS))
        except BaseException:
            self.close()
            raise
        return self

    def manage(self, *arguments):
        command = [sys.executable, "-m", "emicert", "manage", *arguments]
        done = subprocess.run(command, env=self.environment, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def query(self, sql):
        with psycopg.connect(self.database) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def _start(self, *command):
        process = Process([sys.executable, "-m", *command], env=self.environment)
        self.callback(process.kill)
        return process

    def start_web(self):
        process = self._start("gunicorn", "emicert.wsgi", "--bind", f"127.0.0.1:{self.port}", "--workers", "2")
        process.wait_until(lambda: listening(self.port))
        return process

    def start_worker(self):
        process = self._start("celery", "-A", "emicert.celery", "worker", "--concurrency", "1", "--loglevel", "INFO")
        process.wait_until(lambda: "ready." in process.output())
        return process

    def call(self, role, path, body=None):
        headers = {"Content-Type": "application/json"} | (
            {"Authorization": f"Bearer {self.tokens[role]}"} if role else {}
        )
        data = None if body is None else json.dumps(body).encode()
        try:
            with urllib.request.urlopen(
                urllib.request.Request(f"{self.address}/api/v1/{path}", data, headers), timeout=30
            ) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            error.add_note(error.read().decode()[:500])
            raise
