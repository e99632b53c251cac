"""A pytest plugin that collects the tests once, and runs them in a forked process for each mutant."""

import ast
import importlib
import inspect
import os
import signal
import sys
from collections import Counter, defaultdict
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tests.mutation.mutants import Mutant, statements

_TIME_LIMIT_S = 120


def install(path: Path, owner: str, statement: ast.FunctionDef | ast.Assign) -> None:
    """In place, so that every module that has imported the old function or constant gets the new one."""
    module = importlib.import_module(".".join(path.with_suffix("").parts).removesuffix(".__init__"))
    made: dict = {}
    exec(compile(ast.Module([statement], []), str(path), "exec"), vars(module), made)
    for name, new in made.items():
        old = inspect.getattr_static(getattr(module, owner) if owner else module, name)
        if isinstance(statement, ast.FunctionDef):
            old, new = (getattr(one, "fget", one) for one in (old, new))
            old.__code__, old.__defaults__, old.__kwdefaults__ = new.__code__, new.__defaults__, new.__kwdefaults__
            continue
        importers = [one for key, one in sys.modules.items() if key.startswith("emissions.") and name[0] != "_"]
        for holder in (module, *importers):
            if vars(holder).get(name) is old:
                setattr(holder, name, new)


class Runner:
    def __init__(self, paths: list[Path], mutants: list[Mutant]) -> None:
        self.paths, self.mutants = paths, mutants
        self.survivors: list[Mutant] = []
        self.crashes = 0  # mutants that were noticed by an exception other than a failed assertion

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        unchanged = [(path, *statement) for path in self.paths for statement in statements(path)]
        if session.testsfailed or not session.items or self._first_failure(session.items, unchanged) is not None:
            pytest.exit("The tests must pass before any fault is put in.", 2)
        kills: dict[Path, Counter] = defaultdict(Counter)
        for mutant in self.mutants:
            items = sorted(session.items, key=lambda item: -kills[mutant.path][item])
            killer = self._first_failure(items, [(mutant.path, mutant.owner, mutant.statement)])
            if killer is None:
                self.survivors.append(mutant)
                print(f"{mutant.path}:{mutant.line}  {mutant.change}", flush=True)
            else:
                kills[mutant.path][killer] += 1
        return True

    def _first_failure(self, items: list[pytest.Item], changes: list[tuple]) -> pytest.Item | None:
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                signal.alarm(_TIME_LIMIT_S)
                for change in changes:
                    install(*change)
                os.write(writing, _run(items).encode())
            finally:
                os._exit(0)
        os.close(writing)
        with os.fdopen(reading) as pipe:
            answer = pipe.read()
        os.waitpid(child, 0)
        if not answer:
            pytest.exit(f"No answer from the tests with a fault in {changes[0][0]}.", 2)
        if answer == "passed":
            return None
        number, kind = answer.split()
        self.crashes += kind == "crash"
        return items[int(number)]


def _run(items: list[pytest.Item]) -> str:
    for number, item in enumerate(items):
        following = items[number + 1] if number + 1 < len(items) else None
        for report in runtestprotocol(item, log=False, nextitem=following):
            if report.failed:
                return f"{number} {'assertion' if 'AssertionError' in report.longreprtext else 'crash'}"
    return "passed"
