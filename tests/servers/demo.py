import re
import shutil
import sys
from contextlib import contextmanager

from tests.servers.prepared import empty_sqlite
from tests.servers.processes import Process, clean_environment


def skip_migrating(data_dir):
    data_dir.mkdir(exist_ok=True)
    (data_dir / "demo").touch()
    shutil.copy(empty_sqlite(), data_dir)
    return data_dir


@contextmanager
def running_demo(data_dir, python=sys.executable, **options):
    """Yields the address of a real `emicert demo`."""
    command = [python, "-m", "emicert", "demo", "--port", "0", "--data-dir", data_dir]
    process = Process(command, **{"env": clean_environment(), **options})
    try:
        yield process.wait_until(lambda: re.search(r"emicert is at (\S+)/", process.output()))[1]
    finally:
        status = process.stop()
    assert status == 0, process.output()
    assert "Traceback" not in process.output(), process.output()
