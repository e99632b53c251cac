from django import template

from emissions.foreign_summary import summarise

register = template.Library()
register.filter(summarise)
