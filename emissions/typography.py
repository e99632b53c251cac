"""How values sit in a sentence. Chinese has its own list separator, and a space only beside Latin letters or digits."""

import re
from collections.abc import Iterable, Mapping

from django.apps import apps
from django.utils.translation import get_language

_HAN = "[\u3400-\u9fff\U00020000-\U0003ffff]"
_WESTERN = r"[!-~\u00a1-\u024f\u0370-\u04ff\u2264\u2265]"
_PLACEHOLDER = re.compile(r"( ?)(%\((\w+)\)[sd])( ?)")


def is_chinese() -> bool:
    return apps.ready and (get_language() or "").startswith("zh")


def in_a_list(items: Iterable[object]) -> str:
    return ("、" if is_chinese() else ", ").join(map(str, items))


def filled(template: str, /, **values: object) -> str:
    return spaced(template, values) % values


def spaced(template: str, values: Mapping[str, object]) -> str:
    """The template, with the spaces around each placeholder that its value calls for. No value is changed."""
    if not is_chinese():
        return template

    def shown(text: str) -> str:
        return _PLACEHOLDER.sub(lambda found: f"{found[1]}{values[found[3]]}{found[4]}", text)

    def respaced(found: re.Match[str]) -> str:
        value = str(values[found[3]])
        before, after = shown(template[: found.start()])[-1:], shown(template[found.end() :])[:1]
        follows_a_value = re.search(r"%\(\w+\)[sd] ?$", template[: found.start()])
        left = "" if follows_a_value else _gap(before, value[:1], found[1])
        return left + found[2] + _gap(value[-1:], after, found[4])

    return _PLACEHOLDER.sub(respaced, template)


def _gap(left: str, right: str, written: str) -> str:
    pair = left + right
    if re.fullmatch(f"{_HAN}{_WESTERN}|{_WESTERN}{_HAN}", pair):
        return " "
    return "" if re.fullmatch(f"(?:{_HAN}|[（）「」]){{2}}", pair) else written
