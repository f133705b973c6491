"""Older and open formats, covers and charts, and workbooks that are fit to hand on."""

import subprocess
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.chart import BarChart
from support.command import forecastle, output_of, run_model
from support.sales import as_text, assert_reads_as_sales, table


def sales_book(path):
    """A cover, many long strings, dates, and formulas."""
    book = openpyxl.Workbook()
    for k in range(40):
        book.active.append([f"These notes go on and on {'é' * 300}{'Ж' * (k % 2)} {k}."])
    sheet = book.create_sheet("Data")
    day = lambda d: datetime(d.year, d.month, 1)  # noqa: E731
    for k, row in enumerate(table("long", day)):
        sheet.append([*row[:2], f"={row[2]}*1"] if k % 3 == 1 and row[2] else row)
        sheet.cell(k + 1, 2).number_format = "mmm yyyy"
    book.save(path)
    return path


def rewritten(path, change):
    with zipfile.ZipFile(path) as old:
        parts = [change(name, old.read(name).decode()) for name in old.namelist()]
    with zipfile.ZipFile(path, "w") as new:
        for name, text in parts:
            new.writestr(name, text)
    return path


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_as_libreoffice_saves_them(tmp_path, kind):
    profile = f"-env:UserInstallation=file://{tmp_path}/profile"
    command = ["soffice", profile, "--convert-to", kind, sales_book(tmp_path / "in.xlsx")]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    path = tmp_path / f"in.{kind}"
    assert_reads_as_sales(path, "from the sheet 'Data'")
    path.write_bytes(path.read_bytes()[:3000])
    assert "damaged or cut short" in forecastle("forecast", path, "--horizon", 1).stderr


SHARES = """Set Items { Index: i; }
    Parameter share { IndexDomain: i; Unit: %; }
    Parameter fraction { IndexDomain: i; }"""


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_cell_formatted_as_a_percentage_is_read_as_it_is_shown(tmp_path, kind):
    book = openpyxl.Workbook()
    book.active.append(["i", "share", "fraction"])
    cells = [("a", 0.12, "0%"), ("b", 0.07, "0.0%"), ("c", 30, '0"%"'), ("d", 50, "General")]
    for label, number, code in cells:
        book.active.append([label, number, number])
        for cell in book.active[book.active.max_row][1:]:
            cell.number_format = code
    book.save(tmp_path / "in.xlsx")
    if kind != "xlsx":
        profile = f"-env:UserInstallation=file://{tmp_path}/profile"
        command = ["soffice", profile, "--convert-to", kind, "in.xlsx"]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    model = f'{SHARES} read share, fraction from file "in.{kind}"; display share; display fraction;'
    shown = output_of(run_model(tmp_path, model))
    assert "share := data { a : 12,  b : 7,  c : 30,  d : 50 }" in shown
    assert "fraction := data { a : 0.120,  b : 0.070,  c : 30,  d : 50 }" in shown


@pytest.mark.parametrize(("code", "stored"), [("0.0%", 0.12), ("0.0", 12)])
def test_a_percentage_is_written_so_that_it_reads_back(tmp_path, code, stored):
    model = f"""{SHARES} share := data {{ a : 12 }};
        write share to file "out.xlsx" where number_format := "{code}";
        share(i) := 0; read share from file "out.xlsx"; display share;"""
    assert "share := data { a : 12 }" in output_of(run_model(tmp_path, model))
    assert openpyxl.load_workbook(tmp_path / "out.xlsx").active["B2"].value == stored


def test_text_that_is_called_xls(tmp_path):
    (tmp_path / "in.xls").write_text(as_text(table("long"), delimiter="\t"))
    assert_reads_as_sales(tmp_path / "in.xls", "with tabs")


def test_a_zero_that_stands_for_no_calculation(tmp_path):
    def with_zeros(name, text):
        return name, text.replace("<v />", "<v>0</v>").replace("<v></v>", "<v>0</v>")

    path = rewritten(sales_book(tmp_path / "in.xlsx"), with_zeros)
    assert b"</f><v>0</v>" in zipfile.ZipFile(path).read("xl/worksheets/sheet2.xml")
    assert "never calculated" in forecastle("forecast", path, "--horizon", 1).stderr


def test_other_names_for_the_parts_and_a_value_given_twice(tmp_path):
    def renamed(name, text):
        text = text.replace('t="n"><v>15</v>', 't="inlineStr"><v>15</v><is><t>15</t></is>')
        return (
            part.replace("xl/", "book/").replace("workbook.xml", "main.xml")
            for part in (name, text)
        )

    book = openpyxl.Workbook()
    for row in [["ds", "y"], [1, 14], [2, 15]]:
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    run = forecastle("forecast", rewritten(tmp_path / "in.xlsx", renamed), "--horizon", 1)
    assert "add up to 29" in run.stderr


def test_a_chart_or_a_password_is_not_overwritten(tmp_path):
    book = openpyxl.Workbook()
    book.active.add_chart(BarChart())
    book.save(tmp_path / "chart.xlsx")
    (tmp_path / "locked.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(2000))
    for name in ["chart.xlsx", "locked.xlsx"]:
        before = (tmp_path / name).read_bytes()
        assert (
            "would be lost" in run_model(tmp_path, f'Parameter p; write p to file "{name}";').stderr
        )
        assert (tmp_path / name).read_bytes() == before


def test_a_workbook_to_hand_on(tmp_path):
    model = """Set Products { Index: i; InitialData: data { 'A product with a long name' }; }
        Set Years { Index: y; Definition: { 2024 .. 2025 } }
        Parameter p { IndexDomain: (i,y); InitialData: 1234.5; }
        write p to file "out.xlsx" where sheet := "A", headings := "sets";
        write p to file "out.xlsx" where sheet := "B", number_format := "0.0%";
        write p to file "out.xlsx" where sheet := "C";"""
    output_of(run_model(tmp_path, model))
    first, second, _ = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [cell.value for cell in first[1]] == ["Products", "Years", "p"]
    assert [cell.number_format for cell in first[2]] == ["General", "General", "#,##0.00"]
    assert (first.freeze_panes, first.auto_filter.ref) == ("A2", "A1:C3")
    assert first.column_dimensions["A"].width > 26
    assert second["C2"].number_format == "0.0%"
