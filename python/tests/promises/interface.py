"""Lists what a program can rely on, one fact a line. Run it to record a release in ../fixtures/interface."""

import argparse
import contextlib
import inspect
import io
import runpy
from unittest import mock

import slinego

_PROTOCOLS = ["_repr_html_", "__arrow_c_stream__", "__array__", "__enter__", "__exit__"]
_PROTOCOLS += ["__contains__", "__eq__", "__getitem__", "__iter__", "__len__"]


def python_facts():
    for name in (name for name in vars(slinego) if not name.startswith("_")):
        yield from _describe(name, getattr(slinego, name))
    yield "__version__"
    L = slinego.s_linegraph([])
    with slinego.accelerate() as switch:
        results = [slinego.Hypergraph([]), L, L.labels, L.stats, slinego.s_profile([]), slinego.report(), switch]
    for result in [*results, slinego.nearest([])]:
        for name in dir(result):
            member = getattr(type(result), name, None)
            if not name.startswith("_") or (name in _PROTOCOLS and member is not getattr(object, name, None)):
                yield from _describe(f"{type(result).__name__}.{name}", member)


def _describe(name, item):
    yield name
    if not (inspect.isfunction(item) or inspect.ismethod(item) or item in (slinego.Hypergraph, slinego.LineGraph)):
        return
    parameters = [p for p in inspect.signature(item).parameters.values() if p.name != "self"]
    yield f"{name} needs {[p.name for p in parameters if p.default is p.empty]}"
    for place, p in enumerate(parameters):
        if p.kind is not p.KEYWORD_ONLY:
            yield f"{name} takes {p.name} at {place}"
        if p.default is not p.empty:
            yield f"{name} takes {p.name}={p.default!r}"


def command_facts():
    with (
        mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit) as parse,
        contextlib.suppress(SystemExit),
        contextlib.redirect_stderr(io.StringIO()),
    ):
        runpy.run_module("slinego")
    yield from _describe_parser("$ slinego", parse.call_args.args[0])


def _describe_parser(command, parser):
    yield f"{command} needs {[action.dest for action in parser._actions if action.required]}"
    for action in parser._actions:
        for flag in action.option_strings:
            default = "" if action.nargs == 0 else f" VALUE, by default {action.default!r}"
            yield f"{command} {flag}{default}"
            yield from (f"{command} {flag} {choice}" for choice in action.choices or ())
        for name, inner in action.choices.items() if isinstance(action.choices, dict) else ():
            yield from _describe_parser(f"{command} {name}", inner)


def facts():
    return sorted({*python_facts(), *command_facts()})


if __name__ == "__main__":
    print(*facts(), sep="\n")
