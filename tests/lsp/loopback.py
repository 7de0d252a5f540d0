"""`isolation` keeps a real editor, and all that it starts, away from any network."""

import os
import shutil
import subprocess

import pytest

# Namespaces of its own: the network has only loopback, and every process ends with the first.
_NAMESPACES = ["--map-root-user", "--net", "--pid", "--fork", "--kill-child", "--mount-proc"]


def isolation():
    """The words to put before a command. They are none where namespaces cannot be made, which in CI is a failure."""
    unshare, ip = shutil.which("unshare"), shutil.which("ip")
    obstacle = "unshare or ip is not on PATH"
    if unshare and ip:
        words = [unshare, *_NAMESPACES, "sh", "-c", '"$0" link set lo up && "$@"', ip]
        trial = subprocess.run([*words, "true"], capture_output=True, text=True)
        if trial.returncode == 0:
            return words
        obstacle = trial.stderr
    if os.environ.get("CI"):
        pytest.fail(f"cannot make a network namespace: {obstacle}")
    return []
