"""`translate`, `url` and `static`, worked out once where their only argument is a quoted string.

A page has dozens of them, and they took half the time of the simpler pages. Any other use is left to Django.
"""

import re
from collections.abc import Callable, Hashable

from django.template import Context, Library, Node, defaulttags
from django.template.base import Parser, Token
from django.templatetags.i18n import do_translate
from django.templatetags.static import do_static
from django.urls import get_script_prefix
from django.utils.translation import get_language

register = Library()

_CONSTANT = re.compile(r"""\w+\s+("[^"]*"|'[^']*')""")


class _Constant(Node):
    child_nodelists = ()

    def __init__(self, tag: Node, varies_with: Callable[[], Hashable]) -> None:
        self.tag, self.varies_with = tag, varies_with
        self.texts: dict[Hashable, str] = {}

    def render(self, context: Context) -> str:
        key = (self.varies_with(), context.autoescape)
        if key not in self.texts:
            self.texts[key] = self.tag.render(context)
        return self.texts[key]


def _register(name: str, parse: Callable[[Parser, Token], Node], varies_with: Callable[[], Hashable]) -> None:
    @register.tag(name)
    def parse_tag(parser: Parser, token: Token) -> Node:
        tag = parse(parser, token)
        return _Constant(tag, varies_with) if _CONSTANT.fullmatch(token.contents) else tag


_register("translate", do_translate, get_language)
_register("url", defaulttags.url, get_script_prefix)
_register("static", do_static, get_script_prefix)
