"""`fmea resetlink`: lets in somebody whom no administrator can, such as the only administrator."""

import argparse
import sys

from django.conf import settings

from analysis.documents import invalid, quoted
from fmea_site.startup import open_database


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea resetlink", description="Print a one-time link that sets a password.")
    parser.add_argument("name", metavar="NAME", help="the account's name")
    parser.add_argument("--administrator", action="store_true", help="also make the account an administrator")
    options = parser.parse_args(arguments)

    open_database()
    from worksheets.access.accounts import find_account
    from worksheets.access.links import issue_link

    if not (user := find_account(options.name)):
        raise invalid(f"There is no active account named {quoted(options.name)}. `fmea adduser` makes one.")
    if options.administrator:
        user.is_staff = True
        user.save(update_fields=["is_staff"])
    print(settings.PUBLIC_URL + issue_link(user))
    where = "" if settings.PUBLIC_URL else " Put the server's address in front of it."
    print(f"The link works once, until {user.link_expires_at:%Y-%m-%d %H:%M} UTC.{where}", file=sys.stderr)
    return 0
