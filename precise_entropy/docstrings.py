"""What many docstrings say, written once."""

import inspect
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from precise_entropy.errors import DivergenceError, DomainError, LimitError, MethodError

_PARAMETERS = """\
n : int
    The degree, from 0 up.
lam : Number
    The parameter λ > −1/2. Text such as "0.1" or "1/3" is exact.
l : int
    The orbital quantum number, from 0 up.
m : int
    The magnetic quantum number, from −l to l.
charge : Number
    The nuclear charge Z > 0.
frequency : Number
    The frequency ω > 0.
part : str
    "total", or its "radial" or "angular" part.
real : bool
    Whether to take the real harmonic, such as p_x or d_xy, and not the complex one.
density : bool
    Whether to take the entropy −∫ p_n² w ln(p_n² w) dx of the whole density instead.
quantity : str or Quantity
    Its name, such as "gegenbauer" or "hydrogen-position".
weight : Weight, optional
    The weight of the quantities "weight" and "weight-density".
potential : Potential, optional
    The potential of the quantities whose names start with "state".
wave : Wave, optional
    In its place, the wave function.
measure : str, optional
    The information measure, by default "shannon".
order : Number, optional
    The order q > 0 of "renyi" and "tsallis".
q : Number
    The order, above 0. At 1 it is Shannon's entropy.
base : Number, optional
    The base of the logarithm: 2 gives bits. By default it is e.
digits : int
    The significant digits to prove.
decimals : int, optional
    The digits after the point, in the place of `digits`.
method : str
    "auto" takes the quickest, and "witness" a second one. A method may also be named.
start : int
    N, the first term left out.
number_format : str
    "float64", "float32", "float16", or "printed" for correctly rounded decimals.
ulps : Number, optional
    The error allowed, in units of the last place. By default it is 4 for floats.
rtol : Number, optional
    A relative tolerance, in the place of `ulps`.
atol : Number, optional
    An absolute tolerance, which is added to the relative one.
baseline : path, optional
    A saved baseline. A row in it fails only if its error has grown.
growth : Number, optional
    The share by which an error may pass the baseline's, such as 0.1 or "10%".
strict : bool
    Whether to refuse a file with a number that is not judged.
delimiter : str, optional
    What parts the cells. By default it is found from the file.
jobs : int
    The count of processes.
scheduler : str, optional
    The address of a Dask scheduler to run on instead.
wait : float
    The seconds for which that cluster may be without a worker.
against : str, optional
    The parameter along the x axis. By default, the one with the most values.
axes : matplotlib.axes.Axes, optional
    Where to draw. By default, a new figure.
**axes
    Each parameter as a number, an iterable, or text such as "0..200:10". Also `measure`, `order`, `base`,
    `real`, `space` and `states`, as in the command `table`.
"""
_CAUSES: dict[type[Exception], str] = {
    DomainError: "If a parameter is outside its domain.",
    DivergenceError: "If the value is infinite.",
    LimitError: "If the request is past a limit on size or cost.",
    MethodError: "If the method is unknown, or does not apply.",
    OSError: "If the file cannot be opened.",
}
_USUAL_RESULT = "Enclosure\n    The value.\n"
_SECTIONS = ("Parameters", "Returns", "Raises", "See Also", "References", "Examples")
_STARS = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
_IMPORT = ">>> import precise_entropy as pe\n"

Function = TypeVar("Function", bound=Callable[..., Any])


def documented(*errors: type[Exception]) -> Callable[[Function], Function]:
    """Complete a docstring in NumPy's form.

    It gains the usual entry for each parameter that it leaves out, the usual cause of each of `errors`, and
    the import that its examples need. With no section Returns, the result is an enclosure of the value.

    As the docstring names the types, `help` shows the signature without them.
    """

    def complete(function: Function) -> Function:
        parameters = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()]
        vars(function)["__signature__"] = inspect.Signature(parameters)
        if function.__doc__:  # `python -OO` drops it.
            names = [
                _STARS.get(p.kind.name, "") + p.name for p in parameters if p.name not in ("self", "cls")
            ]
            function.__doc__ = _completed(function.__doc__, names, errors)
        return function

    return complete


def _entries(section: str) -> dict[str, str]:
    return {entry[1]: entry[0] for entry in re.finditer(r"^(\**\w+).*\n(?: +.*\n)*", section, re.MULTILINE)}


_USUAL_ENTRIES = _entries(_PARAMETERS)


def _completed(docstring: str, names: Iterable[str], errors: Iterable[type[Exception]]) -> str:
    summary, *parts = re.split(r"\n^([\w ]+)\n-+\n", inspect.cleandoc(docstring) + "\n", flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    entries = _USUAL_ENTRIES | _entries(sections.get("Parameters", ""))
    sections["Parameters"] = "".join(entries[name] for name in names)
    sections.setdefault("Returns", _USUAL_RESULT)
    causes = "".join(f"{error.__name__}\n    {_CAUSES[error]}\n" for error in errors)
    sections["Raises"] = causes + sections.get("Raises", "")
    if "pe." in sections.get("Examples", ""):
        sections["Examples"] = _IMPORT + sections["Examples"]
    titles = sorted((title for title, text in sections.items() if text), key=_SECTIONS.index)
    return summary + "".join(f"\n{title}\n{'-' * len(title)}\n{sections[title]}" for title in titles)
