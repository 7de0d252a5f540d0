"""The models of the JDK have its signatures, and do what its methods do."""

from collections import Counter
from pathlib import Path

import jvm_edge_values
import pytest
from jvm_edge_calls import ask_the_jvm, disagreements
from jvm_models import COLLECTION_METHODS, FILES, METHODS, class_of, declarations, package_of

from locfaults.java import jdk
from locfaults.java.semantic import typed, typer
from locfaults.java.semantic.symbols import MethodSymbol, erased_parameters
from locfaults.java.syntax import parse
from locfaults.source import Source

CALLS_PER_METHOD = 600
each_model = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)


@pytest.fixture(scope="module")
def judged(javac_and_java):
    return ask_the_jvm(METHODS, CALLS_PER_METHOD)


def test_each_model_does_what_the_jdk_does(judged):
    counts = Counter()
    assert list(disagreements(judged, counts))[:20] == []
    assert counts["library_calls"] > 5 * counts["bounded_calls"] > 0


def test_a_wrong_result_exception_effect_or_identity_is_noticed(judged):
    def complaints(signature, arguments, right, wrong):
        [(name, call)] = [
            (name, call)
            for name, calls in judged.calls.items()
            if repr(calls[0].method) == signature
            for call in calls
            if call.arguments == arguments
        ]
        calls = [call, call._replace(expected=call.expected.replace(right, wrong, 1))]
        return len(list(disagreements(judged._replace(calls={name: calls}), Counter())))

    assert complaints("Math.abs(int)", ["-7"], "Integer(7)", "Integer(-7)") == 1
    assert complaints("String.length()", ["null"], "NullPointerException", "ArithmeticException") == 1
    assert complaints("Arrays.sort(Element[])", ["new int[] {3, 1, 2}"], "1 2 3", "3 1 2") == 1
    assert complaints("String.trim()", ['new String("a")'], " #1 ", " #2=String(97) ") == 1


def test_a_method_without_arguments_to_try_is_an_error(monkeypatch):
    monkeypatch.delitem(jvm_edge_values.VALUES, "CharSequence")
    with pytest.raises(LookupError, match="add values of CharSequence"):
        ask_the_jvm(METHODS, 1)


@each_model
def test_each_method_has_a_signature_of_the_jdk(file):
    for written, instances in declarations(file):
        assert instances, f"the JDK has no such `{written.name}`"
        for model in instances:
            name = jdk.CONSTRUCTOR if model.is_constructor else model.name
            signatures = [
                MethodSymbol(model.owner, each) for each in jdk.find(package_of(file), file.stem).methods(name)
            ]
            if model.is_named_by_calls:  # Any other overrides a method that the real class only inherits.
                [real] = [each for each in signatures if erased_parameters(each) == erased_parameters(model)]
                assert _header(model) == _header(real)


def _header(method):
    """Calls are typed by the model's own header, so its generic types must be the real ones too."""
    types = [str(each) for each in (*method.variables, *method.parameter_types, method.result, *method.throws)]
    return types, method.is_static, method.is_varargs


@each_model
def test_each_body_can_be_typed(file):
    owner, unit = class_of(file), parse(Source(file.name, file.read_text(encoding="utf-8")))
    names = dict.fromkeys(each.name if each.result else jdk.CONSTRUCTOR for each in unit.classes[0].methods)
    bodies = [typer.body(each) for name in names for each in owner.declared_methods(name) if each.declaration.body]
    assert unit.notes == []
    assert [each.message for each in typed.refusals(*bodies)] == []


def test_the_manual_names_every_modelled_method():
    rows = (Path(__file__).parents[2] / "docs/library.md").read_text(encoding="utf-8").splitlines()
    names = {(each.owner.name, each.name) for each in METHODS if not each.is_constructor}
    names |= {(each.owner.name,) for each in COLLECTION_METHODS if each.is_constructor}
    assert {pair for pair in names if not any(all(f"`{name}`" in row for name in pair) for row in rows)} == set()
