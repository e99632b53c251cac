from typing import Any

from django import template

from accounts.models import User
from certification.welcome.first_day import first_day_steps

register = template.Library()


@register.inclusion_tag("certification/welcome/unfinished.html")
def unfinished_first_day(user: User) -> dict[str, Any]:
    """It stays after the body has a name, for as long as the site cannot take a case to its end."""
    steps = first_day_steps() if user.is_operator else []
    return {"steps": [] if all(step.is_done or step.is_optional for step in steps) else steps}
