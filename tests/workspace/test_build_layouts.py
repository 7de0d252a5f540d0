"""The source roots of Maven and Gradle projects are found with no setting."""

from pathlib import Path

import pytest

from locfaults.workspace.config import load_settings


@pytest.fixture
def roots(tmp_path, monkeypatch):
    """Those of a folder, once these files and folders are made."""
    monkeypatch.chdir(tmp_path)

    def find(folder, files, *folders):
        for each in (folder, *folders, *(Path(name).parent for name in files)):
            Path(each).mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            Path(name).write_text(text)
        return list(load_settings(folder, {}).options.source_roots)

    return find


def main(module):
    return f"{module}/src/main/java"


def test_tests_see_the_main_sources(roots):
    assert roots("src/test/java/a", {"pom.xml": "<project/>"}, "src/main/java") == ["src/main/java"]


def test_nested_maven_modules_with_the_own_one_first(roots):
    files = {
        "pom.xml": "<modules><module>a</module><!-- <module>old</module> --><module> b </module></modules>",
        "a/pom.xml": "<build><sourceDirectory>${project.basedir}/code</sourceDirectory></build>",
        "b/pom.xml": "<module>c</module><module>..</module><module>absent</module>",
        "b/c/pom.xml": "",
    }
    assert roots(main("b/c"), files, "a/code", main("old")) == [main("b/c"), "a/code"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("settings.gradle", "include 'app',\n  ':libs:core'\n// include 'old'\nincludeBuild 'old'"),
        ("settings.gradle.kts", 'include("app")\ninclude(\n  "libs:core",\n)\nrootProject.name = "old"'),
        ("settings.gradle", "include 'app', 'core'\nproject(':core').projectDir = file('libs/core')"),
    ],
)
def test_gradle_modules(roots, name, text):
    files = {name: text, "app/build.gradle": "sourceSets.main.java.srcDirs = ['extra']"}
    found = roots(main("app"), files, main("libs/core"), main("old"), "app/extra")
    assert found == [main("app"), "app/extra", main("libs/core")]


def test_an_unrelated_build_further_up_is_left_out(roots):
    files = {"pom.xml": "<module>other</module>", "sample/pom.xml": "\0\0\0\0"}
    assert roots(main("sample"), files, main("other")) == [main("sample")]


def test_the_setting_comes_first_and_a_change_of_the_build_is_seen(roots):
    files = {"pom.xml": "", "locfaults.toml": 'source-roots = ["mine"]'}
    assert roots("src/main/java", files, main("b")) == ["mine", "src/main/java"]
    assert roots("src/main/java", {"pom.xml": "<module>b</module>"}) == ["mine", "src/main/java", main("b")]
