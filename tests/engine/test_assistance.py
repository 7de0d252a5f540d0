"""Completion, descriptions and errors of JML while it is typed. `^` marks the caret."""

import random
from pathlib import Path

import pytest

from locfaults.engine.assistance.assistant import Assistant
from locfaults.java.syntax import vocabulary
from locfaults.report import glossary
from locfaults.source import Source
from locfaults.workspace.disk import DiskFiles

ASSISTANT = Assistant()
ACCOUNT = """\
class Account {
    static final int LIMIT = 9;
    private int balance;
    /*@ nullable @*/ Account next;

    /*@ requires rate >= 0;
      @ ensures \\result ==
      @     balance * rate;
      @*/
    /*@ pure @*/ int scaled(int rate) { return balance * rate; }

    void clear() { balance = 0; }
    static Account open() { return new Account(); }
}
"""
BANK = """\
import java.util.List;
import static java.lang.Math.abs;

class Bank {
    static int opened;
    private Account[] all;
    List<Account> closed;
    //@ ghost \\seq<Account> history;
    CLASS

    int other(int hidden) { int far = 0; return far; }

    CONTRACT
    int total(int[] fees, Account main) {
        int sum = 0;
        { int gone = 1; }
        //@ ghost int steps = 0;
        LOOP
        for (int k = 0; k < fees.length; k++) {
            int fee = fees[k];
            BODY
            sum += fee;
        }
        int late = sum;
        return late;
    }

    VOID
    static void reset(int level) {}

    /*@ pure @*/ boolean has(Account a) { return true; }
    /*@ pure @*/ boolean has(int id) { return true; }
}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("bank")
    (path / "Account.java").write_text(ACCOUNT)
    return path


def bank(**parts):
    text = BANK
    for place in ("CLASS", "CONTRACT", "LOOP", "BODY", "VOID"):
        text = text.replace(place, parts.get(place.lower().replace("class", "member"), ""))
    return text


def ask(question, folder, text, name="Bank.java"):
    return question(DiskFiles(), (), Source(str(folder / name), text.replace("^", "")), text.index("^"))


def offered(folder, text, name="Bank.java"):
    found = ask(ASSISTANT.complete, folder, text, name)
    return found and [each.word for each in found.items]


def errors(folder, text, name="Bank.java"):
    source = Source(str(folder / name), text)
    found = [each for step in ASSISTANT.errors(DiskFiles(), (), source) for each in step]
    places = [each.location for each in dict.fromkeys(found)]
    return [text[source.offset(at.line, at.column) : source.offset(at.end_line, at.end_column)] for at in places]


@pytest.mark.parametrize(
    ("place", "typed", "wanted", "unwanted"),
    [
        ("contract", "//@ ^", "requires ensures invariant pure public", "loop_invariant assert fees"),
        ("contract", "//@req^", "requires", "fees"),
        ("contract", "//@ public nor^", "normal_behavior", "public"),
        ("contract", "//@ requires true; ^", "ensures", "fees"),
        ("contract", "//@ requires fees != null\n//@ ens^", "ensures", "fees"),
        ("contract", "/*@ normal_behavior\n  @ requires true;\n  @ also ^\n  @*/", "exceptional_behavior", "fees"),
        ("contract", "/*@ requires true;\n * ^\n */", "ensures", "fees"),
        (
            "contract",
            "//@ requires ^",
            r"fees main all opened history has abs this \forall",
            r"\result \old sum hidden",
        ),
        ("contract", "//@ requires ^", "Account List Math", "reset ensures wait"),
        ("contract", "//@ ensures ^", r"\result \old fees", r"\count \nothing \exception"),
        ("contract", "//@ post \\^", r"\result \old \forall", "fees true"),
        ("contract", "//@ ensures \\old(^", "fees", r"\result \old"),
        ("contract", "//@ ensures \\old(opened) < ^", r"\result", ""),
        ("contract", "//@ ensures opened > 0 &&\n//@   in^", "fees", "invariant"),
        ("contract", "/*@ ensures opened > ^", r"\result fees", ""),
        ("contract", "//@ requires opened >\n//@ ensures ^", r"\result", ""),
        ("contract", "//@ requires ^\n//@ ensures true;", "fees", r"\result"),
        ("contract", "//@ ensures (long) ^", "fees", ""),
        ("contract", "//@ ensures main ins^", "instanceof", "fees"),
        ("contract", "//@ old int before = opened;\n//@ ensures ^", "before", ""),
        ("contract", "//@ old ^", "int Account", "fees"),
        ("contract", "//@ old int before = ^", "fees", r"\result"),
        ("contract", "//@ assignable opened, ^", r"all \nothing", r"has \forall"),
        ("contract", "//@ assignable all[*].^", "balance", "scaled fees"),
        ("contract", "//@ signals (^", "IllegalArgumentException", "int fees"),
        ("contract", "//@ signals (Exception e) ^", r"e fees \exception", r"\result"),
        ("contract", "//@ signals (Exception e) e.^", "getMessage", "printStackTrace"),
        ("contract", "//@ signals_only Error, ^", r"RuntimeException \nothing", "fees"),
        ("contract", "//@ requires \\inv;\n//@ ensures ^", r"\seq_concat \inv", ""),
        ("contract", "//@ requires true && ^", "", r"\seq_concat"),
        ("void", "//@ ensures ^", r"level opened \old", r"\result this all has"),
        ("member", "//@ invariant ^", "all opened", r"\old \result hidden"),
        ("member", "//@ public static invariant ^", "opened", "all this"),
        ("member", "//@ constraint ^", r"all \old", r"\result"),
        ("member", "//@ ghost ^", r"int \bigint Account", "all requires"),
        ("member", "//@ model int size;\n//@ represents size = all.^", "length", "all"),
        ("member", "/*@ model int twice(int n) {\n int m = n;\n return ^\n } @*/", "n m all", "requires"),
        ("member", "void f(/*@ ^ @*/ String s) {}", "nullable", "requires"),
        ("member", "static { int boot = 0;\n//@ assert ^\n}", "boot opened", "all"),
        ("member", "class Inner { int deep;\n//@ invariant ^\n}", "deep all", ""),
        # After a dot
        ("contract", "//@ requires main.^", "balance next scaled equals", "LIMIT open clear fees"),
        ("contract", "//@ requires has(main.next.ne^", "next", "fees"),
        ("contract", "//@ requires Account.^", "LIMIT open", "balance scaled"),
        ("contract", "//@ requires fees.^", "length", "balance"),
        ("contract", "//@ requires this.^", "all has", "fees"),
        ("contract", "//@ requires all[opened - 1].^", "balance", "length"),
        ("contract", "//@ requires closed.get(0).^", "balance", "size"),
        ("contract", "//@ requires closed.^", "size get contains", "clear"),
        ("contract", "//@ requires Integer.^", "MAX_VALUE parseInt", "intValue"),
        ("contract", "//@ requires ((Account) null).^", "balance", ""),
        ("contract", "//@ requires history.^", "size contains", "balance"),
        ("contract", "//@ ensures \\old(main).^", "balance", ""),
        ("contract", "//@ ensures \\old(main\n//@   .^", "balance", ""),
        ("contract", "//@ requires closed.stream().allMatch(c -> c.^", "balance", ""),
        ("contract", "//@ requires (Object) main instanceof Account b && b.^", "balance", ""),
        # Quantifiers
        ("contract", "//@ requires (\\forall ^", r"int Account \bigint", "fees"),
        ("contract", "//@ requires (\\forall int i; ^", "i fees", "requires"),
        ("contract", "//@ requires (\\forall int i, j; i < j; (\\exists Account c; fees[^", "i j c", ""),
        ("contract", "//@ requires (\\forall int i; true) && ^", "fees", "i"),
        ("contract", "//@ requires \\forall int i; 0 <= i; ^", "i", "ensures"),
        ("contract", "//@ requires \\forall int i; 0 <= i;\n    //@     ^", "i", "ensures"),
        ("contract", "//@ requires \\forall int i; i == i;\n//@ ^", "ensures", "i"),
        ("contract", "//@ requires (\\forall Account c; c > > && ; c.^", "balance", ""),
        ("contract", "//@ requires (\\sum int i; true; i > 0 ? ^", "i", ""),
        ("contract", "//@ requires (\\bsum int i; 0; 3; ^", "i", ""),
        ("contract", "//@ requires (\\let Account c = main; c.^ > 0);", "balance", ""),
        # In a body
        ("loop", "//@ ^", "loop_invariant decreases assert ghost", "requires invariant"),
        ("loop", "//@ maintaining ^", r"k sum steps fees \count \old", r"fee gone late \result"),
        ("loop", "//@ loop_invariant k >\n//@ decreases fees.length - ^", "k sum", ""),
        ("loop", "//@ assignable ^", r"k all \nothing", ""),
        ("body", "//@ assert ^", r"fee k sum \count", "late"),
        ("body", "//@ set steps = ^", "steps fee", ""),
        ("body", "//@ loop_invariant ^", "fee", ""),
        ("body", "int half = ;\n//@ assert ^\nsum = sum +;", "fee k", ""),
        ("body", "new Object() { void run(int inner) {\n//@ assert ^\n} };", "inner fee", ""),
    ],
)
def test_what_is_offered(folder, place, typed, wanted, unwanted):
    words = offered(folder, bank(**{place: typed}))
    assert [each for each in wanted.split() if each not in words] == []
    assert [each for each in unwanted.split() if each in words] == []


@pytest.mark.parametrize(
    "typed",
    [
        "^",
        "// requires ^",
        "// @ requires ^",
        "/** @param ^ */",
        "//@Overr^",
        "//@author me^",
        "//-ESC@ requires ^",
        'String s = "//@ requires ^";',
        'String s = """\n//@ requires ^\n""";',
        "/*@ pure @*/ ^",
        '//@ requires main.equals("a.^',
        "//@ requires true; // main.^",
        "//@ requires opened > 1.^",
        "//@ requires (\\forall int ^",
        "//@ ghost int co^",
        "//@ requires nobody.^",
        "//@ requires opened ^",
    ],
)
def test_nothing_is_offered(folder, typed):
    assert not offered(folder, bank(contract=typed))


