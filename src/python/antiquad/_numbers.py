"""Numbers to and from the engine's text, exactly, and without touching mpmath's precision."""

import functools
import math
import numbers
from decimal import Decimal
from typing import Any

from mpmath import libmp, mp

Binary = tuple[str, int]  # mantissa * 2^exponent, with the mantissa in hexadecimal

_SPECIAL = {"nan": libmp.fnan, "inf": libmp.finf, "-inf": libmp.fninf}
_CONSTANTS = {"pi": mp.pi, "e": mp.e, "euler": mp.euler, "catalan": mp.catalan}
_GUARD_BITS = 64
_LONGEST_INT_TEXT = 640  # int() may refuse a longer one.


def bits_for(digits: int) -> int:
    return math.ceil(digits * math.log2(10))


def to_binary(raw: Any) -> Binary:
    """From the tuple that an mpf holds."""
    sign, mantissa, exponent, _ = raw
    if not mantissa:
        return next((name for name, special in _SPECIAL.items() if raw == special), "0"), 0
    return format(-int(mantissa) if sign else int(mantissa), "x"), int(exponent)


def from_binary(number: Binary) -> Any:
    mantissa, exponent = number
    return mp.make_mpf(_SPECIAL.get(mantissa) or libmp.from_man_exp(int(mantissa, 16), exponent))


def _literal(raw: Any) -> str:
    mantissa, exponent = to_binary(raw)
    if mantissa in _SPECIAL or mantissa == "0":
        return mantissa
    return f"{'-' if mantissa[0] == '-' else ''}0x{mantissa.lstrip('-')}p{exponent}"


def number_text(value: Any) -> str | None:
    """A formula for exactly this number; None if it is no number. mpmath's pi stands for pi itself."""
    if isinstance(value, (int, numbers.Integral)):
        return str(int(value)) if int(value).bit_length() < _GUARD_BITS else hex(int(value))
    for name, constant in _CONSTANTS.items():
        if value is constant:
            return name
    if isinstance(value, numbers.Rational):
        return f"{number_text(value.numerator)}/{number_text(value.denominator)}"
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, float):
        return value.hex()
    if hasattr(value, "_mpf_"):
        return _literal(value._mpf_)
    if isinstance(value, numbers.Real):  # NumPy's other floating types
        real: Any = value
        if not math.isfinite(real):
            return str(real)
        return "/".join(hex(int(part)) for part in real.as_integer_ratio())
    if isinstance(value, numbers.Complex):
        return f"({number_text(value.real)}) + ({number_text(value.imag)})*%i"
    return None


@functools.lru_cache(maxsize=256)
def _power_of_ten(exponent: int, bits: int, rounding: str) -> Any:
    return libmp.mpf_pow_int(libmp.ften, exponent, bits, rounding)


def from_decimal(text: str, rounding: str = libmp.round_nearest) -> Any:
    """An mpf with more bits than the text has digits for."""
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    bits = 4 * len(mantissa) + _GUARD_BITS
    scale = _power_of_ten(int(exponent or 0) - len(fraction), bits + _GUARD_BITS, rounding)
    digits = int(whole + fraction) if len(mantissa) < _LONGEST_INT_TEXT else int(Decimal(whole + fraction))
    return mp.make_mpf(libmp.mpf_mul(libmp.from_int(digits), scale, bits, rounding))


def with_conversion_error(error: Any, value: Any, text: str) -> Any:
    """`error` and what from_decimal lost in making `value` of `text`."""
    lost = libmp.mpf_shift(libmp.mpf_abs(value._mpf_), 1 - 4 * len(text.partition("e")[0]) - _GUARD_BITS)
    return mp.make_mpf(libmp.mpf_add(error._mpf_, lost, _GUARD_BITS, libmp.round_up))
