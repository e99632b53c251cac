import json

import pytest

from emicert.cli import main
from tests.emissions.marking.files import ANSWERS, PLAIN, TITLE, odd


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def analyse(text, *flags):
        (tmp_path / "run.csv").write_text(text, encoding="utf-8")
        return main(["analyse", "run.csv", "--class", "dry", *flags]), *capsys.readouterr()

    return analyse


def test_the_command_shows_the_sheet_and_keeps_a_layout(command):
    status, out, err = command(odd(), "--show-sheet")
    assert (status, "D=0.4 [unsure]" in out, err.count("--role")) == (2, True, 2)
    roles = [f"--role={place}={answer}" for place, answer in ANSWERS.items()]
    assert command(odd(), *roles, "--save-layout", "lab.json")[0] == 0
    status, out, _ = command(odd(0.02), "--layout", "lab.json", "--show-sheet")
    for text in (
        "B=0.02 C=0.06 [DECIDING result]",
        "[blank, by layout]",
        "--loading 0.8 was taken from the file",
        "PASS",
    ):
        assert text in out
    result = json.loads(command(odd(), "--layout", "lab.json", "--show-sheet", "--json")[1])
    assert (result["verdict"], result["set_aside"][0]["author"]) == ("pass", "layout")
    assert "not applied" in command(TITLE + PLAIN, "--layout", "lab.json")[2]


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (PLAIN, [], "--loading is required"),
        (TITLE + PLAIN, ["--layout", "run.csv"], "is not a layout"),
        (TITLE + PLAIN, ["--save-layout", "run.csv"], "left as it is"),
        (TITLE + PLAIN, ["--save-layout", "nowhere/lab.json"], "cannot be written"),
    ],
)
def test_the_command_refuses_with_one_message(command, text, flags, cause):
    status, out, err = command(text, *flags)
    assert (status, out, err.count("\n"), cause in err) == (2, "", 1, True)
