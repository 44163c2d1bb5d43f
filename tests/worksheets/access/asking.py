"""Finds the routes, and sends requests that leave nothing behind."""

import json
import re
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.urls import URLResolver, get_resolver

from tests.worksheets.access.routes import RECORDS

WRITE = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "worksheets_(\w+)"')
BOOKKEEPING = re.compile(r'"worksheets_apitoken" SET "(last_used_at|counted_)')
# What differs between two replies that say the same.
CHANCE = re.compile(r'(csrfmiddlewaretoken" value|nonce)="[^"]*"')


def found_routes(patterns=None, prefix=""):
    """Each route's path, with # for its argument, and its view."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + re.sub(r"\(\?P<.*?\)|<.*?>", "#", str(entry.pattern)).strip("^$")
        if isinstance(entry, URLResolver):
            yield from found_routes(entry.url_patterns, path)
        else:
            yield path, entry.callback


def is_rest(view):
    return hasattr(view, "cls")


def methods_of(view):
    if not is_rest(view):
        return ["GET", "POST"]
    offered = getattr(view, "actions", None) or dir(view.cls)
    return [method for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if method.lower() in offered]


def filled(value, ids):
    if isinstance(value, dict):
        return {filled(key, ids): filled(each, ids) for key, each in value.items()}
    if isinstance(value, list):
        return [filled(each, ids) for each in value]
    if isinstance(value, str):
        return ids[value[1:-1]] if re.fullmatch(r"\{\w+\}", value) else value.format_map(ids)
    return value


def record_of(path, route):
    return route.of or RECORDS[path.removeprefix("api/v1/").split("/")[0]] if "#" in path else None


def address(path, route, ids, record=None):
    path = path.replace("#", str(record or ids.get(record_of(path, route))))
    return f"/{path}?{route.query.format_map(ids)}".removesuffix("?")


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@dataclass
class Outcome:
    status: int
    text: str
    is_html: bool
    wrote: set


def ask(client, method, url, body=None, *, as_form=False):
    wrote, cookies = set(), deepcopy(client.cookies)

    def watch(execute, sql, parameters, many, context):
        result = execute(sql, parameters, many, context)
        found = WRITE.match(sql)
        if found and not BOOKKEEPING.search(sql) and (context["cursor"].rowcount or found[1] == "INSERT INTO"):
            wrote.add(found[2])
        return result

    client.raise_request_exception = False
    with rolled_back(), connection.execute_wrapper(watch):
        if method in ("GET", "DELETE"):
            reply = client.generic(method, url)
        elif isinstance(body, bytes):
            reply = client.generic(method, url, body, "application/octet-stream")
        elif as_form or "file" in body:
            files = {name: SimpleUploadedFile("a.csv", each) for name, each in body.items() if isinstance(each, bytes)}
            reply = client.post(url, body | files)
        else:
            reply = client.generic(method, url, json.dumps(body), "application/json")
        text = reply.get("Location", "") + CHANCE.sub("", reply.getvalue().decode(errors="replace"))
    client.cookies = cookies
    return Outcome(reply.status_code, text, "html" in reply.get("Content-Type", ""), wrote)


class Fields(HTMLParser):
    """What a browser would send from a page's forms, left as they are."""

    def __init__(self, page):
        super().__init__()
        self.values, self._open = {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name, kind = given.get("name"), given.get("type")
        self._open = name if tag in ("select", "textarea") else self._open
        if tag == "option" and self._open and ("selected" in given or self._open not in self.values):
            self.values[self._open] = given.get("value") or ""
        if tag == "input" and name and kind != "file" and (kind not in ("checkbox", "radio") or "checked" in given):
            self.values[name] = given.get("value") or ("on" if kind == "checkbox" else "")

    def handle_data(self, text):
        if self._open and self.lasttag == "textarea":
            self.values[self._open] = text.strip()

    def handle_endtag(self, tag):
        self._open = None if tag in ("select", "textarea") else self._open
