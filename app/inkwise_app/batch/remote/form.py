"""The Options as the service's form, and whether it would honour them."""

from typing import Any

from inkwise.model.errors import DependencyError, OptionError
from inkwise.ocr.word_lists import site_words
from inkwise.options import Options
from inkwise_app.batch.remote.connection import Connection, detail_of

Form = list[tuple[str, tuple[None, bytes]]]

_APART = {"words", "mets", "meta"}  # the first is sent as a list, and the others never reach a page


def form_of(options: Options) -> Form:
    """The form with every option, so that none of the server's defaults applies."""
    values = options.model_dump(mode="json", exclude=_APART, exclude_none=True)
    fields = {name: _as_text(value) for name, value in values.items()}
    if words := sorted({*options.words, *site_words()}):
        fields["words"] = "\n".join(words)
    return [(name, (None, text.encode())) for name, text in fields.items()]


def require_honoured(options: Options, connection: Connection) -> None:
    answer = connection.request("POST", "/v1/options", patience=0, files=form_of(options))
    if answer.status_code in (413, 422):
        raise OptionError(f"{connection.name} can't honour the options: {detail_of(answer)}")
    try:
        applied = dict(answer.json()) if answer.is_success else {}
    except (ValueError, TypeError):
        applied = {}
    if not applied:
        cause = (
            f"moved to {answer.headers['Location']}" if answer.has_redirect_location else detail_of(answer)
        )
        raise DependencyError(f"{connection.name} is no Inkwise service of 2.0 or later ({cause}): check it")
    for name, value in options.model_dump(mode="json", exclude=_APART).items():
        if applied.get(name) != value:
            raise OptionError(
                f"{connection.name} would apply its own {name}, {applied.get(name)}: "
                f"give --{name.replace('_', '-')} yourself, or unset INKWISE_{name.upper()} there"
            )


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(str, value)) or ","  # an empty field would count as absent
    return str(value)
