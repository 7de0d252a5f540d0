"""The built extension in real VS Code: code-server, driven in Chromium by `journey.cjs`.

The editor starts with an empty profile. In the first journey it has no `locfaults` on its PATH, so the extension must
set up the wheel that it carries. Screenshots and logs go to the test's temporary folder.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest
from lsp.loopback import isolation

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
EXTENSION = ROOT / "vscode-extension"
VSIX = EXTENSION / "locfaults.vsix"
PROJECTS = ROOT / "tests" / "projects"
DEMO = ROOT / "fixtures" / "demo" / "Shipping.java"


@pytest.fixture
def tools(require_tool):
    found = {name: require_tool(name) for name in ("code-server", "chromium", "node")}
    if not (VSIX.exists() and (EXTENSION / "node_modules").exists()):
        unavailable("locfaults.vsix is not built: run `npm ci && npm run package` in vscode-extension")
    return found


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def travel(tools, tmp_path):
    if not (isolated := isolation()):
        unavailable("unshare and ip cannot make a network namespace here")

    def run(name, project, **variables):
        environment = {
            "PATH": search_path(tmp_path / "bin", tools),
            "HOME": str(tmp_path / "home"),
            "NODE_PATH": str(EXTENSION / "node_modules"),
            **variables,
        }
        arguments = [name, tools["code-server"], tools["chromium"], VSIX, project, tmp_path]
        command = [*isolated, tools["node"], HERE / "journey.cjs", *arguments]
        with (steps := tmp_path / "steps.log").open("w") as output:
            done = subprocess.run(command, env=environment, stdout=output, stderr=output, timeout=900)
        logs = "".join(log.read_text() for log in tmp_path.glob("profile/logs/**/LocFaults.log"))
        report = f"{steps.read_text()}\nThe extension's output:\n{logs}\nScreenshots: {tmp_path}"
        assert done.returncode == 0, report
        assert "Traceback" not in logs

    return run


@pytest.mark.parametrize("name", sorted({each.stem for each in (HERE / "journeys").iterdir()} - {"first_minutes"}))
def test_journey(travel, tmp_path, name):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "locfaults").symlink_to(shutil.which("locfaults", path=sysconfig.get_path("scripts")))
    travel(name, shutil.copytree(PROJECTS / name, tmp_path / name))


def test_the_first_minutes_with_the_bundled_server(travel, tmp_path):
    project = make_project(tmp_path / "shipping costs")
    libraries = str(download_libraries(tmp_path))

    travel("first_minutes", project, PIP_CONFIG_FILE=os.devnull, PIP_NO_INDEX="1", PIP_FIND_LINKS=libraries)

    mended = DEMO.read_text().replace("grams >= 2000", "grams > 2000")
    assert (project / DEMO.name).read_text().replace(" // edited", "") == mended
    assert len(list(tmp_path.glob("profile/User/globalStorage/locfaults.locfaults/env/*/ready"))) == 1


def make_project(folder):
    folder.mkdir()
    shutil.copy(DEMO, folder)
    (folder / "Plain.java").write_text("class Plain {\n    //@Deprecated\n    int field;\n}\n")
    for module in ("locfaults", "pip", "venv"):
        (folder / f"{module}.py").write_text("raise SystemExit('a file of the workspace was taken for a module')\n")
    return folder


def search_path(folder, tools):
    """Python, Node and the system's programs, but not the environment of the tests, which has a `locfaults`."""
    folder.mkdir(exist_ok=True)
    (folder / "python3").symlink_to(Path(sys.executable).resolve())
    # code-server needs its own version of Node, which conda-forge installs beside it.
    (folder / "node").symlink_to(
        shutil.which("node", path=Path(tools["code-server"]).resolve().parent) or tools["node"]
    )
    return os.pathsep.join([str(folder), os.defpath])


def download_libraries(folder):
    """What the bundled wheel depends on, fetched while there is still a network."""
    with zipfile.ZipFile(VSIX) as vsix:
        (wheel,) = (Path(vsix.extract(name, folder)) for name in vsix.namelist() if name.endswith(".whl"))
    libraries = folder / "libraries"
    subprocess.run([sys.executable, "-m", "pip", "download", "--quiet", "--dest", libraries, wheel], check=True)
    # Without it, an install by name would fail here, as it should.
    (libraries / wheel.name).unlink()
    return libraries
