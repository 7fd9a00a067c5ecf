"""The container files against the code that they start. No Docker engine is needed."""

import re
import shlex
from pathlib import Path

import pytest
import yaml

from inkwise_app.cli import build_parser
from inkwise_workers.processes.time_limit import TimeLimit

CHECKOUT = Path(__file__).parents[2]


def with_defaults(text):
    return re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text)


SERVICES = yaml.safe_load(with_defaults((CHECKOUT / "docker-compose.yml").read_text()))["services"]


@pytest.mark.parametrize("name", ["api", "worker", "watch"])
def test_a_service_starts_a_real_command_and_may_finish_its_page(name):
    service = SERVICES[name]
    command = service["command"]
    assert (
        build_parser().parse_args(shlex.split(command) if isinstance(command, str) else command).run_command
    )
    assert int(service["stop_grace_period"].removesuffix("s")) > TimeLimit().page_seconds
    mounted = [volume.partition(":")[0] for volume in service["volumes"] if str(volume).startswith("./")]
    assert mounted == ["./dictionaries", "./tessdata"]
    assert all((CHECKOUT / folder).is_dir() for folder in mounted)


def test_only_the_api_is_published_and_only_on_loopback():
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert published == {"api": ["127.0.0.1:8000:8000"]}