def test_the_likeliest_words_come_first(folder):
    assert offered(folder, bank(contract="//@ ensures ^"))[:3] == ["\\result", "main", "fees"]
    assert offered(folder, bank(loop="//@ ^"))[0] == "loop_invariant"


def test_a_file_without_its_last_braces_has_names(folder):
    text = "class Bank {\n    int size;\n    int f(int n) {\n        int m = n;\n        //@ assert ^"
    assert {"size", "n"} <= set(offered(folder, text))


@pytest.mark.parametrize(
    ("place", "typed", "code", "declared"),
    [
        ("contract", "//@ requires fe^es.length > 0;", ["int[] fees"], "fees, Account main"),
        ("contract", "//@ requires fees.len^gth >", ["int length"], None),
        ("contract", "//@ requires main.^next.", ["nullable Account Account.next"], "next;"),
        ("contract", "//@ requires Account.LI^MIT", ["static final int Account.LIMIT"], "LIMIT = 9"),
        ("contract", "//@ requires Acc^ount.LIMIT", ["class Account"], "Account {"),
        ("contract", "//@ requires (\\forall Acc^ount c; true);", ["class Account"], "Account {"),
        ("contract", "//@ requires (\\forall long up; u^p > 0);", ["long up"], "up; up"),
        ("contract", "//@ requires (\\forall long up; > ; u^p", ["long up"], "up; >"),
        ("contract", "//@ requires ha^s(3);", ["pure boolean Bank.has(int id)"], "has(int"),
        ("contract", "//@ requires closed.g^et(0) != null;", ["Account List.get(int)"], None),
        ("contract", "//@ requires his^tory.size() > 0;", ["ghost \\seq Bank.history"], "history;"),
        ("contract", "//@ requires history.si^ze() > 0;", ["int size"], None),
        ("contract", "//@ ensures \\res^ult > 0;", ["int \\result"], None),
        ("contract", "//@ ensures la^te > 0;", ["int late"], "late = sum"),
        ("loop", "//@ loop_invariant ^k <", ["int k"], "k = 0"),
        (
            "contract",
            "//@ requires main.sca^led(",
            ["pure int Account.scaled(int rate)", "  requires rate >= 0;", "  ensures \\result == balance * rate;"],
            "scaled(int",
        ),
        (
            "contract",
            "//@ ensures tot^al(fees, main) > 0;",
            ["int Bank.total(int[] fees, Account main)", "  ensures total(fees, main) > 0;"],
            "total(int[]",
        ),
    ],
)
def test_a_name_is_described_and_found(folder, place, typed, code, declared):
    text = bank(**{place: typed})
    found = ask(ASSISTANT.describe, folder, text)
    assert list(found.code) == code
    assert len(found.definitions) == (declared is not None)
    for at in found.definitions:
        source = Source(at.path, ACCOUNT if at.path.endswith("Account.java") else text.replace("^", ""))
        assert source.line_text(at.line)[at.column - 1 :].startswith(declared)


