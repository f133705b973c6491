"""Tables that belong to someone else, in SQLite and through ODBC in PostgreSQL."""

import sqlite3
from contextlib import closing

import forecastle as fc
import pytest
from support.cancelling import cancelling
from support.command import forecastle, output_of, run_model
from support.postgresql import PASSWORD, running_server

PLAN = """Set Items {{ Index: sku; InitialData: data {{ 'Café 😀', 'b\\'); --' }}; }}
Calendar Months {{ Index: month; Unit: month; BeginDate: "2024-01"; EndDate: "2024-01"; }}
Parameter units {{ IndexDomain: (sku,month); InitialData: {units}; }}
write units to file "{source}" {mode} where table := "plan";"""
ROWS = "SELECT sku, month, units, owner FROM plan ORDER BY units"


class Sqlite:
    def __init__(self, path):
        self.source = path

    def sql(self, text):
        with closing(sqlite3.connect(self.source, isolation_level=None)) as connection:
            return ["|".join(map(str, row)) for row in connection.execute(text)]


@pytest.fixture(scope="module")
def server():
    with running_server() as running, pytest.MonkeyPatch.context() as patch:
        patch.setenv("SALES_PASSWORD", PASSWORD)
        yield running


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    own = (
        Sqlite(tmp_path / "erp.db")
        if request.param == "sqlite"
        else request.getfixturevalue("server")
    )
    own.sql("DROP TABLE IF EXISTS plan")
    own.sql("""CREATE TABLE plan (owner TEXT DEFAULT 'nobody', sku TEXT, month DATE,
        units INTEGER CHECK (units >= 0), PRIMARY KEY (sku, month))""")
    own.sql("CREATE INDEX by_owner ON plan (owner)")
    own.sql(
        "INSERT INTO plan VALUES ('buying', 'Café 😀', '2024-01-01', 9), "
        "('', 'old', '2023-01-01', 8)"
    )
    return own


def write(folder, database, units="Ord(sku)", mode=""):
    return run_model(folder, PLAN.format(source=database.source, units=units, mode=mode))


@pytest.mark.parametrize("mode", ["", "in merge mode"])
def test_a_write_keeps_all_else_that_the_table_has(tmp_path, database, mode):
    output_of(write(tmp_path, database, mode=mode))
    kept = ["old|2023-01-01|8|"] if mode else []
    assert database.sql(ROWS) == [
        "Café 😀|2024-01-01|1|buying",
        "b'); --|2024-01-01|2|nobody",
        *kept,
    ]
    database.sql("DROP INDEX by_owner")  # which fails if it has gone


@pytest.mark.parametrize("stored", ["2024-01-01 00:00:00", "2024-01-01T00:00:00", "2024-01-31"])
def test_a_month_is_the_same_key_in_the_tables_own_form(tmp_path, stored):
    own = Sqlite(tmp_path / "erp.db")
    own.sql("CREATE TABLE plan (sku TEXT, month TEXT, units REAL, owner TEXT)")
    own.sql(f"INSERT INTO plan VALUES ('Café 😀', '{stored}', 9, 'buying')")
    output_of(write(tmp_path, own))
    assert own.sql(ROWS)[0] == f"Café 😀|{stored}|1.0|buying"


def test_a_failed_write_leaves_the_table_whole(tmp_path, database):
    before = database.sql(ROWS)
    run = write(tmp_path, database, units="3 - 2 * Ord(sku)")
    assert run.returncode == 1
    assert "check constraint" in run.stderr.lower()
    assert database.sql(ROWS) == before


def test_a_write_needs_all_of_the_keys(tmp_path, database):
    database.sql("INSERT INTO plan VALUES ('', 'old', '2023-02-01', 7)")
    model = f"""Set S {{ Index: sku; InitialData: data {{ old }}; }}
        Parameter units {{ IndexDomain: sku; }}
        write units to file "{database.source}" where table := "plan";"""
    assert "several rows with the same keys" in run_model(tmp_path, model).stderr


