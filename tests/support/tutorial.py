"""Typing the tables of docs/tutorial.md into workbooks, as its reader does."""

import re

import openpyxl

from tests.support.docs import ROOT

TEXT = (ROOT / "docs" / "tutorial.md").read_text("utf-8")


def _typed_after(words):
    headings, _, values = re.search(r"(^\|.*\n)+", TEXT[TEXT.index(words) :], re.MULTILINE)[0].splitlines()
    cells = [[cell.strip() for cell in line.strip("|").split("|")] for line in (headings, values)]
    return {heading: int(value) if value.isdigit() else value for heading, value in zip(*cells, strict=True)}


def type_into(sheet, values):
    headings = [cell.value for cell in sheet[1]]
    for row in range(2, max(sheet.max_row, 2) + 1):
        for heading, value in values.items():
            sheet.cell(row, headings.index(heading) + 1, value)


def fill_in_commitments(path):
    book = openpyxl.load_workbook(path)
    type_into(book.active, _typed_after("Open `commitments.xlsx`"))
    book.save(path)


def fill_in_needed(path):
    book = openpyxl.load_workbook(path)
    for sheet in book.worksheets[1:]:
        type_into(sheet, _typed_after(f"In the sheet `{sheet.title}`"))
    book.save(path)


def write_paid(path):
    book, typed = openpyxl.Workbook(), _typed_after("as `paid.xlsx`")
    book.active.append(list(typed))
    book.active.append(list(typed.values()))
    book.save(path)
