"""Inkwise fetches nothing and reports to nobody."""

import os
import subprocess
import sys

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
