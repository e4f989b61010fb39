"""mpmath's quad. Arguments: WORKING_DIGITS METHOD FORMULA POINT POINT..., in postfix notation."""

import sys
import time
from collections.abc import Callable

import mpmath


def compile_postfix(text: str) -> Callable[[mpmath.mpf], mpmath.mpf]:
    """An ordinary Python function of x, whose constants are converted once."""
    names = dict(vars(mpmath), i=mpmath.j)
    stack: list[str] = []
    for word in text.split():
        if word in ("x", "pi", "i", "inf") or word.isdigit():
            stack.append(word)
        elif word[0].isdigit():
            stack.append(f"constant{len(names)}")
            names[stack[-1]] = mpmath.mpf(word)
        elif word.startswith("bessel"):
            argument = stack.pop()
            stack[-1] = f"{word}({stack[-1]}, {argument})"
        elif word in "+-*/^":
            right = stack.pop()
            stack[-1] = f"({stack[-1]} {word.replace('^', '**')} {right})"
        else:
            stack[-1] = {"negate": "(-{})", "square": "({} ** 2)"}.get(word, word + "({})").format(stack[-1])
    function: Callable[[mpmath.mpf], mpmath.mpf] = eval(f"lambda x: {stack[0]}", names)
    return function


def main() -> None:
    digits, method, formula, *limits = sys.argv[1:]
    mpmath.mp.dps = int(digits)
    f = compile_postfix(formula)
    points = [compile_postfix(limit)(0) for limit in limits]
    for _ in range(40):
        start = time.process_time()
        value = mpmath.quadosc(f, points, omega=1) if method == "quadosc" else mpmath.quad(f, points, method=method)
        print(time.process_time() - start, value.real, flush=True)


if __name__ == "__main__":
    main()
