from django import template

from worksheets.projects.deleted import restorable_until

register = template.Library()
register.filter(restorable_until)
