"""The plugin in a real, headless Neovim, with no network but loopback where the system allows that."""

import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest
from lsp.loopback import isolation

REPOSITORY = Path(__file__).parents[2]
PROJECTS = REPOSITORY / "tests" / "projects"
JOURNEY = Path(__file__).with_name("journey.lua")
JOURNEYS = Path(__file__).with_name("journeys")


@pytest.fixture
def neovim(require_tool, tmp_path):
    program = [*isolation(), require_tool("nvim")]
    homes = {f"XDG_{name}_HOME": str(tmp_path / "home") for name in ("CONFIG", "DATA", "STATE", "CACHE")}
    environment = os.environ | homes | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}

    def run(*arguments):
        command = [*program, "--headless", "--clean", "-n", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + done.stderr

    return run


def test_from_a_faulty_file_to_a_mended_one(neovim, tmp_path):
    # Neovim counts columns in bytes, so the emoji moves the suspect by four.
    text = (REPOSITORY / "fixtures/demo/Shipping.java").read_text(encoding="utf-8")
    file = tmp_path / "Shipping.java"
    file.write_text(text.replace("if (grams >= 2000)", "/* 📦 */ if (grams >= 2000)"), encoding="utf-8")

    output = neovim("-l", JOURNEY, REPOSITORY, "first_minutes")

    assert "journey complete" in output
    assert "/* 📦 */ if (grams > 2000)" in file.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", sorted({each.stem for each in JOURNEYS.iterdir()} - {"first_minutes"}))
def test_journey(neovim, tmp_path, name):
    shutil.copytree(PROJECTS / name, tmp_path, dirs_exist_ok=True)
    assert "journey complete" in neovim("-l", JOURNEY, REPOSITORY, name)


def test_health_says_what_is_missing(neovim, tmp_path):
    script = tmp_path / "health.lua"
    script.write_text(
        """
        vim.opt.runtimepath:prepend(arg[1])
        vim.lsp.config("locfaults", { cmd = { "no-such-locfaults", "serve" } })
        vim.cmd.checkhealth("locfaults")
        print(table.concat(vim.fn.getline(1, "$"), "\\n"))
        """
    )

    report = neovim("-l", script, REPOSITORY)

    assert "`no-such-locfaults` was not found" in report
    assert 'vim.lsp.enable("locfaults")' in report


def test_the_manuals_configuration_without_the_plugin(neovim, tmp_path):
    section = (REPOSITORY / "docs/neovim.md").read_text(encoding="utf-8").partition("## Without the plugin")[2]
    script = tmp_path / "copied.lua"
    script.write_text(
        section.split("```")[1].removeprefix("lua")
        + """
        local function marked() return #vim.diagnostic.get(0) > 0 end
        vim.cmd.edit(arg[1])
        assert(vim.wait(60000, marked))
        vim.cmd("%s/cents = 500/cents = 501")
        assert(vim.wait(60000, function() return not marked() end))
        vim.cmd.LocalizeFault()
        local function both_broken() return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 1 end
        assert(vim.wait(60000, both_broken))
        print("the edit broke both clauses")
        """
    )

    assert "broke both clauses" in neovim("-l", script, REPOSITORY / "fixtures/demo/Shipping.java")
