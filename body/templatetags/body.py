from django import template

from body.identity import current_identity

register = template.Library()
register.simple_tag(current_identity, name="identity")
