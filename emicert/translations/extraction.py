"""The translatable strings of the source."""

import ast
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from django.utils.translation.template import templatize

_SINGULAR = ("_", "gettext", "gettext_lazy", "gettext_noop", "say")
_PLURAL = ("ngettext", "ngettext_lazy")
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(?:n?gettext|_)\({_LITERAL}(?:, {_LITERAL})?")


class Source(NamedTuple):
    text: str
    plural: str = ""


def strings_in(path: Path) -> Iterator[Source]:
    code = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        code = "\n".join(f"{call})" for call in _TEMPLATE_CALL.findall(templatize(code)))
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in _SINGULAR + _PLURAL:
            texts = [arg.value for arg in node.args[:2] if isinstance(arg, ast.Constant) and isinstance(arg.value, str)]
            if texts:
                yield Source(*texts)
