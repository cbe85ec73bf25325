"""Series in DataFrames."""

from typing import cast

import numpy as np
import pandas as pd

from ._complex import Graph
from ._engine import Progress, call
from ._errors import InvalidOptionError, ReadingWarning, reworded, warn, warn_of_result
from ._inputs import table_of
from ._options import options_of
from ._results import Reported
from ._wire import Reals, Record, part


class SeriesResult(Reported):
    """`output` and `deviation` have the index and the value columns of the input."""

    def __init__(self, request: Record, answer: Record, frame: pd.DataFrame, first: int) -> None:
        self._request, self._answer = request, answer
        result = part(answer, "result", Record)
        columns = frame.columns[[at - first for at in part(answer, "columns", list[int])]]

        def shaped(key: str) -> pd.DataFrame:
            values = part(answer, key, Reals) if key in answer else np.full(len(frame) * len(columns), np.nan)
            return pd.DataFrame(values.reshape(len(frame), -1), index=frame.index, columns=columns)

        def listed(key: str) -> pd.DataFrame:
            names, rows = part(answer, key, list[list[object]])
            return pd.DataFrame(rows, columns=cast(list[str], names))

        self.output, self.deviation = shaped("output"), shaped("deviation")
        #: Each sensor's noise, bias and faults, the worst first; and each fault with its first and last time.
        self.sensors, self.episodes = listed("sensors"), listed("episodes")
        self.sensors["bias"] = pd.to_numeric(self.sensors["bias"], errors="coerce")
        self.period, self.converged = part(result, "period", int), part(result, "converged", bool)
        warn(part(answer, "notices", list[str]), ReadingWarning)
        warn_of_result(part(result, "warnings", list[str]), self.converged)

    def to_html(self) -> str:
        return part(call("series", {**self._request, "result": self._answer["result"]}), "html", str)

    def __str__(self) -> str:
        return "\n".join(reworded(text) for text in part(self._answer, "sentences", list[str]))

    def __repr__(self) -> str:
        return f"<SeriesResult of {len(self.sensors)} sensors, with {len(self.episodes)} faults>"


def denoise_series(
    series: pd.DataFrame,
    network: pd.DataFrame | Graph | None = None,
    *,
    positions: pd.DataFrame | None = None,
    progress: Progress = True,
    **options: object,
) -> SeriesResult:
    """Fills the gaps of a series, finds its faults and filters it, from its own history.

    A wide table has its times as the index, and a column for each node's label, or for each link's id in `network`.
    A long one has a row for each link or node and time, and needs `time_column`.
    """
    if not isinstance(series, pd.DataFrame):
        raise InvalidOptionError("expected a DataFrame; denoise_series_matrix takes an array")
    wide = options.get("time_column") is None
    table = table_of(series.rename_axis("time") if wide and series.index.nlevels == 1 else series)
    tables = {"series" if wide else "table" if network is None or "id_column" not in options else "links": table}
    if isinstance(network, Graph):
        network = pd.DataFrame([{**own, "source": a, "target": b} for a, b, own in network.edges(data=True)])
    tables |= {role: table_of(own) for role, own in (("complex", network), ("positions", positions)) if own is not None}
    request: Record = {"tables": tables, "options": options_of(options)}
    first = len(part(table, "names", list[str])) - series.shape[1]
    return SeriesResult(request, call("series", request, progress), series, first)
