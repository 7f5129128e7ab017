"""The arithmetic in a working's formula, as a spreadsheet's formula."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from decimal import Decimal, localcontext

from tallywatt.engine.money import CENT, EXACT, cents, shown

_TOKEN = re.compile(
    r"/(?:MWh|MW|kW-month|kW)\b"  # A unit, not a division.
    r"|(?P<number>\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?)"
    r"|(?P<sign>(?:max|min)\(|[-−+×÷/(),])"
    r"|(?P<word>[A-Za-z][\w'-]*)"
)
_SIGNS = {"−": "-", "×": "*", "÷": "/"}
_OPERATORS: Mapping[type[ast.operator], Callable[[Decimal, Decimal], Decimal]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def live_formula(formula: str, value: Decimal, cell_of: Callable[[Decimal, str], str | None]) -> str | None:
    """None unless the numbers and signs of `formula`, without its words, give `value`.

    `cell_of(number, the word before it)` may give the address of a cell that holds the number.
    """
    numbers: dict[str, Decimal] = {}
    checked, written, word = [], [], ""
    for token in _TOKEN.finditer(formula):
        if token["number"]:
            number = numbers[name := f"n{len(numbers)}"] = Decimal(token["number"].replace(",", ""))
            checked.append(name)
            written.append(cell_of(number, word) or f"{number:f}")
        elif sign := _SIGNS.get(token["sign"], token["sign"]):
            checked.append(sign)
            written.append(sign.upper())
        word = token["word"] or ""
    try:
        with localcontext(EXACT):
            result = _evaluated(ast.parse(" ".join(checked), mode="eval").body, numbers)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    in_dollars = value.same_quantum(CENT)
    if len(numbers) < 2 or (cents(result) if in_dollars else shown(result)) != value:
        return None
    return f"ROUND({''.join(written)},{2 if in_dollars else 6})"


def _evaluated(node: ast.expr, numbers: Mapping[str, Decimal]) -> Decimal:
    match node:
        case ast.Name(name) if name in numbers:
            return numbers[name]
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluated(operand, numbers)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_evaluated(left, numbers), _evaluated(right, numbers))
        case ast.Call(ast.Name("max" | "min" as name), arguments):
            return (max if name == "max" else min)([_evaluated(one, numbers) for one in arguments])
    raise ValueError("not arithmetic")
