"""A private PostgreSQL and a private Redis."""

import os
import shutil
import signal
import subprocess
import tempfile
from itertools import count
from pathlib import Path

import psycopg

from tests.servers.processes import Process, listening, spare_port


class Missing(Exception):
    pass


class Service:
    def __enter__(self):
        self.port = spare_port()
        self.start()
        return self

    def __exit__(self, *error):
        self.stop()


class Redis(Service):
    """Keeps nothing on disk, so a restart empties it."""

    def start(self):
        if not shutil.which("redis-server"):
            raise Missing("redis-server is not installed")
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.process = Process(["redis-server", "--bind", "127.0.0.1", "--port", self.port, "--save", ""])
        self.process.wait_until(lambda: listening(self.port))

    def stop(self):
        self.process.kill()


class Postgres(Service):
    def __init__(self, cluster=None):
        """A new cluster, or a copy of one that `copy_to` made."""
        self.cluster = cluster

    @staticmethod
    def programs():
        initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
        if not initdb:
            raise Missing("PostgreSQL is not installed")
        return Path(initdb).resolve().parent

    def __enter__(self):
        self.bin, self.folder = self.programs(), Path(tempfile.mkdtemp(prefix="emicert-pg-"))
        self.options, self.numbers = {"cwd": self.folder}, count(1 if self.cluster else 0)
        if self.cluster:
            shutil.copytree(self.cluster, self.folder / "data")
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            self.options["user"] = "postgres"
            for path in (self.folder, *self.folder.rglob("*")):
                shutil.chown(path, "postgres")
        if not self.cluster:
            options = ["-D", "data", "-U", "emicert", "-A", "trust", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync"]
            subprocess.run([self.bin / "initdb", *options], check=True, capture_output=True, **self.options)
        return super().__enter__()

    def __exit__(self, *error):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        command = [self.bin / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", self.port, "-k", "", "-F"]
        self.process = Process(command, **self.options)
        self.process.wait_until(lambda: "ready to accept connections" in self.process.output())

    def stop(self):
        self.process.stop(signal.SIGQUIT)  # an immediate shutdown, which the next start must recover from

    def copy_to(self, folder):
        """Shuts the server down for good."""
        self.process.stop(signal.SIGINT)
        shutil.copytree(self.folder / "data", folder)

    def new_database(self, template="template1"):
        name, server = f"emicert{next(self.numbers)}", f"postgres://emicert@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return f"{server}/{name}"
