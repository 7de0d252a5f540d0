"""What `BigInteger` leaves to the interpreter. Each result is small enough to compute at once, or is `None`."""

from __future__ import annotations

import math
import re
import string

from locfaults.ir.core import Spend
from locfaults.java.lower.code import natives

_MAX_BITS = 4096
_DIGITS = string.digits + string.ascii_lowercase
_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
"""With these, the test of Miller and Rabin is exact below 2 to the 64."""

natives.computes("BigInteger.gcdOf", shown="BigInteger.gcd")(math.gcd)
natives.computes("BigInteger.rootOf", shown="BigInteger.sqrt")(math.isqrt)
natives.computes("BigInteger.onesOf", shown="BigInteger.bitCount")(int.bit_count)
natives.computes("BigInteger.lengthOf", shown="BigInteger.bitLength")(int.bit_length)


@natives.computes("BigInteger.power", shown="BigInteger.pow")
def _power(base: int, exponent: int) -> int | None:
    return pow(base, exponent) if abs(base) <= 1 or base.bit_length() * exponent <= 2 * _MAX_BITS else None


@natives.computes("BigInteger.powerModulo", shown="BigInteger.modPow", is_metered=True)
def _power_modulo(spend: Spend, base: int, exponent: int, modulus: int) -> int:
    """-1 where a negative exponent needs an inverse that does not exist."""
    spend(exponent.bit_length() * (1 + modulus.bit_length() // 256) ** 2)
    return -1 if exponent < 0 and math.gcd(base, modulus) != 1 else pow(base, exponent, modulus)


@natives.computes("BigInteger.isPrime", shown="BigInteger.isProbablePrime")
def _is_prime(number: int) -> bool | None:
    if number < 2 or any(number % each == 0 for each in _WITNESSES):
        return number in _WITNESSES
    if number >> 64:
        return None
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    powers = ([pow(each, number - 1 >> halved, number) for halved in range(twos, 0, -1)] for each in _WITNESSES)
    return all(each[0] == 1 or number - 1 in each for each in powers)


@natives.computes("BigInteger.isNumeral", shown="BigInteger")
def _is_numeral(text: str, radix: int) -> bool | None:
    if not text.isascii() or len(text) * 6 > _MAX_BITS:
        return None
    return bool(re.fullmatch(f"[-+]?[{_DIGITS[:radix]}]+", text.lower()))


natives.computes("BigInteger.parse", shown="BigInteger")(int)


@natives.computes("BigInteger.text", shown="BigInteger.toString", is_metered=True)
def _text(spend: Spend, number: int, radix: int) -> str:
    spend(number.bit_length())
    rest, digits = abs(number), []
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(_DIGITS[digit])
    return "-" * (number < 0) + ("".join(reversed(digits)) or "0")
