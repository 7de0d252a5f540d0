"""What JML's words mean, by where they stand. Each table is in the order in which its words are offered."""

from __future__ import annotations

from locfaults.java.syntax.vocabulary import FREE, KEYWORDS

CONTRACT = {
    "requires": "A precondition: what the caller must make true before the call. Other inputs are not checked.",
    "ensures": "A postcondition: what the method must make true when it returns normally.",
    "assignable": "Lists the fields and array cells that the method may write. All others must stay as they are.",
    "signals": "`signals (E e) p` says that `p` is true whenever the method throws an `E`.",
    "signals_only": "Lists the exceptions that the method may throw.",
    "also": "Starts another case of the contract. The method must meet each case whose precondition is true.",
    "normal_behavior": "Starts a case in which the method must not throw.",
    "exceptional_behavior": "Starts a case in which the method must throw.",
    "behavior": "Starts a case in which the method may return or throw.",
    "old": "`old int n = e` names the value that `e` has on entry, for the clauses after it.",
    "forall": "`forall int n` declares a variable. The case must be met for each of its values.",
    "diverges": "`diverges true` allows the method to run for ever.",
}
CLASS = {
    "invariant": "What is true of each object after its constructor, and before and after each method but a `helper`.",
    "constraint": "How each method may change an object. It relates the state after a call to the `\\old` one.",
    "initially": "What each constructor must make true.",
    "represents": "`represents m = e` says that the model field `m` has the value of `e`.",
    "axiom": "A fact that is assumed, and never checked.",
    "in": "Puts the field before it into a data group. A method that may write the group may write the field.",
    "maps": "`maps a[*] \\into g` puts what a field refers to into the data group `g`.",
}
LOOP = {
    "loop_invariant": "What is true each time the loop's condition is about to be tested, the first and the last too.",
    "decreases": "An integer that each iteration makes smaller and that is not negative, so that the loop ends.",
    "loop_writes": "Lists all that the loop may write, local variables included.",
}
LOOP_FRAME = "Lists the fields and array cells that the loop may write. It may write any local variable."
"""`assignable`, on a loop."""
STATEMENTS = {
    "assert": "What must be true whenever a run gets here.",
    "assume": "What is taken to be true here. Runs in which it is false are not checked.",
    "set": "Assigns to a ghost variable.",
    "unreachable": "No run may get here.",
    "check": "Like `assert`: what must be true whenever a run gets here.",
}
MODIFIERS = {
    "pure": "The method changes nothing that existed before the call, so a clause may call it.",
    "spec_public": "Lets public contracts name this member, whatever its visibility in Java.",
    "nullable": "This may be null. Without it, a reference must not be.",
    "non_null": "This must not be null, which is the default.",
    "ghost": "Declares a variable that only JML sees. It is assigned by `set`.",
    "model": "Declares a field or a method that only JML sees. Such a field gets its value from `represents`.",
    "helper": "The method neither assumes the invariants of its class nor has to restore them.",
    "instance": "In an interface, makes a ghost or model field belong to each object, where it would be static.",
    "spec_protected": "Lets protected contracts name this member, whatever its visibility in Java.",
    "nullable_by_default": "In here, a reference may be null unless it is `non_null`.",
    "non_null_by_default": "In here, a reference must not be null unless it is `nullable`.",
    "spec_pure": "A stricter `pure`: the result is no new object, so equal calls give the same one.",
    "strictly_pure": "A stricter `pure`: the method creates no object either.",
    "no_state": "A stricter `pure`: the result depends on the arguments alone.",
    "code_java_math": "Integer arithmetic in this code wraps around, as on the JVM.",
    "code_safe_math": "Integer overflow in this code is a failure.",
    "code_bigint_math": "This code computes with unbounded integers. A value must fit where it is stored or returned.",
    "spec_java_math": "Integer arithmetic in these clauses wraps around, as on the JVM.",
    "spec_safe_math": "Integer overflow in these clauses is a failure.",
    "spec_bigint_math": "These clauses compute with unbounded integers, which is the default.",
    "skipesc": "The method is not checked.",
}
VALUES = {
    "\\result": "The value that the method returns.",
    "\\count": "How many iterations the loop has finished.",
    "\\exception": "The exception that the method throws.",
}
FRAMES = {
    "\\nothing": "No location at all.",
    "\\everything": "Every location.",
}
QUANTIFIERS = {
    "\\forall": "`(\\forall int i; range; p)` is true if `p` is for each `i` in the range.",
    "\\exists": "`(\\exists int i; range; p)` is true if `p` is for some `i` in the range.",
    "\\sum": "`(\\sum int i; range; e)` adds `e` up over the range. It is 0 if that is empty.",
    "\\product": "`(\\product int i; range; e)` multiplies `e` over the range. It is 1 if that is empty.",
    "\\num_of": "`(\\num_of int i; range; p)` counts the values in the range for which `p` is true.",
    "\\max": "`(\\max int i; range; e)` is the largest `e` over the range.",
    "\\min": "`(\\min int i; range; e)` is the smallest `e` over the range.",
    "\\choose": "`(\\choose int i; range; p)` is any value in the range for which `p` is true.",
    "\\let": "`(\\let int n = e; body)` is the body, in which `n` names the value of `e`.",
}
TWO_STATES = {
    "\\old": "`\\old(e)` is the value that `e` had when the method was called.",
    "\\fresh": "`\\fresh(o)` is true if the object was created during the call.",
    "\\not_modified": "`\\not_modified(x)` is true if `x` has the value that it had when the method was called.",
    "\\not_assigned": "`\\not_assigned(x)` is true if the method has not written `x`.",
}
FUNCTIONS = {
    "\\nonnullelements": "`\\nonnullelements(a)` is true if neither the array nor any of its cells is null.",
    "\\invariant_for": "`\\invariant_for(o)` is true if the object meets the invariants of its class.",
    "\\typeof": "`\\typeof(o)` is the class that the object has at run time.",
    "\\type": "`\\type(T)` is the type `T` as a value, to compare with a `\\typeof`.",
    "\\elemtype": "`\\elemtype(t)` is the type of the cells of the array type `t`.",
    "\\java_math": "`\\java_math(e)` computes `e` with integers that wrap around, as on the JVM.",
    "\\safe_math": "`\\safe_math(e)` computes `e` with overflow as a failure.",
    "\\bigint_math": "`\\bigint_math(e)` computes `e` with unbounded integers.",
}
TYPES = {
    "\\bigint": "The integers without bounds, which never overflow.",
    "\\seq": "A sequence of integers or objects. It is a value, and so never changes.",
    "\\set": "A set of integers or objects. It is a value, and so never changes.",
    "\\map": "A map from keys to values. It is a value, and so never changes.",
    "\\locset": "A set of locations: fields and array cells.",
    "\\TYPE": "The type of `\\typeof(o)` and `\\type(T)`.",
}
KEY_VALUES = {
    "\\inv": "The invariants of the object hold.",
    "\\empty": "The set without locations.",
    "\\seq_empty": "The sequence without elements.",
    "\\map_empty": "The map without keys.",
}
KEY_FUNCTIONS = {
    "\\seq_singleton": "`\\seq_singleton(x)` is the sequence of `x` alone.",
    "\\seq_concat": "`\\seq_concat(s, t)` is the elements of `s`, and then those of `t`.",
    "\\seq_sub": "`\\seq_sub(s, i, j)` is the elements of `s` from `i` to just before `j`.",
    "\\seq_reverse": "`\\seq_reverse(s)` is the elements of `s`, the last first.",
    "\\array2seq": "`\\array2seq(a)` is the sequence of the array's cells.",
    "\\map_get": "`\\map_get(m, k)` is the value that the map has for the key.",
    "\\map_update": "`\\map_update(m, k, v)` is the map with the value `v` for the key `k`.",
    "\\in_domain": "`\\in_domain(m, k)` is true if the map has the key.",
    "\\singleton": "`\\singleton(o.f)` is the set of that one location.",
    "\\all_fields": "`\\all_fields(o)` is the set of the object's fields, or of the array's cells.",
    "\\set_union": "`\\set_union(a, b)` is the locations that either set has.",
    "\\set_minus": "`\\set_minus(a, b)` is the locations of `a` that `b` lacks.",
    "\\intersect": "`\\intersect(a, b)` is the locations that both sets have.",
    "\\subset": "`\\subset(a, b)` is true if `b` has every location of `a`.",
    "\\disjoint": "`\\disjoint(a, b)` is true if the sets share no location.",
    "\\new_elems_fresh": "`\\new_elems_fresh(s)` is true if all that the set has gained belongs to new objects.",
    "\\reach": "`\\reach(a.next, x, y)` is true if the field `next` leads from `x` to `y` in any number of steps.",
}
"""These two tables are offered only in a class that is written for KeY."""
_NOT_OFFERED = {
    "==>": "`a ==> b` says that `a` implies `b`. If `a` is false it is true, and `b` is not evaluated.",
    "<==": "`a <== b` says that `a` follows from `b`.",
    "<==>": "`a <==> b` says that both are true or both are false.",
    "<=!=>": "`a <=!=> b` says that exactly one of them is true.",
    "<:": "`s <: t` says that the type `s` is a subtype of `t`.",
    "accessible": "Lists the locations that the method may read.",
    "measured_by": "An integer that each recursive call makes smaller, so that the recursion ends.",
    "refines": "Names a `.jml` file whose JML counts beside that of this file.",
    "implies_that": "Starts cases that only restate the contract.",
    "for_example": "Starts examples of the contract.",
    "\\pre": "`\\pre(e)` is the value that `e` had when the method was called.",
    "\\index": VALUES["\\count"],
    "\\into": CLASS["maps"],
    "\\erasure": "`\\erasure(t)` is the type `t` without its type arguments.",
    "\\strictly_nothing": "No location at all, and no object is created.",
    "\\not_specified": "The clause demands nothing.",
    "\\real": "The real numbers.",
    "\\bsum": "`(\\bsum int i; a; b; e)` adds `e` up for `i` from `a` to just before `b`.",
    "\\bprod": "`(\\bprod int i; a; b; e)` multiplies `e` for `i` from `a` to just before `b`.",
}

MEANINGS = {
    **CONTRACT,
    **CLASS,
    **LOOP,
    **STATEMENTS,
    **MODIFIERS,
    **VALUES,
    **FRAMES,
    **QUANTIFIERS,
    **TWO_STATES,
    **FUNCTIONS,
    **TYPES,
    **KEY_VALUES,
    **KEY_FUNCTIONS,
    **_NOT_OFFERED,
}


def keyword_meaning(word: str) -> str | None:
    """The word may be in any of its spellings, such as `modifies` for `assignable`."""
    usual = KEYWORDS.get(word, word).replace("behaviour", "behavior")
    if usual == word or usual not in MEANINGS:
        return MEANINGS.get(word)
    if word in FREE:
        return f"Like `{usual}`, but it is only assumed, and nobody has to meet it."
    return f"The same as `{usual}`. {MEANINGS[usual]}"
