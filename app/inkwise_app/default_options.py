"""A site's default options, from INKWISE_* variables."""

import os
from typing import Any

from inkwise.model.errors import OptionError
from inkwise.options import Options

# A default must not silently undo, or contradict, what a person asks for.
_SETS_ASIDE = {"dpi": "scale", "scale": "dpi", "search": "method", "effort": "method", "prefer": "method"}


def default_options() -> dict[str, Any]:
    """The options that variables set. A site's word lists have a variable of their own."""
    variables = {name: f"INKWISE_{name.upper()}" for name in Options.model_fields if name != "words"}
    values = {name: text for name, each in variables.items() if (text := os.environ.get(each, "").strip())}
    try:
        options = Options.parse(**values)
    except OptionError as error:
        wrong = [name for name in values if f"{name}: " in str(error)] or values
        raise OptionError(f"check {', '.join(variables[name] for name in wrong)}: {error}") from None
    return options.model_dump(include=set(values))


def options_over_defaults(given: dict[str, Any]) -> Options:
    """What is given replaces its default, except that `meta` replaces only the keys that it names."""
    set_aside = {_SETS_ASIDE.get(name) for name in given}
    defaults = {name: value for name, value in default_options().items() if name not in set_aside}
    options = Options.parse(**(defaults | given))
    if "meta" not in given or "meta" not in defaults:
        return options
    own_keys = {key for key, _ in options.metadata}
    kept = [entry for entry in defaults["meta"] if entry.partition("=")[0].lower() not in own_keys]
    return Options.parse(**(defaults | given | {"meta": (*kept, *options.meta)}))
