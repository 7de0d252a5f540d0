"""What is committed installs by itself, and does the main job outside the checkout."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


def run(*words):
    done = subprocess.run(words, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture
def clone(cli, repository, require_tool):
    if not (repository / ".git").exists():
        pytest.skip("this is no git checkout")
    run(require_tool("git"), "clone", "--quiet", repository, "clone")
    return Path("clone").absolute()


def install_and_check(requirement):
    run(sys.executable, "-m", "venv", "--without-pip", "fresh")
    run(sys.executable, "-m", "pip", "--python", "fresh/bin/python", "install", "--no-compile", requirement)
    Path("clone").rename("moved")
    run("fresh/bin/locfaults", "explain", "overflow")
    run("fresh/bin/python", "-c", "import locfaults.lsp.server")
    done = subprocess.run(
        ["fresh/bin/locfaults", "check", "Shipping.java"], capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 1
    assert "--> Shipping.java:8:" in done.stdout


def test_a_wheel_from_a_clean_clone(clone, shipping):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir=wheels", clone)
    [wheel] = Path("wheels").iterdir()
    with zipfile.ZipFile(wheel) as archive:
        assert [name for name in archive.namelist() if not name.startswith("locfaults")] == []
    install_and_check(wheel)


def test_pip_from_a_git_url(clone, shipping):
    install_and_check(f"git+{clone.as_uri()}")
