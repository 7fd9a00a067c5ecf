"""Inkwise fetches nothing and reports to nobody."""

import os
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import inkwise
from inkwise.imaging.networks import open_network

BOTH_NETWORKS = """
import os, sys
sys.addaudithook(lambda event, _: event.startswith("socket.") and os._exit(9))
from inkwise_app.checkup import engine_checks
assert os.environ["ORT_DISABLE_TELEMETRY"] == "1" and "onnxruntime" not in sys.modules
engine_checks.network(), engine_checks.ppocr()
"""


def test_the_networks_open_no_socket_and_leave_nothing_in_the_home_folder(tmp_path):
    """With its telemetry on, ONNX Runtime keeps a device's id there. A fetched model would lie there too."""
    env = {"PATH": os.environ["PATH"], "HOME": str(tmp_path)}
    subprocess.run([sys.executable, "-c", BOTH_NETWORKS], env=env, check=True)
    assert list(tmp_path.iterdir()) == []


def test_telemetry_is_switched_off_before_a_network_is_opened_whoever_imported_onnxruntime(monkeypatch):
    onnxruntime, calls = import_module("onnxruntime"), []
    monkeypatch.setattr(onnxruntime, "disable_telemetry_events", lambda: calls.append("off"))
    monkeypatch.setattr(onnxruntime, "InferenceSession", lambda *_, **__: calls.append("opened"))
    open_network(b"")
    assert calls == ["off", "opened"]


def test_only_one_module_opens_networks():
    package = Path(inkwise.__file__).parent
    opening = [path.name for path in package.rglob("*.py") if "InferenceSession(" in path.read_text()]
    assert opening == ["networks.py"]