def test_an_unfinished_call_has_all_its_overloads(folder):
    found = ask(ASSISTANT.describe, folder, bank(contract="//@ requires ha^s("))
    assert found.code == ("pure boolean Bank.has(Account a)", "pure boolean Bank.has(int id)")


def test_an_inherited_contract_says_where_it_is_from(folder):
    text = """class Bank extends Account {
        //@ also normal_behavior requires rate < 0;
        int scaled(int rate) { return 0; }
        //@ invariant sca^led(1) > 0;
    }"""
    lines = [each.strip() for each in ask(ASSISTANT.describe, folder, text).code]
    assert lines[1:6] == ["normal_behavior", "requires rate < 0;", "also", "// from Account", "requires rate >= 0;"]


@pytest.mark.parametrize(
    ("place", "typed", "said"),
    [
        ("contract", "//@ requ^ires true;", "A precondition"),
        ("contract", "//@ requires opened >\n//@ ensu^res true;", "A postcondition"),
        ("contract", "//@ public pu^re", "changes nothing"),
        ("contract", "//@ requires true =^=> true;", "implies"),
        ("contract", "//@ requires (\\for^all int i; true);", "for each"),
        ("member", "//@ gho^st int g;", "only JML sees"),
        ("loop", "//@ maintai^ning true;", "The same as `loop_invariant`"),
        ("loop", "//@ assign^able all;", "the loop may write"),
    ],
)
def test_a_keyword_is_explained(folder, place, typed, said):
    assert said in ask(ASSISTANT.describe, folder, bank(**{place: typed})).meaning


