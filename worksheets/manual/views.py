from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from worksheets.manual.pages import FRONT_PAGE, files, page


@require_safe
def manual(request: HttpRequest, name: str = FRONT_PAGE) -> HttpResponse:
    if name not in files():
        raise Http404
    if name.endswith(".png"):
        return HttpResponse(files()[name].read_bytes(), content_type="image/png")
    pages = sorted((page(each) for each in files() if each.endswith(".md")), key=lambda each: each.title)
    groups = {
        "Guides": [each for each in pages if each.name.count("/") == 1],
        "Methods": [each for each in pages if each.name.startswith("docs/methods/")],
    }
    return render(request, "manual/page.html", {"page": page(name), "groups": groups})
