"""`fmea adduser`: creates an account for a person or, with --token, for a program."""

import argparse
import sys
from getpass import getpass

from django.db import transaction

from analysis.documents import invalid
from fmea_site.startup import open_database


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fmea adduser", description="Create an account.")
    parser.add_argument("name", metavar="NAME", help="the name to sign in with")
    parser.add_argument("--token", action="store_true", help="set no password, and print only an API token")
    options = parser.parse_args(arguments)

    open_database()
    from worksheets.access.accounts import create_account
    from worksheets.access.tokens import issue_token

    if not options.token:
        create_account(name=options.name, password=_ask_password())
        print(f"Created the account {options.name}.", file=sys.stderr)
        return 0
    with transaction.atomic():
        token = issue_token(user=create_account(name=options.name, password=None), name="Command line")
    print(token)
    return 0


def _ask_password() -> str:
    try:
        password = _ask_twice() if sys.stdin.isatty() else input()
    except EOFError:
        password = ""
    if not password:
        raise invalid("No password was given: type one, send one on standard input, or use --token.")
    return password


def _ask_twice() -> str:
    password = getpass("Password: ")
    if getpass("The same password again: ") != password:
        raise invalid("The two passwords differ: run the command again.")
    return password
