"""Runs a .fc model, with frames as its input and output."""

import importlib.util
import numbers
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import Any, Self, TypedDict, Unpack

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from forecastle import _columns, _core
from forecastle._errors import Diagnostic, Error, emit, logger
from forecastle._progress import Progress
from forecastle._python_procedures import Calls, Procedure
from forecastle._report import Report, StrPath
from forecastle._times import Times


class ModelOptions(TypedDict, total=False):
    libraries: Sequence[StrPath]
    procedures: Sequence[Procedure]
    progress: bool | None
    solver: str
    allow_native_code: bool
    allow_writing: bool
    allow_reading: bool
    backend: str


def _point_to_highs() -> None:
    """Tells the engine where HiGHS is. Its own search of the PATH may miss this environment."""
    if (found := importlib.util.find_spec("highsbox")) and found.origin:
        library = Path(found.origin).parent / "highs_dist" / "lib" / "libhighs.so"
        os.environ.setdefault("FORECASTLE_HIGHS", str(library))


def _holds_numbers(series: _columns.Series) -> bool:
    """Whether a column of Python objects holds only numbers, such as a database's decimals."""
    known = series.drop_nulls().to_list() if series.dtype == nw.Object else [None]
    return all(isinstance(value, numbers.Real | Decimal) for value in known)


def _encoded(series: _columns.Series, holds_values: bool) -> _core.Column:
    if (
        series.dtype.is_float()
        or series.dtype == nw.Boolean
        or (holds_values and (series.dtype.is_numeric() or _holds_numbers(series)))
    ):
        return _columns.numbers(series)
    distinct, codes = _columns.factorize(series)
    return Times(distinct).encode(distinct, codes)


def _has_keys_as_index(value: Any) -> bool:
    """A pandas index counts as keys where it has a name, or holds more than row numbers."""
    if not hasattr(value, "reset_index"):
        return False
    return any(value.index.names) or value.index.dtype.kind not in "iu"


def _dictionary_columns(name: str, entries: dict[Any, Any], rank: int) -> list[_core.Column]:
    keys = [key if isinstance(key, tuple) else (key,) for key in entries]
    if wrong := [key for key in keys if len(key) != rank]:
        raise ValueError(f"{name!r} takes keys of {rank} labels, but one is {wrong[0]}")
    codes = np.arange(len(keys), dtype=np.uint32)
    columns = [
        _core.Column.of_labels(f"key {k + 1}", [_columns.label(key[k]) for key in keys], codes)
        for k in range(rank)
    ]
    values = list(entries.values())
    if values and all(isinstance(value, str) for value in values):
        return [*columns, _core.Column.of_labels(name, values, codes)]
    return [*columns, _core.Column.of_numbers(name, np.array(values, dtype=np.float64))]


