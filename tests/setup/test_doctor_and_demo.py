import os
import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

INKWISE = Path(sys.executable).with_name("inkwise")


def inkwise(*arguments, **env):
    return subprocess.run([INKWISE, *arguments], env=os.environ | env, capture_output=True, text=True)


def failures(done):
    assert done.returncode == 3
    assert len(done.stderr.splitlines()) == 1
    return [line for line in done.stdout.splitlines() if line.startswith("FAILED")]


def test_doctor_passes_a_ready_machine():
    done = inkwise("doctor")
    assert (done.returncode, done.stderr) == (0, "")
    assert "Dictionary for eng: en_US" in done.stdout
    for subject in ("Inkwise's network", "PP-OCR", "A real page"):
        assert f"ok       {subject}" in done.stdout


def test_doctor_names_every_fault_at_once_with_its_fix(tmp_path):
    (tmp_path / "cut.traineddata").write_bytes(b"\x18\0\0\0")
    done = inkwise(
        *("doctor", "--lang", "eng+xyz+cut"),
        PATH=str(tmp_path),
        INKWISE_TESSDATA=str(tmp_path),
        INKWISE_DICTIONARIES=str(tmp_path / "absent"),
    )
    missing, cut, word_lists, redis = failures(done)
    assert "install tesseract-ocr-xyz" in missing
    assert "can't load cut" in cut
    assert "is no folder" in word_lists
    assert "install redis-server" in redis


def test_doctor_works_when_a_python_package_is_broken(tmp_path):
    (tmp_path / "cv2.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    first, *_ = failures(inkwise("doctor", PYTHONPATH=str(tmp_path)))
    assert "libGL.so.1" in first
    assert "install Inkwise again" in first


def test_doctor_is_not_content_with_packages_that_merely_import(tmp_path):
    """A pikepdf that can't save, and a prometheus-client that lacks a name."""
    (tmp_path / "sitecustomize.py").write_text(
        "import pikepdf, prometheus_client\ndel pikepdf.Pdf.save, prometheus_client.CONTENT_TYPE_PLAIN_0_0_4"
    )
    page, service = failures(inkwise("doctor", PYTHONPATH=str(tmp_path)))
    assert "A real page" in page and "save" in page
    assert "The service" in service and "CONTENT_TYPE_PLAIN_0_0_4" in service


def test_doctor_runs_both_networks_whatever_the_search_would_choose(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(
        "import inkwise, onnxruntime\ndel onnxruntime.InferenceSession"
    )
    ours, ppocr = failures(inkwise("doctor", PYTHONPATH=str(tmp_path)))
    assert "Inkwise's network" in ours and "InferenceSession" in ours
    assert "PP-OCR" in ppocr and "install Inkwise again" in ppocr


def test_doctor_names_versions_below_the_floors(tmp_path):
    (info := tmp_path / "tqdm-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Name: tqdm\nVersion: 1.0\n")
    (tmp_path / "redis-server").write_text("#!/bin/sh\necho Redis server v=6.0.16")
    (tmp_path / "redis-server").chmod(0o755)
    packages, redis = failures(inkwise("doctor", PYTHONPATH=str(tmp_path), PATH=str(tmp_path)))
    assert "tqdm is 1.0 and must be >=" in packages
    assert "6.0.16 is too old: install Redis 6.2 or newer" in redis


def test_demo_rescues_its_damaged_page(tmp_path):
    done = inkwise("demo", "-o", tmp_path / "new")
    assert (done.returncode, done.stderr) == (0, "")
    before, after = (
        int(read) / int(of) for read, of in re.findall(r"reads (\d+) of (\d+) words", done.stdout)
    )
    assert before < 0.7
    assert after > 0.95
    assert "The harbour master kept this book" in done.stdout
    assert {path.name for path in (tmp_path / "new").iterdir()} == {
        "page.png",
        "page.tif",
        "page.json",
        "before-after.png",
    }
    with Image.open(tmp_path / "new/page.tif") as result:
        assert result.mode == "1"
