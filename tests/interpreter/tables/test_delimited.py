"""Text files as people save them."""

import calendar
import csv
import random
from datetime import date

import pytest
from support.command import forecastle, output_of, run_model
from support.sales import as_text, assert_reads_as_sales, table, totals

layouts = pytest.mark.parametrize("layout", ["long", "wide"])


def german(x):
    return f"{x:,.2f}".translate(str.maketrans(",.", ".,"))


def saved(folder, text, encoding="utf-8"):
    (folder / "data.csv").write_bytes(text.encode(encoding))
    return folder / "data.csv"


def forecast(folder, text, *flags):
    return forecastle("forecast", saved(folder, text), "--horizon", 1, "--method", "naive", *flags)


def last_value(folder, cells, separator=";"):
    text = f"t{separator}y\n" + "".join(f"{k}{separator}{c}\n" for k, c in enumerate(cells))
    return float(output_of(forecast(folder, text)).splitlines()[1].split(",")[1])


@layouts
@pytest.mark.parametrize(
    ("encoding", "note"),
    [
        ("utf-8", None),
        ("utf-8-sig", None),
        ("utf-16", "UTF-16LE"),
        ("utf-16-be", "UTF-16BE"),
        ("utf-32", "UTF-32LE"),
        ("cp1252", "Windows-1252"),
    ],
)
def test_encodings(tmp_path, layout, encoding, note):
    assert_reads_as_sales(saved(tmp_path, as_text(table(layout)), encoding), note)


def test_other_code_pages(tmp_path):
    names = ["Москва центральный склад", "Санкт-Петербург северный магазин", "Новосибирск"]
    path = saved(tmp_path, as_text([["id", "t", "y"]] + [[n, 1, 5] for n in names]), "cp1251")
    assert names[1] in output_of(forecastle("forecast", path, "--horizon", 1))
    path = saved(tmp_path, as_text(table("long")), "cp850")
    assert "--encoding" in forecastle("forecast", path, "--horizon", 1).stderr
    assert_reads_as_sales(path, None, encoding="cp850")


@layouts
@pytest.mark.parametrize(
    ("dialect", "note"),
    [
        ({"delimiter": ";"}, "semicolons"),
        ({"delimiter": "\t"}, "tabs"),
        ({"delimiter": "|"}, "bars"),
        ({"lineterminator": "\r\n"}, None),
        ({"lineterminator": "\r"}, None),
        ({"quoting": csv.QUOTE_ALL}, None),
    ],
)
def test_dialects(tmp_path, layout, dialect, note):
    assert_reads_as_sales(saved(tmp_path, as_text(table(layout), **dialect)), note)


@layouts
@pytest.mark.parametrize(
    ("number", "missing", "note"),
    [
        (german, "#N/A", "decimal commas"),
        (lambda x: german(x) + "\u00a0€", "null", "decimal commas"),
        (lambda x: f"{x:,.2f}".replace(",", "'"), "NaN", None),
        (lambda x: f"${x:,.2f}" if x > 0 else f"(${-x:,.2f})", "n/a", None),
        (lambda x: f"{x}" if x > 0 else f"{-x}-", "-", "'-' as a missing value"),
    ],
)
def test_numbers(tmp_path, layout, number, missing, note):
    text = as_text(table(layout, number=number, missing=missing), delimiter=";")
    assert_reads_as_sales(saved(tmp_path, "sep=;\n" + text), note)


@layouts
@pytest.mark.parametrize(
    ("day", "note"),
    [
        (lambda d: f"{d:%d/%m/%Y}", "the day first"),
        (lambda d: f"{d.month}/{d.day}/{d:%y}", "the month first"),
        (lambda d: f"{calendar.monthrange(d.year, d.month)[1]}.{d:%m.%Y}", "the day first"),
        (lambda d: f"{d:%b-%y}", "Jan-22 as 2022-01"),
        (lambda d: f"{d:%B} {d.day}, {d.year}", None),
        (lambda d: f"{d:%m.%Y}", None),
        (lambda d: f"{d:%Y%m}", "202201 as a month"),
        (lambda d: f"{d:%Y%m%d}", None),
        (lambda d: f"{d}T00:00:00.000Z", None),
        (lambda d: f"{d:%Y/%m/%d} 2:30 PM", None),
        (lambda d: (d - date(1899, 12, 30)).days, "44562 as Excel's number for 2022-01-01"),
    ],
)
def test_dates(tmp_path, layout, day, note):
    assert_reads_as_sales(saved(tmp_path, as_text(table(layout, day))), note)


