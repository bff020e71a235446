"""Text, JSON, CSV, HTML, LaTeX and pictures of models and results.

Each name loads its module when first used, so that printing a result loads no more than it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from exactmoo.report.full_report import write_report
    from exactmoo.report.pictures.plot import write_plot
    from exactmoo.report.render.csv import csv_of
    from exactmoo.report.render.json import data_of
    from exactmoo.report.render.text import text_of

__all__ = ["csv_of", "data_of", "text_of", "write_plot", "write_report"]

_MODULES = {
    "csv_of": "render.csv",
    "data_of": "render.json",
    "text_of": "render.text",
    "write_plot": "pictures.plot",
    "write_report": "full_report",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
