"""./run on a pretended machine: its apt, sudo, uv and inkwise only write down how they were called."""

import shutil
import subprocess
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
REAL_TOOLS = ("bash", "dirname", "env", "grep", "sort")
RUN_PACKAGES = (
    "ca-certificates python3 tesseract-ocr tesseract-ocr-eng redis-server libenchant-2-2 hunspell-en-us"
)


class Machine:
    def __init__(self, folder):
        self.folder, self.bin, self.checkout = folder, folder / "bin", folder / "a checkout"
        shutil.copytree(CHECKOUT / "scripts", self.checkout / "scripts")
        shutil.copy(CHECKOUT / "run", self.checkout)
        self.bin.mkdir()
        for name in REAL_TOOLS:
            (self.bin / name).symlink_to(shutil.which(name))
        self.has(RUN_PACKAGES)
        self.program("id", "echo 0")
        self.program("uv", 'echo "uv 0.9.0"')
        self.program("dpkg-query", 'grep -qx -- "$3" "$HOME/installed" && printf installed')
        self.program("apt-cache", '[[ $2 == *xyz* ]] || echo "  Candidate: 1.0"')
        self.program("apt-get", 'echo "apt-get $*" >>"$HOME/calls"')
        self.program("inkwise", 'printf "%s|" "$@"', self.checkout / ".venv/bin")
        (folder / "calls").touch()

    def program(self, name, body, folder=None):
        path = (folder or self.bin) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!{self.bin}/bash\n{body}\n")
        path.chmod(0o755)

    def has(self, packages):
        (self.folder / "installed").write_text("\n".join(packages.split()))

    def run(self, *arguments):
        env = {"PATH": str(self.bin), "HOME": str(self.folder)}
        command = [self.checkout / "run", *arguments]
        return subprocess.run(command, cwd=self.folder, env=env, capture_output=True, text=True)

    @property
    def calls(self):
        return (self.folder / "calls").read_text()

    @property
    def installed(self):
        installs = [
            line for line in self.calls.splitlines() if line.startswith("apt-get") and " install " in line
        ]
        return [name for line in installs for name in line.partition("--no-install-recommends")[2].split()]


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_a_ready_machine_goes_straight_to_the_demo(machine):
    done = machine.run()
    assert (done.returncode, done.stdout, done.stderr, machine.calls) == (0, "demo|", "", "")


def test_only_missing_packages_are_installed_and_they_are_named(machine):
    machine.has(RUN_PACKAGES.replace("redis-server", ""))
    done = machine.run()
    assert machine.installed == ["redis-server"]
    assert "Installing system packages: redis-server" in done.stderr


@pytest.mark.parametrize("option", [["--lang", "eng+deu+chi_sim"], ["--lang=eng+deu+chi_sim"]])
def test_languages_bring_their_models_dictionaries_and_fonts(machine, option):
    machine.run("page.png", *option)
    assert machine.installed == [
        "tesseract-ocr-deu",
        "hunspell-de-de",
        "tesseract-ocr-chi-sim",
        "fonts-wqy-microhei",
    ]


@pytest.mark.parametrize("lang", ["xyz", "de u", "*", "-y"])
def test_a_language_that_is_no_package_is_left_for_inkwise_to_explain(machine, lang):
    assert machine.run("page.png", "--lang", lang).stdout.endswith(f"--lang|{lang}|")
    assert machine.installed == []


@pytest.mark.parametrize(
    ("arguments", "passed"),
    [
        (["my page.png"], "binarize|-o|out/|my page.png|"),
        (["my page.png", "-o", "x.pdf"], "binarize|my page.png|-o|x.pdf|"),
    ],
)
def test_arguments_reach_binarize_whole(machine, arguments, passed):
    assert machine.run(*arguments).stdout == passed


def test_an_ordinary_user_installs_through_sudo(machine):
    machine.has("")
    machine.program("id", "echo 1000")
    machine.program("sudo", 'echo "sudo $*" >>"$HOME/elevated"; "$@"')
    assert machine.run().returncode == 0
    assert machine.installed == RUN_PACKAGES.split()
    assert (machine.folder / "elevated").read_text().count("apt-get") == machine.calls.count("apt-get")


def test_without_sudo_the_packages_are_named_for_an_administrator(machine):
    machine.has("")
    machine.program("id", "echo 1000")
    done = machine.run()
    assert (done.returncode, machine.calls) == (3, "")
    assert f"apt-get install {RUN_PACKAGES}" in done.stderr.splitlines()[-1]


def test_a_failed_install_stops_with_apts_own_words(machine):
    machine.has("")
    machine.program("apt-get", 'echo "E: no space left"; exit 100')
    done = machine.run()
    assert (done.returncode, done.stdout) == (3, "")
    assert "E: no space left" in done.stderr


def test_another_system_hears_what_to_install(machine):
    (machine.bin / "apt-get").unlink()
    machine.program("inkwise", 'echo "FAILED Enchant"; exit 3', machine.checkout / ".venv/bin")
    done = machine.run()
    assert done.returncode == 3
    assert "FAILED Enchant" in done.stderr
    assert "docker compose up" in done.stderr