def test_serial_numbers_from_1904(tmp_path):
    text = as_text(table("long", lambda d: (d - date(1904, 1, 1)).days))
    assert_reads_as_sales(saved(tmp_path, text), None, date_format="excel1904")


@pytest.mark.parametrize(
    ("labels", "following"),
    [
        (["2023Q4", "Q1 2024"], "2024-Q2"),
        (["KW 52 2020", "2020W53"], "2021-W01"),
        (["202412", "202413", "202414"], "2024-W15"),
        (["März 2024", "avril 2024", "Mei 2024"], "2024-06"),
        (["2024-03-31T01:00+01:00", "2024-03-31T03:00+02:00"], "2024-03-31 02:00"),
    ],
)
def test_other_periods(tmp_path, labels, following):
    run = forecast(tmp_path, "ds,y\n" + "".join(f"{label},1\n" for label in labels))
    assert output_of(run).splitlines()[1].startswith(following + ",")


@layouts
@pytest.mark.parametrize("padding", [0, 2])
def test_a_report_with_titles_gaps_and_totals(tmp_path, layout, padding):
    header, *rows = table(layout)
    header = [f" {heading.upper()} " for heading in header]
    titles = [["Sales, by item", *[""] * padding], ["Printed:", "2024-03-02"], []]
    end = [totals(layout), [], ["End of the report"]]
    path = saved(tmp_path, as_text([*titles, header, rows[0], ["", ""], *rows[1:], *end]))
    assert_reads_as_sales(path, "without 2 title rows above the header, without the totals on line")


def test_a_last_row_called_total_stays_unless_it_adds_up(tmp_path):
    text = "customer,2024-01,2024-02\nShell,5,6\nEsso,1,2\nTotal,{},8\n"
    assert "Total" not in output_of(forecast(tmp_path, text.format(6)))
    assert "Total" in output_of(forecast(tmp_path, text.format(6), "--totals", "keep"))
    run = forecast(tmp_path, text.format(9))
    assert "Total" in output_of(run)
    assert "--totals skip" in run.stderr


def test_the_column_decides_what_a_mark_means(tmp_path):
    assert last_value(tmp_path, ["0,5", "1.234"]) == 1234
    assert last_value(tmp_path, ["0.5", "1.234"]) == 1.234
    assert last_value(tmp_path, ["950", "1.200", "1.234"]) == 1234
    assert last_value(tmp_path, ["950", "1.200", "1.234"], ",") == 1.234
    assert last_value(tmp_path, ['"1,234"'], ",") == 1234
    assert last_value(tmp_path, ["12,34,567"]) == 1234567
    assert last_value(tmp_path, ["12,5%"]) == 0.125
    assert last_value(tmp_path, ["$ 4", "$ -"]) == 0


@pytest.mark.parametrize(
    ("text", "message", "flags", "row"),
    [
        (
            "t,y\n01/02/2024,1\n01/03/2024,2\n01/04/2024,3\n",
            "--date-format dmy",
            ["--date-format=dmy"],
            "2024-05-01,3",
        ),
        ("t;y\n1;1.234\n2;2.345\n", "--decimal comma", ["--decimal=comma"], "3,2345"),
        ("t,a,b\n1,2,3\n", "--wide", ["--wide"], "b,2,3"),
        ("t,y\n1,2\n1,3\n", "on lines 2 and 3", ["--aggregate=mean"], "2,2.5"),
        (
            "t,y\n2024-01-05,1\n2024-02-07,2\n2024-02-29,3\n",
            "--period day",
            ["--period=month"],
            "2024-03,5",
        ),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(tmp_path, text, message, flags, row):
    run = forecast(tmp_path, text)
    assert (run.returncode, run.stdout) == (1, "")
    assert message in run.stderr
    assert f"\n{row}," in output_of(forecast(tmp_path, text, *flags))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "t;y\n1;1,5\n2;2.5\n",
            ":3:3: error: '2.5' in the column 'y' has a different decimal mark",
        ),
        ("t,y\n1,$5\n2,€6\n", "a different currency"),
        ("t,y\n1,1,5\n2,2,5\n3,3,5\n", ":2:5: error: this row has 3 cells, but the header has 2"),
        ("t,y\n13/01/2024,1\n01/14/2024,2\n", "in the order of the others"),
        ("id,2024-01,2024-13,2024-03\na,1,2,3\n", ":1:12: error: '2024-13'"),
        ("id,2024-01,2024-02\na,1,1.2.3\n", ":2:5: error: '1.2.3' in the column '2024-02'"),
        ("2024-01,5\n2024-02,6\n", "a row that names the columns"),
    ],
)
def test_faults_have_their_place(tmp_path, text, message):
    assert message in forecast(tmp_path, text).stderr