def test_a_cancel_stops_a_query(tmp_path, database):
    endless = (
        "WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k FROM n) SELECT MAX(k) AS p FROM n"
    )
    model = fc.Model.from_text(
        f'Parameter p; read p from file "{database.source}" where query := "{endless}";'
    )
    with cancelling(model), pytest.raises(fc.Cancelled):
        model.run()


def test_the_commands_read_and_write(server):
    server.sql("""CREATE SCHEMA erp; CREATE VIEW erp.sales AS SELECT '007' AS sku,
        DATE '2024-01-01' + k AS day, (k / 4.0)::NUMERIC(9, 2) AS units
        FROM generate_series(1, 5) k""")
    flags = [
        "--table",
        "ERP.Sales",
        "--horizon",
        400,
        "--method",
        "naive",
        "--output",
        server.source,
    ]
    for _ in range(2):
        output_of(forecastle("forecast", server.source, *flags, "--output-table", "erp.next"))
    summary = "SELECT sku, MIN(day) + 1, COUNT(*), SUM(forecast) FROM erp.next GROUP BY sku"
    assert server.sql(summary) == ["007|2024-01-08|400|500"]


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM kept",
        "SELECT 1; COMMIT; DELETE FROM kept",
        "WITH gone AS (DELETE FROM kept RETURNING y) SELECT y FROM gone",
    ],
)
def test_a_query_can_only_read(server, query):
    server.sql("CREATE TABLE IF NOT EXISTS kept AS SELECT 1 AS y")
    assert forecastle("forecast", server.source, "--horizon", 1, "--query", query).returncode == 1
    assert server.sql("SELECT y FROM kept") == ["1"]


@pytest.mark.parametrize("read", [["--table", "past"], ["--query", "SELECT * FROM public.Past"]])
def test_a_forecast_does_not_replace_the_history_that_it_reads(server, read):
    server.sql("CREATE TABLE IF NOT EXISTS past AS SELECT 1 AS ds, 5 AS y")
    written = "--output", server.source, "--output-table", "past"
    run = forecastle("forecast", server.source, "--horizon", 1, *read, *written)
    assert "whose history would be lost" in run.stderr


def test_no_password_shows(tmp_path, server, monkeypatch):
    monkeypatch.setenv("WRONG", "opensesame")
    report = tmp_path / "r.html"
    for secret, cause in [("${WRONG}", "authentication"), ("opensesame", "environment variable")]:
        source = server.source.replace("${SALES_PASSWORD}", secret)
        model = f'Parameter p; display p;\nread p from file "{source}";'
        for run in (
            run_model(tmp_path, model, "--timings", "--report", report),
            forecastle("forecast", source, "--horizon", 1),
        ):
            assert cause in run.stderr
            assert "opense" not in run.stderr + report.read_text()


@pytest.mark.parametrize("switch", ["allow_reading", "allow_native_code"])
def test_the_hosts_switches(server, switch):
    model = fc.Model.from_text(
        f'Parameter p; read p from file "{server.source}";', **{switch: False}
    )
    with pytest.raises(fc.Error, match="does not allow"):
        model.run()


@pytest.mark.parametrize("stamp", ["julianday({})", "unixepoch({})", "unixepoch({}) * 1000"])
def test_sqlites_numbers_for_dates(tmp_path, stamp):
    own = Sqlite(tmp_path / "erp.db")
    own.sql("CREATE TABLE sales (date, y)")
    for month in range(1, 7):
        own.sql(f"INSERT INTO sales VALUES ({stamp.format(repr(f'2024-0{month}-01'))}, 5)")
    assert "\n2024-07-01,5," in output_of(forecastle("forecast", own.source, "--horizon", 1))


def test_keys_with_a_zero_byte_stay_apart(tmp_path):
    own = Sqlite(tmp_path / "erp.db")
    own.sql("CREATE TABLE p AS SELECT CAST(x'610062' AS TEXT) AS i, 1 AS p")
    own.sql("INSERT INTO p VALUES (CAST(x'610063' AS TEXT), 2)")
    model = """Set S { Index: i; } Parameter p { IndexDomain: i; }
        read p from file "erp.db"; display Card(S);"""
    assert output_of(run_model(tmp_path, model)) == "Card(S) := 2 ;\n"
