import re

import pytest
from django.template import Context, Template

from fmea_site.paths import ROOT, TEMPLATES_DIR
from worksheets.manual.pages import files, page, parse, target_of
from worksheets.studies.kinds import KIND_NAMES, kind_named

PAGES = [name for name in files() if name.endswith(".md")]


def links_on(name):
    for token in parse(name):
        for child in token.children or []:
            if link := child.attrs.get("href") or child.attrs.get("src"):
                yield link


def resolves(link, name):
    target, anchor = target_of(link, name), link.partition("#")[2]
    if target in PAGES and anchor:
        return f'id="{anchor}"' in page(target).html
    return target is None or (ROOT / target).exists()


@pytest.mark.parametrize("name", PAGES)
def test_every_link_and_anchor_in_the_manual_resolves(name):
    assert [link for link in links_on(name) if not resolves(link, name)] == []
    assert not re.search(r'src="(\w+:)?//', page(name).html)


def test_a_missing_page_or_anchor_would_be_noticed():
    assert not resolves("missing.md", "docs/api.md")
    assert not resolves("#missing", "docs/api.md")


def test_every_term_that_a_template_links_leads_to_its_place(owner):
    sources = [path.read_text(encoding="utf-8") for path in TEMPLATES_DIR.rglob("*.html")]
    tags = {tag for source in sources for tag in re.findall(r"{% manual .*?%}", source)}
    tags.remove('{% manual "Help" kind.manual %}')
    tags |= {f'{{% manual "Help" "{kind_named(name).manual}" %}}' for name in KIND_NAMES}
    for tag in tags:
        link = Template("{% load manual %}" + re.sub(r" as \w+ %}", " %}", tag)).render(Context())
        path, _, anchor = re.search(r'href="(.*?)"', link)[1].partition("#")
        reply = owner.browser.get(path)
        assert reply.status_code == 200, tag
        assert not anchor or f'id="{anchor}"' in reply.text, tag


def test_the_masthead_leads_to_the_manual_and_every_link_there_is_served(owner):
    assert '<a href="/manual/">Manual</a>' in owner.browser.get("/").text
    front = owner.browser.get("/manual/").text
    assert all(f'href="/manual/{name}"' in front for name in PAGES if name != "README.md")
    assert owner.browser.get("/manual/docs/ranking.png").content.startswith(b"\x89PNG")
    for name in PAGES:
        for link in re.findall(r'(?:href|src)="(.*?)"', page(name).html):
            assert target_of(link, name) in (None, *files()), (name, link)


@pytest.mark.parametrize("name", ["docs/missing.md", "run.py", "docs/../run.py", "docs"])
def test_nothing_but_the_manual_is_served(owner, name):
    assert owner.browser.get(f"/manual/{name}").status_code == 404