def test_several_keys_and_a_date_in_parts(tmp_path):
    text = "store,sku,year,month,units\n1,007,2023,12,4\n1,007,2024,1,5\n1,7,2024,1,6\n"
    rows = [row.split(",")[:4] for row in output_of(forecast(tmp_path, text)).splitlines()]
    assert rows[1:] == [["1", "007", "2024-02", "5"], ["1", "7", "2024-02", "6"]]


def test_summed_transactions_run_to_the_end_of_the_file(tmp_path):
    text = "id,day,qty\na,2024-01-02,1\nb,2024-01-03,2\nb,2024-01-22,3\nb,2024-01-23,4\n"
    run = forecast(tmp_path, text, "--period", "week")
    assert "a,2024-W05,0," in output_of(run)
    assert "b,2024-W05,7," in run.stdout
    assert "stop at 2024-01-23" in run.stderr


def test_a_pipe(tmp_path):
    run = forecastle("forecast", "/dev/stdin", "--horizon", 1, input="t;y\n1;2,5\n")
    assert "\n2,2.5," in output_of(run)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_model_files(tmp_path, encoding):
    text = 'StringParameter s;\r\ns := "Café";\r\ndisplay s;\r\n'
    (tmp_path / "m.fc").write_bytes(text.encode(encoding))
    assert output_of(forecastle("run", tmp_path / "m.fc")) == 's := "Café" ;\n'


def test_a_failed_read_changes_nothing(tmp_path):
    saved(tmp_path, "i,p\nnew,1\nnew,2\n")
    model = """Set S { Index: i; } Parameter p { IndexDomain: i; InitialData: data { old : 7 }; }
    block read p from file "data.csv"; onerror e do display S, p; endblock;"""
    assert output_of(run_model(tmp_path, model)) == "S := data { old } ;\np := data { old : 7 } ;\n"


def test_series_of_one_row_each_go_on_by_months(tmp_path):
    (tmp_path / "new.csv").write_text("sku,ds,y\na,2024-01-31,5\nb,2024-02-29,7\n")
    lines = output_of(forecastle("forecast", tmp_path / "new.csv", "--horizon", 1)).splitlines()
    assert [line.split(",")[:3] for line in lines[1:]] == [
        ["a", "2024-02-29", "5"],
        ["b", "2024-03-31", "7"],
    ]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_long_file_is_read_like_its_first_rows(tmp_path, end):
    """Past the rows that are sampled, the reader takes plain rows in runs."""
    draw = random.Random(1)
    forms = ["{},{}", " {} , {} ", '"{}",{}', "{},{}" + end, "{},${}", "{},{}" + end + "item,sales"]
    sales = {f"{draw.choice(['k', 'é ', 'a long name of an item '])}{k}": k for k in range(9000)}
    rows = [
        draw.choices(forms, [200, 1, 1, 1, 1, 1])[0].format(item, value)
        for item, value in sales.items()
    ]
    text = end.join(["item,sales", *rows, f"Total,{sum(sales.values())}", ""])
    (tmp_path / "in.csv").write_text(text, newline="")
    model = """Set item { Index: i; } Parameter sales { IndexDomain: i; }
        read sales from file "in.csv"; write sales to file "out.csv";"""
    output_of(run_model(tmp_path, model))
    lines = (tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()
    assert lines[1:] == [f"{item},{value}" for item, value in sales.items()]

    (tmp_path / "in.csv").write_text(text.replace(rows[8000], "x,1,2"), newline="")
    line = text[: text.index(rows[8000])].count(end) + 1
    assert f"in.csv:{line}:5: error: this row has 3 cells" in run_model(tmp_path, model).stderr


def test_plain_numbers_of_every_length_are_read_exactly(tmp_path):
    draw = random.Random(1)
    texts = []
    for _ in range(3000):
        digits = "".join(draw.choices("0123456789", k=draw.randint(1, 17)))
        point = draw.randint(1, len(digits) + 1)
        texts.append(draw.choice(["", "-"]) + digits[:point] + "." * (point <= len(digits)))
        texts[-1] += digits[point:]
    rows = "".join(f"k{k},{text}\n" for k, text in enumerate(texts))
    (tmp_path / "in.csv").write_text("item,x\n" + rows)
    model = """Set item { Index: i; } Parameter x { IndexDomain: i; }
        read x from file "in.csv"; write x to file "out.csv";"""
    output_of(run_model(tmp_path, model))
    lines = (tmp_path / "out.csv").read_text().splitlines()[1:]
    assert [float(line.split(",")[1]) for line in lines] == [float(text) for text in texts]
