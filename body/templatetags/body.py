import unicodedata
from typing import Any

from django import template

from body.identity import current_identity
from body.logos import badge_logo

register = template.Library()
register.simple_tag(current_identity, name="identity")

_BADGE_LINE_PX, _BADGE_FONT_PX = 178, 10
_MOST_SQUEEZED = 1.35


def _width_px(text: str) -> float:
    """An estimate, on the wide side, since the reader's font is unknown."""
    ems = (1 if unicodedata.east_asian_width(one) in "WF" else 0.78 if one.isupper() else 0.54 for one in text)
    return _BADGE_FONT_PX * sum(ems)


@register.inclusion_tag("body/on_badge.svg")
def body_on_badge() -> dict[str, Any]:
    """A long name is squeezed into its line, and a very long one is cut short."""
    body = current_identity()
    name = body.name
    while _width_px(name) > _BADGE_LINE_PX * _MOST_SQUEEZED:
        name = f"{name[:-2].rstrip()}…"
    squeezed_to = _BADGE_LINE_PX if _width_px(name) > _BADGE_LINE_PX else None
    return {"name": name, "size": _BADGE_FONT_PX, "squeezed_to": squeezed_to, "logo": badge_logo(body)}
