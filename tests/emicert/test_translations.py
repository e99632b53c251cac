from emicert.translations.check import problems
from tests.servers.processes import ROOT


def test_every_string_is_translated():
    assert problems(ROOT) == []


def test_the_check_finds_each_kind_of_problem(tmp_path):
    for name, text in {
        "app/__init__.py": '_("New")\nsay("Hello %(name)s", name=1)',
        "templates/page.html": '{% translate "5% off" %}',
        "locale/zh_Hant/a.po": 'msgid "Old"\nmsgstr "舊"\n\nmsgid "Hello %(name)s"\nmsgstr "你好"\n',
    }.items():
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert [problem.split()[0] for problem in problems(tmp_path)] == [
        "untranslated",
        "untranslated",
        "unused:",
        "placeholders",
    ]
