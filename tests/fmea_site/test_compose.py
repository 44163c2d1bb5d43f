"""What can be said of the container files by reading them. tests/faults/ runs their commands."""

import json
import re
import tomllib
from importlib.resources import files

import jsonschema
import pytest

from fmea_site.paths import ROOT
from tests.support.compose import COMPOSE, SECRETS

DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_the_compose_file_follows_the_compose_schema():
    schema = json.loads((files("check_jsonschema") / "builtin_schemas/vendor/compose-spec.json").read_text())
    jsonschema.validate(COMPOSE, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"services": {"web": COMPOSE["services"]["web"] | {"helthcheck": {}}}}, schema)


def test_no_secret_has_a_default():
    uses = re.findall(r"\$\{(\w*(?:PASSWORD|SECRET)\w*)(..)", json.dumps(COMPOSE))
    assert set(uses) == {(name, ":?") for name in SECRETS}


def test_nothing_runs_as_root_and_only_the_web_server_is_published():
    [image_user] = re.findall("^USER (.*)", DOCKERFILE, re.MULTILINE)
    for name, service in COMPOSE["services"].items():
        assert service.get("user", image_user if "build" in service else "root") not in ("root", "0")
        assert ("ports" in service) == (name == "web")
        assert ("healthcheck" in service) == (name != "migrate")


def test_the_build_is_given_all_that_the_wheel_is_made_from():
    admitted = set(re.findall("^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    assert {*wheel["packages"], wheel["hooks"]["custom"]["path"], project["project"]["readme"]} <= admitted
    assert all((ROOT / name).exists() for name in admitted)