def test_a_name_that_spells_a_keyword_is_a_name(folder):
    found = ask(ASSISTANT.describe, folder, bank(member="int set;\n//@ invariant se^t > 0;"))
    assert (found.code, found.meaning) == (("int Bank.set",), "")


def test_the_glossary_has_only_words_of_the_parser():
    words = {each for each in glossary.MEANINGS if each[0].isalpha()}
    assert words <= {*vocabulary.KEYWORDS, *vocabulary.MODIFIERS}
    assert set(glossary.QUANTIFIERS) <= vocabulary.QUANTIFIERS


@pytest.mark.parametrize(
    ("parts", "marked"),
    [
        ({}, []),
        ({"contract": "//@ ensures reslt > 0 && main.balanse > 0;"}, ["reslt", "main.balanse"]),
        ({"contract": "//@ requires opened + 1;"}, ["opened + 1"]),
        ({"void": "//@ ensures \\result > 0;"}, ["\\result"]),
        ({"member": "//@ invariant size > 0;\n//@ ghost int g = nothing;"}, ["size", "nothing"]),
        ({"member": "interface Rate {\n//@ requires m > 0;\nint of(int n); }"}, ["m"]),
        ({"loop": "//@ loop_invariant fee > 0;", "body": "nobody();"}, ["fee"]),
        ({"contract": "//@ requires opened > );"}, [")"]),
        ({"contract": "//@ requires Jar.accepts(main);"}, []),
        ({"member": "int size = ;\n//@ invariant size > 0 && sise > 0;"}, ["sise"]),
        ({"contract": "//@ ensures late > 0;", "body": "sum +;", "void": "//@ requires sum > 0;"}, ["sum"]),
    ],
)
def test_errors_are_those_of_jml_and_none_follows_from_broken_java(folder, parts, marked):
    assert errors(folder, bank(**parts)) == marked


def test_a_specification_file_sees_its_java_file(folder):
    text = "class Account {\n    //@ ghost int uses;\n    //@ ensures CLAUSE\n    int scaled(int rate);\n}\n"
    assert {"balance", "uses", "rate", "\\result"} <= set(offered(folder, text.replace("CLAUSE", "^"), "Account.jml"))
    [place] = ask(ASSISTANT.describe, folder, text.replace("CLAUSE", "bal^ance"), "Account.jml").definitions
    assert (Path(place.path).name, place.line) == ("Account.java", 3)
    assert errors(folder, text.replace("CLAUSE", "balance > usez;"), "Account.jml") == ["usez"]


def test_any_caret_in_any_damaged_annotation_gets_an_answer(folder):
    whole = bank(
        member="//@ invariant (\\forall int i; 0 <= i < all.length; all[i].scaled(2) > 0 ? true : !has(i));",
        contract="/*@ normal_behavior {| requires \\let int n = 1; n > 0; |}\n  @ signals (Error e) e != null; @*/",
        loop='//@ maintaining closed.stream().anyMatch(c -> c.equals("x")) ==> \\old(sum) == \\count;',
    )
    chance, answered = random.Random(13), 0
    starts = [index for index in range(len(whole)) if whole.startswith(("//@", "/*@"), index)]
    for _ in range(300):
        at = chance.choice(starts) + chance.randrange(90)
        text = whole[:at] + chance.choice(["", "", *"().;\\{}[?\n"]) + whole[at + chance.choice([0, 1, 5, 40]) :]
        at = min(at + chance.randrange(12), len(text))
        ask(ASSISTANT.describe, folder, f"{text[:at]}^{text[at:]}")
        if found := ask(ASSISTANT.complete, folder, f"{text[:at]}^{text[at:]}"):
            answered += 1
            assert (found.typed.end_line, found.typed.end_column) == Source("", text).position(at)
    assert answered > 100
