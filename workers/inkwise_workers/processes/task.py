"""A typed call, to be made in a page process."""

import pkgutil
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, Generic, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
Result = TypeVar("Result")


class Task(Generic[Result]):
    """A module-level function and its arguments. They and the result cross the pipe by pickle."""

    def __init__(
        self, function: Callable[_Arguments, Result], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> None:
        self.module, self._name = function.__module__, function.__name__
        self._args, self._kwargs = args, kwargs

    def perform(self) -> Result:
        result: Result = pkgutil.resolve_name(f"{self.module}:{self._name}")(*self._args, **self._kwargs)
        return result


class ChildModule:
    """Names the functions of a module that only page processes import, since it brings the engine with it.

    The type checker is shown the real module, and so checks each Task's arguments and result:

        if TYPE_CHECKING:
            from inkwise_app.api import probe
        else:
            probe = ChildModule("inkwise_app.api.probe")
    """

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __getattr__(self, function: str) -> Any:
        return SimpleNamespace(__module__=self.__name__, __name__=function)


def import_only(module: str) -> None:
    pkgutil.resolve_name(f"{module}:")