class Model:
    """A model in the language. Set its data with model[name] = ..., run it, and read model[name].

    Such data overrides the model's own initial data, reads and top-level assignments.
    """

    def __init__(self, path: StrPath, **options: Unpack[ModelOptions]) -> None:
        self._load(None, path, **options)

    @classmethod
    def from_text(cls, text: str, folder: StrPath = "", **options: Unpack[ModelOptions]) -> Self:
        """Loads a model from its source text. Paths in the model are relative to `folder`."""
        model = cls.__new__(cls)
        model._load(text, folder, **options)
        return model

    def _load(
        self,
        text: str | None,
        place: StrPath,
        *,
        libraries: Sequence[StrPath] = (),
        solver: str = "auto",
        allow_native_code: bool = True,
        allow_writing: bool = True,
        allow_reading: bool = True,
        backend: str | None = None,
        procedures: Sequence[Procedure] = (),
        progress: bool | None = None,
    ) -> None:
        if solver != "cbc":
            _point_to_highs()
        powers = allow_native_code, allow_writing, allow_reading
        self._calls = [Calls(one) for one in procedures]
        functions = [(one.called.name, one.called.formals(), one) for one in self._calls]
        self._model = _core.Model(text, place, list(libraries), solver, *powers, functions)
        self._progress = progress
        self._lock = threading.Lock()
        self._backend = backend
        self.output = ""
        """What the latest run displayed."""
        self.diagnostics: list[Diagnostic] = []
        """The latest run's errors, warnings and notes."""

    @contextmanager
    def _use(self) -> Iterator[_core.Model]:
        if any(one.thread == threading.get_ident() for one in self._calls):
            raise RuntimeError(
                "a procedure cannot use the model that calls it; pass it an argument"
            )
        with self._lock:
            for one in self._calls:
                one.failure = None
            try:
                yield self._model
            except Error as error:
                raise error from next((one.failure for one in self._calls if one.failure), None)
            diagnostics = self._model.diagnostics()
        emit(diagnostics)

    def __setitem__(self, name: str, value: Any) -> None:
        """Takes a number, a string, a set's labels, an array over the sets, or a frame."""
        with self._use() as model:
            if isinstance(value, str):
                model.set_text(name, value)
            elif isinstance(value, numbers.Real | Decimal):
                model.set_number(name, float(value))
            else:
                self._set_several(model, name, value)

    def _set_several(self, model: _core.Model, name: str, value: Any) -> None:
        is_set, _, extents = model.shape(name)
        if not is_set and _has_keys_as_index(value):
            value = value.reset_index()
        frame = nw.from_native(value, eager_only=True, pass_through=True)
        if isinstance(frame, nw.DataFrame):
            last = frame.columns[-1:]
            model.set_table(
                name, [_encoded(one, [one.name] == last) for one in frame.iter_columns()]
            )
            self._backend = self._backend or frame.implementation.value
            return
        if isinstance(value, dict):
            model.set_table(name, _dictionary_columns(name, value, len(extents)))
            return
        if is_set:
            model.set_elements(name, [_columns.label(one) for one in value])
            return
        array = np.asarray(value, dtype=np.float64, order="C")
        if list(array.shape) != extents:
            raise ValueError(
                f"{name!r} has the shape {tuple(extents)} now, but the array has {array.shape}"
            )
        model.set_values(name, array)

    def run(self, procedure: str = "") -> None:
        """Runs the model's statements, or one procedure. Ctrl-C stops it."""
        self._run(procedure, reports=False)

    def report(self, procedure: str = "") -> Report:
        """Runs the model like `run`, and returns the report of that run."""
        return Report(self._run(procedure, reports=True))

    def _run(self, procedure: str, *, reports: bool) -> str:
        with self._use() as model, Progress("run", self._progress) as progress:
            try:
                return model.run(procedure, reports, progress.tell)
            finally:
                self.output = model.take_output()
                self.diagnostics = model.diagnostics()
                for line in model.take_log():
                    logger.info("%s", line)

    def cancel(self) -> None:
        """Makes the run in progress raise Cancelled. Call it from another thread."""
        self._model.cancel()

    def __getitem__(self, name: str) -> Any:
        """Returns a number, a string, a set's labels, or a frame.

        The name may have a suffix, as in "limit.ShadowPrice".
        """
        with self._use() as model:
            is_set, holds_text, extents = model.shape(name)
            if is_set:
                column = model.table(name, True)[0]
                return column.labels or [int(x) for x in column.take_numbers()]
            if not extents:
                return model.text(name) if holds_text else float(model.values(name)[0])
        return self.frame(name)

    def frame(self, name: str, *, with_defaults: bool = True) -> Any:
        """Returns an identifier as a frame, with a column for each index and one of values."""
        backend = self._backend or ("pandas" if importlib.util.find_spec("pandas") else "polars")
        with self._use() as model:
            *keys, values = model.table(name, with_defaults)
        result: dict[str, _columns.Series] = {}
        for key in keys:
            series = _columns.to_series(key, backend)
            heading = key.name if key.name not in result else f"{key.name}{len(result) + 1}"
            result[heading] = series.cast(nw.Int64) if series.dtype.is_float() else series
        return _columns.frame_of({**result, values.name: _columns.to_series(values, backend)})

    def array(self, name: str) -> NDArray[np.float64]:
        """Returns an identifier's values as an array, with an axis for each index."""
        with self._use() as model:
            return model.values(name).reshape(model.shape(name)[2])

    def status(self, program: str) -> str:
        """Returns the status of a program's latest solve: "Optimal", "Infeasible", ..."""
        return str(self[f"{program}.ProgramStatus"])
