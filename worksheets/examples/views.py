from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from worksheets.access.requests import person
from worksheets.examples.catalogue import EXAMPLES, open_example


@require_POST
def example(request: HttpRequest, key: str) -> HttpResponse:
    if key not in EXAMPLES:
        raise Http404
    return redirect(EXAMPLES[key].page, open_example(person(request), EXAMPLES[key]).pk)
