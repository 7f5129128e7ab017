import ast

import pytest

from tallywatt.engine import fingerprint

COVERED = fingerprint.covered_files("tallywatt.tariff")


def digest_with(monkeypatch, tmp_path, name, old, new):
    text = COVERED[name].read_text("utf-8")
    assert old in text
    (tmp_path / "edited").write_text(text.replace(old, new, 1), "utf-8")
    monkeypatch.setattr(fingerprint, "covered_files", lambda _: COVERED | {name: tmp_path / "edited"})
    return fingerprint.fingerprint.__wrapped__("tallywatt.tariff")


def test_it_covers_what_can_change_an_amount_and_nothing_else():
    needed = {"events/facts.py", "events/catalog/offers.py", "engine/money.py", "engine/batch.py"}
    assert COVERED.keys() >= {*needed, "tariff/capacity/parameters.toml", "tariff/market/meter.py"}
    assert {name.split("/")[0] for name in COVERED} == {"events", "engine", "tariff"}
    assert "events/schema.py" not in COVERED


@pytest.mark.parametrize(
    ("name", "old", "new", "same"),
    [
        ("engine/money.py", "# Rules run", "# A new comment.\n\n# Rules run", True),
        ("engine/money.py", "Round to the cent", "Rounds to the cent", True),
        ("engine/money.py", '"0.01"', '"0.001"', False),
        ("tariff/capacity/parameters.toml", "9337", "9338", False),
    ],
)
def test_only_code_and_data_change_it(monkeypatch, tmp_path, name, old, new, same):
    before = fingerprint.fingerprint("tallywatt.tariff")
    assert (digest_with(monkeypatch, tmp_path, name, old, new) == before) is same


def lines_of_code(source):
    """By Python's own parser. A body that was only a docstring gets a `pass`, so that it still parses."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if (
            isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef | ast.AsyncFunctionDef)
            and ast.get_docstring(node) is not None
        ):
            node.body[0] = ast.Pass()
    return ast.unparse(tree)


@pytest.mark.slow
def test_nothing_but_prose_is_left_out():
    def kept_or_pass(found):
        return found[1] or (f"{found[0].split(chr(34))[0]}pass" if found[0].lstrip().startswith('"') else "")

    for name, path in COVERED.items():
        if name.endswith(".py"):
            source = path.read_text("utf-8")
            assert ast.unparse(ast.parse(fingerprint._PROSE.sub(kept_or_pass, source))) == lines_of_code(source), name
