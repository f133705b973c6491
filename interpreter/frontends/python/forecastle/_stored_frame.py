"""Stores a frame as plain Python values, for the pickle of a fitted table.

A frame's own pickle may not load in another version of pandas or polars. Here each column is its
distinct values, each row's position among them, and a description of its type, so that keys and
times come back with the types that they had.
"""

from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

import narwhals as nw
import numpy as np

from forecastle._columns import Frame, Series, factorize, floats, frame_of

Stored = dict[str, Any]

# The arguments of the Narwhals types that have any.
TYPE_ARGUMENTS = ("time_unit", "time_zone", "categories", "precision", "scale")


def store_frame(frame: Frame) -> Stored:
    columns = [_store_column(series) for series in frame.iter_columns()]
    return {"backend": frame.implementation.value, "columns": columns}


def restore_frame(stored: Stored) -> Any:
    """Returns a native frame of the library that the stored one came from."""
    backend = stored["backend"]
    return frame_of({one["name"]: _restore_column(one, backend) for one in stored["columns"]})


def _store_column(series: Series) -> Stored:
    if series.dtype == nw.Float64:
        return {"name": series.name, "numbers": floats(series).astype("<f8").tobytes()}
    is_known = ~series.is_null()
    if series.dtype.is_float():
        is_known &= ~series.is_nan().fill_null(False)
    distinct, known_codes = series.head(0), np.zeros(0, dtype=np.uint32)
    if is_known.any():
        distinct, known_codes = factorize(series.filter(is_known))
    codes = np.full(len(series), len(distinct), dtype="<u4")  # the code after the last is a null
    codes[is_known.to_numpy()] = known_codes
    is_pandas = series.implementation.is_pandas()
    return {
        "name": series.name,
        "type": _pandas_type(series.to_native().dtype) if is_pandas else _narwhals_type(series),
        "values": [_plain(value) for value in distinct.to_list()],
        "codes": codes.tobytes(),
    }


def _restore_column(stored: Stored, backend: Any) -> Series:
    if "numbers" in stored:
        numbers = np.frombuffer(stored["numbers"], "<f8").astype(np.float64)
        return nw.new_series(stored["name"], numbers, backend=backend)
    codes = np.frombuffer(stored["codes"], "<u4").astype(np.int64)
    values = stored["values"] + [None] * bool((codes == len(stored["values"])).any())
    if backend == "pandas":
        distinct = nw.from_native(_pandas_series(values, stored["type"]), series_only=True)
    else:
        arguments = dict(stored["type"])
        dtype = getattr(nw, arguments.pop("name"))(**arguments)
        distinct = nw.new_series(stored["name"], values, dtype, backend=backend)
    return nw.maybe_reset_index(distinct[codes])


def _plain(value: Any) -> Any:
    """Replaces a scalar of pandas or NumPy with one of the standard library."""
    if hasattr(value, "start_time"):  # a pandas Period
        value = value.start_time
    if hasattr(value, "to_pydatetime"):
        value = value.to_pydatetime()
    if isinstance(value, datetime) and (zone := _pytz_name(value.tzinfo)):
        return value.astimezone(ZoneInfo(zone))
    if hasattr(value, "to_pytimedelta"):
        return value.to_pytimedelta()
    return value.item() if isinstance(value, np.generic) else value


def _pytz_name(zone: Any) -> str | None:
    """pandas 2 uses the zones of pytz. They are stored by name, as pandas 3 may lack pytz."""
    return getattr(zone, "zone", None)


def _narwhals_type(series: Series) -> Stored:
    dtype = series.dtype
    arguments = {name: getattr(dtype, name) for name in TYPE_ARGUMENTS if hasattr(dtype, name)}
    return {"name": type(dtype).__name__, **arguments}


def _pandas_type(dtype: Any) -> Stored:
    """Narwhals has no name for some of pandas' types, such as periods, so pandas' own are used."""
    if dtype.name == "category":
        return {
            "categories": [_plain(value) for value in dtype.categories.tolist()],
            "of": _pandas_type(dtype.categories.dtype),
            "ordered": bool(dtype.ordered),
        }
    if getattr(dtype, "tz", None):
        return {"unit": dtype.unit, "zone": _pytz_name(dtype.tz) or dtype.tz}
    return {"name": f"string[{dtype.storage}]" if dtype.name == "string" else dtype.name}


def _pandas_series(values: list[Any], described: Stored) -> Any:
    import pandas as pd

    if "categories" in described:
        categories = _pandas_series(described["categories"], described["of"])
        dtype = pd.CategoricalDtype(categories, described["ordered"])
        known = _pandas_series([value for value in values if value is not None], described["of"])
        codes = [*dtype.categories.get_indexer(known), *[-1] * (len(values) - len(known))]
        return pd.Series(pd.Categorical.from_codes(codes, dtype=dtype))
    if "zone" in described:
        in_utc = pd.to_datetime(pd.Series(values, dtype=object), utc=True)
        return in_utc.dt.tz_convert(described["zone"]).dt.as_unit(described["unit"])
    try:
        return pd.Series(values, dtype=described["name"])
    except (TypeError, ValueError, NotImplementedError):  # some types cannot be made by name
        return pd.Series(values)
