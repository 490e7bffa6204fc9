"""Maps real-time tasks to unlike cores and accelerators, with guaranteed bounds.

Each command of the program is a function here, and each option a keyword argument.
"""

from . import _core
from ._answers import Answer, Result, Verdict
from ._calls import Analysis, Deployment, Objective, Policy
from ._errors import InputError, InternalError, Interrupted
from ._explain import Report, explain, report
from ._export import Export, export
from ._model import Model, check, generate, load, loads
from ._optimize import analyze, optimize
from ._search import Progress
from ._simulate import simulate
from ._sweep import grid, sweep

__version__: str = _core.version

__all__ = [
    "Analysis",
    "Answer",
    "Deployment",
    "Export",
    "InputError",
    "InternalError",
    "Interrupted",
    "Model",
    "Objective",
    "Policy",
    "Progress",
    "Report",
    "Result",
    "Verdict",
    "analyze",
    "check",
    "explain",
    "export",
    "generate",
    "grid",
    "load",
    "loads",
    "optimize",
    "report",
    "simulate",
    "sweep",
]

# Tracebacks then name them as users do.
for _error in (InputError, InternalError, Interrupted):
    _error.__module__ = __name__
