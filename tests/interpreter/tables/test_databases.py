"""SQLite tables and queries."""

import sqlite3

import pytest
from support.command import forecastle, output_of, run_model
from support.sales import assert_reads_as_sales, table


@pytest.fixture
def database(tmp_path):
    with sqlite3.connect(tmp_path / "erp.sqlite") as connection:
        connection.execute('CREATE TABLE "sales history" (sku TEXT, month TEXT, sales REAL)')
        connection.executemany('INSERT INTO "sales history" VALUES (?, ?, ?)', table("long")[1:])
        connection.execute("CREATE TABLE other (x)")
    return tmp_path / "erp.sqlite"


def test_a_table_and_a_query(database):
    assert_reads_as_sales(database, None, table="sales history")
    assert_reads_as_sales(database, None, query="SELECT * FROM [sales history] WHERE month > '2'")
    assert "several tables" in forecastle("forecast", database, "--horizon", 1).stderr


@pytest.mark.parametrize(
    "query", ["DELETE FROM other", "SELECT 1; DROP TABLE other", 'SELECT "nil"']
)
def test_a_query_can_only_select_what_is_there(database, query):
    before = database.read_bytes()
    assert forecastle("forecast", database, "--horizon", 1, "--query", query).returncode == 1
    assert database.read_bytes() == before


def test_labels_and_names_stay_text(database):
    model = r"""Set S { Index: i; InitialData: data { 007, 'x\'); DROP TABLE other; --' }; }
    Parameter p { IndexDomain: i; InitialData: data { 007 : NA }; }
    write p to file "erp.sqlite" where table := "a\"; DROP TABLE other; --", i := "a\"b";"""
    output_of(run_model(database.parent, model))
    connection = sqlite3.connect(database)
    rows = connection.execute('SELECT "a""b", p FROM "a""; DROP TABLE other; --"').fetchall()
    assert rows == [("007", None), ("x'); DROP TABLE other; --", 0)]
    assert connection.execute("SELECT count(*) FROM other").fetchone() == (0,)
