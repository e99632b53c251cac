import re
import sys
from contextlib import contextmanager

from tests.servers.processes import Process, clean_environment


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
