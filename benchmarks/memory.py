import psutil

from tests.servers.processes import Process


def largest_mb(process: Process) -> float:
    """The resident memory of the largest process of this service."""
    parent = psutil.Process(process.child.pid)
    return max(one.memory_info().rss for one in (parent, *parent.children(recursive=True))) / 2**20
