"""Redirects a function wherever it is bound, and notices a library being imported."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Collection, Mapping
from importlib.machinery import ModuleSpec
from types import CodeType, FunctionType, ModuleType
from typing import Any, Protocol

from .originals import is_original

_HANDLER = "the handler goes here"


class Undoable(Protocol):
    def undo(self) -> None: ...


class Attribute:
    """Sets an attribute of a class or a module, unless the program has put its own there."""

    def __init__(self, owner: Any, name: str, value: Any, usual: Any = None) -> None:
        self._owner, self._name, self._value, self._usual = owner, name, value, usual
        if vars(owner).get(name) is usual:
            setattr(owner, name, value)

    def undo(self) -> None:
        if vars(self._owner).get(self._name) is not self._value:
            return
        if self._usual is None:
            delattr(self._owner, self._name)
        else:
            setattr(self._owner, self._name, self._usual)


class Patch:
    """Swaps the code inside a function object. Every name for it follows, and so do its defaults and docs."""

    def __init__(self, function: FunctionType, handler: Callable[..., Any]) -> None:
        self._function, self._code = function, function.__code__
        function.__code__ = _forwarding_code(self._code, handler)

    def undo(self) -> None:
        self._function.__code__ = self._code


def redirect(
    owner: Any, natives: Mapping[str, Any], handler: Callable[[Any, FunctionType], Callable[..., Any]]
) -> list[Patch]:
    """Send the named functions to ``handler(native, original)``. One that the program has replaced is left alone."""
    patches = []
    for name, native in natives.items():
        found: Any = getattr(owner, name, None)
        function: Any = found.fget if isinstance(found, property) else found
        function = inspect.unwrap(function)
        if isinstance(function, FunctionType) and is_original(function, name) and _can_forward(function.__code__):
            patches.append(Patch(function, handler(native, copy_of(function))))
    return patches


def copy_of(function: Any, **replaced_globals: Any) -> FunctionType:
    names = function.__globals__ | replaced_globals if replaced_globals else function.__globals__
    copy = FunctionType(function.__code__, names, function.__name__, function.__defaults__)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _can_forward(code: CodeType) -> bool:
    return not (code.co_flags & inspect.CO_VARARGS or code.co_freevars)


def _forwarding_code(original: CodeType, handler: Callable[..., Any]) -> CodeType:
    """The handler is a constant of the code, so a generator made now still runs after the patch is undone."""
    positional, _, rest = inspect.getargs(original)
    positional, named = positional[: original.co_argcount], positional[original.co_argcount :]
    others = [f"**{rest}"] if rest else []
    parameters = ", ".join([*positional, *(["*", *named] if named else []), *others])
    arguments = ", ".join([*positional, *(f"{name}={name}" for name in named), *others])
    verb = "yield from" if original.co_flags & inspect.CO_GENERATOR else "return"
    source = f"def {original.co_name}({parameters}): _handler = {_HANDLER!r}; {verb} _handler({arguments})"
    (code,) = (item for item in compile(source, original.co_filename, "exec").co_consts if isinstance(item, CodeType))
    constants = tuple(handler if item == _HANDLER else item for item in code.co_consts)
    return code.replace(co_consts=constants, co_firstlineno=original.co_firstlineno)


class ImportWatcher:
    """A finder for ``sys.meta_path`` that calls back once one of the named packages has been imported."""

    def __init__(self, names: Collection[str], imported: Callable[[ModuleType], None]) -> None:
        self._names, self._imported = names, imported

    def find_spec(self, name: str, path: Any = None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in self._names:
            return None
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in others)), None)
        loader: Any = spec and spec.loader
        if loader is None:
            return spec
        execute = loader.exec_module

        def execute_and_tell(module: ModuleType) -> None:
            vars(loader).pop("exec_module", None)
            execute(module)
            if module.__name__ == name:
                self._imported(module)

        loader.exec_module = execute_and_tell
        return spec
