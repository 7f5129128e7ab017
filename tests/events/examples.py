"""Events of every type, generated from the structs."""

from hypothesis import strategies as st
from msgspec import inspect

TIMES = ["2025-06-24T00:00:00-04:00", "2025-06-24T05:00:00Z", "2025-11-02T01:00:00-05:00"]
ODD = st.sampled_from(
    [
        *(None, True, "", " ", "\0", -1, 10**30, 1e308, "NaN", "sNaN", "1e999999999", "1e-999999999", [], {}, [[]]),
        *("0001-01-01T00:00:00+23:00", "9999-12-31T23:00:00-23:00", "2100-12-31T23:00:00Z", "9999-12-31", "2025-02-30"),
    ]
)


def fields_of(kind, odd=False):
    """JSON fields of the right types, which may still break a rule. With `odd`, any of them may be anything."""
    return _struct(inspect.type_info(kind), odd)


def _struct(info, odd):
    values = {field.name: _value(field.type, odd) for field in info.fields}
    required = {field.name: values.pop(field.name) for field in info.fields if field.required}
    if info.tag:
        required["type"] = st.just(info.tag)
    return st.fixed_dictionaries(required, optional=values)


def _value(info, odd):
    usual = _usual(info, odd)
    return st.integers(0, 9).flatmap(lambda n: ODD if n == 9 else usual) if odd else usual


def _usual(info, odd):
    match info:
        case inspect.UnionType():
            return st.one_of(_usual(each, odd) for each in info.types)
        case inspect.StructType():
            return _struct(info, odd)
        case inspect.VarTupleType():
            return st.lists(_value(info.item_type, odd), min_size=info.min_length or 0, max_size=2)
        case inspect.LiteralType():
            return st.sampled_from(info.values)
        case inspect.StrType():
            return st.sampled_from(["2025-06", "2025-26", "2025-06-24", "u"])
    plain = {
        inspect.DecimalType: [0, 1, "2.50", 0.1, -3],
        inspect.IntType: [0, 1, 60],
        inspect.BoolType: [False, True],
        inspect.DateTimeType: TIMES,
        inspect.DateType: ["2025-06-24"],
        inspect.BytesType: ["AAE="],
    }
    return st.sampled_from(plain.get(type(info), [None]))
