"""`Mistake`: what an edit of an expression undoes. `localize/weights.toml` says how common each is."""

from __future__ import annotations

from enum import Enum, auto


class Mistake(Enum):
    # Operators
    STRICTNESS = auto()
    """`<` for `<=`."""
    OPPOSITE_OPERATOR = auto()
    OTHER_OPERATOR = auto()
    FOREIGN_OPERATOR = auto()
    """One of another family, such as `|` for `+`."""
    MISSING_UPDATE = auto()
    """`=` for `+=`."""
    INCREMENT_ORDER = auto()
    EXTRA_INCREMENT = auto()
    EXTRA_NEGATION = auto()
    MISSING_NEGATION = auto()
    MISSING_OUTER_NEGATION = auto()
    """The negation of a compound expression is missing."""
    EXTRA_TEST = auto()
    EXTRA_TERM = auto()
    EXTRA_COMPUTATION = auto()
    """A computation where one of its literals alone was meant."""
    OPERAND_ORDER = auto()
    MISSING_PARENTHESES = auto()
    EXTRA_PARENTHESES = auto()
    MISPLACED_BRACKET = auto()
    """`a[i] + 1` for `a[i + 1]`, or the reverse."""
    # Constants
    TRUTH_VALUE = auto()
    OTHER_CONSTANT = auto()
    """Of the same enum, or `MIN_VALUE` for `MAX_VALUE`."""
    NEXT_NUMBER = auto()
    SIGN_OF_NUMBER = auto()
    ZERO_OR_ONE = auto()
    SMALL_NUMBER = auto()
    WANTED_NUMBER = auto()
    """The one with which the statement gives the value that the solver needs there."""
    NEARBY_NUMBER = auto()
    DECIMAL_POINT = auto()
    EXTREME_START = auto()
    """A search for a maximum or a minimum starts from a number, and not from `MIN_VALUE` or `MAX_VALUE`."""
    FIRST_CELL = auto()
    """Such a search starts from a number, and not from `a[0]`."""
    INNER_START = auto()
    """An inner loop over pairs starts from a number, and not after the counter of the outer one."""
    VARIABLE_FOR_NUMBER = auto()
    OFF_BY_ONE = auto()
    # Text
    EXPECTED_TEXT = auto()
    """The literal differs from the text that the contract or the test expects in its place."""
    LETTER_CASE = auto()
    NEARBY_TEXT = auto()
    SPACING = auto()
    MISSING_TEXT = auto()
    NULL_OR_EMPTY = auto()
    # Variables and other operands
    OTHER_VARIABLE = auto()
    OTHER_TARGET = auto()
    NULL_FOR_VARIABLE = auto()
    VALUE_FOR_VARIABLE = auto()
    OTHER_MEMBER = auto()
    OTHER_EXPRESSION = auto()
    """An expression that the method has elsewhere was meant."""
    CONTRACT_TERM = auto()
    WRONG_END = auto()
    INDEX_FOR_CELL = auto()
    WHOLE_RANGE = auto()
    """A loop runs through a whole range, where half of it was meant."""
    # Calls
    RELATED_METHOD = auto()
    MISSING_CALL = auto()
    MISSING_COPY = auto()
    EXTRA_CALL = auto()
    MISSING_ARGUMENT = auto()
    EXTRA_ARGUMENT = auto()
    # Types
    INTEGER_DIVISION = auto()
    NARROW_ARITHMETIC = auto()
    MISSING_CAST = auto()
    EXTRA_CAST = auto()
    SCOPE_OF_CAST = auto()
    NUMBER_FOR_TEXT = auto()
    DIGIT_CODE = auto()
    """`c` for `c - '0'`."""
    # Idioms
    IDENTITY = auto()
    """`==` for `equals`."""
    NEGATIVE_REMAINDER = auto()
    ROUNDING = auto()
    OVERFLOWING_IDIOM = auto()
    """A difference as a comparison, or a sum for a midpoint."""
    MISSING_ABS = auto()
    MISSING_BOUND = auto()
    """A `Math.max` or a `Math.min`."""
    # Conditions
    MISSING_CONJUNCT = auto()
    MISSING_DISJUNCT = auto()
    MISSING_CASE = auto()
    """A test that differs from one beside it by a small edit."""
    MISSING_SYMMETRY = auto()
    """A test of three variables is not repeated with each in the role of the one that stands alone."""
    CONSTANT_FOR_TEST = auto()
    # What is built from recorded values
    MISSING_OPERATION = auto()
    WRONG_TERM = auto()
    WRONG_TEST = auto()
    # What adds to another kind
    REPEATED = auto()
    """The same mistake at each of its places in the expression."""
    RUNNING_EXTREME = auto()
    """The variable whose start value is edited keeps a maximum or a minimum."""
    SAME_KIND = auto()
    """Another mistake of the same kind."""
    SECOND_MISTAKE = auto()
    NEW_TEXT = auto()
    """How long an expression is that is built, or taken from elsewhere."""


HABITS = frozenset(
    {
        Mistake.INNER_START,
        Mistake.RUNNING_EXTREME,
        Mistake.LETTER_CASE,
        Mistake.EXPECTED_TEXT,
        Mistake.INTEGER_DIVISION,
        Mistake.NARROW_ARITHMETIC,
        Mistake.DIGIT_CODE,
        Mistake.IDENTITY,
    }
)
"""Those that come from a misunderstanding. Whoever makes one tends to make it again, whatever the operands."""
