"""Checks the docs' commands and links, and runs each fenced block under the line <!-- tested -->."""

import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from PIL import Image

from benchmarks.live_service import Server
from inkwise_app.cli import build_parser
from tests.drawn_pages import text_page

CHECKOUT = Path(__file__).parents[2]
MARK = "<!-- tested -->"
BLOCK = re.compile(rf"^{MARK}\s*```(sh|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
DOCUMENTED_SERVER = re.compile(r"(127\.0\.0\.1|localhost):8000")
MARKED = {f"docs/{path.name}" for path in (CHECKOUT / "docs").glob("*.md") if MARK in path.read_text()}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work/scans").mkdir(parents=True)
    for seed, name in enumerate(["page.png", "page.jpg", "scans/1.png", "scans/2.png"]):
        Image.fromarray(text_page(lines=4, seed=seed)[0]).save(tmp_path / "work" / name, dpi=(300, 300))
    return tmp_path / "work"


def run(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    env = os.environ | {"PATH": path, "no_proxy": "*"}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, errors="replace", timeout=600)
    assert done.returncode == 0, f"{command[-1]}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("document", sorted({"README.md", "docs/library.md"} | MARKED))
def test_the_examples_work(document, folder):
    """The shell blocks run as one script, so they share variables, and then the Python blocks as another."""
    text = (CHECKOUT / document).read_text()
    blocks = BLOCK.findall(text)
    assert 0 < len(blocks) == text.count(MARK), f"each {MARK} needs an sh or python block under it"
    shell, python = ("".join(code for kind, code in blocks if kind == wanted) for wanted in ("sh", "python"))
    hosts = re.findall(r"https?://([^/\s'\"]+)", shell + python)
    assert all(map(DOCUMENTED_SERVER.fullmatch, hosts)), "an example may reach only the test's own server"

    with ExitStack() as stack:
        if DOCUMENTED_SERVER.search(shell + python):
            address = stack.enter_context(Server(folder.parent / "data")).url.removeprefix("http://")
            shell, python = (DOCUMENTED_SERVER.sub(address, code) for code in (shell, python))
        # Left alone, curl takes a refusal for success, and saves it as the image.
        strict_curl = 'curl() { command curl --fail "$@"; }\n'
        run(["bash", "-euo", "pipefail", "-c", strict_curl + shell.replace("uv run ", "")], folder)
        run([sys.executable, "-c", python], folder)


DOCUMENTS = sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/*.md")])


def test_every_command_shown_has_flags_and_values_that_exist():
    blocks = (
        b for path in DOCUMENTS for b in re.findall(r"^```sh\n(.*?)^```", path.read_text(), re.M | re.S)
    )
    commands = re.findall(r"^(?:[^#\n]* )?inkwise ([a-z].*)", "".join(blocks).replace("\\\n", ""), re.M)
    assert len(commands) > 20
    for command in commands:
        build_parser().parse_args(shlex.split(command, comments=True))


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.name)
def test_every_link_leads_somewhere(path):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", path.read_text()):
        target = path.parent / file if file else path
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{file}#{anchor}"
