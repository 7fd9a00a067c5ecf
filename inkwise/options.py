"""The Options: the one source of the library's arguments, the flags and the form fields."""

import re
from typing import Annotated, Any, Literal, Self, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from inkwise.model.errors import OptionError

Effort = Literal["fast", "standard", "best"]
TextFormat = Literal["txt", "md", "hocr", "alto"]


_SPELLINGS = {"tif": "tiff", "gray": "grey", "color": "colour", "text": "txt", "markdown": "md"}


def usual_spelling(choice: Any) -> Any:
    """Normalizes one of an option's choices as people type it: `PDF`, ` tif`, `gray`."""
    if not isinstance(choice, str):
        return choice
    choice = choice.strip().lower()
    return _SPELLINGS.get(choice, choice)


def any_weights(plan: str) -> str:
    """Without the version of `learned`'s weights. It then means the newest when the page is made."""
    return re.sub(r"(?<=learned:)v=\d+,", "", plan)


def _split_commas(value: Any) -> Any:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


def _digits_as_number(value: Any) -> Any:
    return int(value) if value in ("1", "2", "3") else usual_spelling(value)


def _as_entries(value: Any) -> Any:
    if isinstance(value, dict):
        return [f"{key}={each}" for key, each in value.items()]
    return [line for line in value.splitlines() if line.strip()] if isinstance(value, str) else value


def _is_an_entry(entry: str) -> str:
    key, _, value = (part.strip() for part in entry.partition("="))
    if not (value and re.fullmatch(r"[A-Za-z][\w.-]{0,63}", key)):
        raise ValueError(f"{entry[:40]!r} is not KEY=VALUE, such as title=Minutes")
    return f"{key}={value}"


MetaEntry = Annotated[str, Field(max_length=2000), AfterValidator(_is_an_entry)]
AsTyped = BeforeValidator(usual_spelling)
Commas = BeforeValidator(_split_commas)
_LANGUAGE = r"(script/)?[A-Za-z0-9_][A-Za-z0-9_-]{0,63}"


class Options(BaseModel, frozen=True, extra="forbid", allow_inf_nan=False):
    lang: str = Field(
        default="eng",
        pattern=rf"^{_LANGUAGE}(\+{_LANGUAGE}){{0,7}}$",
        description="Tesseract's language codes, joined by +; or auto, to choose for each page.",
    )
    usual_lang: str | None = Field(
        default=None,
        pattern=rf"^{_LANGUAGE}$",
        description="With lang auto: the language of any page that doesn't plainly show another. "
        "By default it is that of the document's other pages.",
    )
    effort: Effort = Field(default="standard", description="How hard the default search tries.")
    search: Literal["auto", "paper", "paper-page"] = Field(
        default="auto", description="The default search, or Rangoni's on sample lines or on whole pages."
    )
    method: str | None = Field(
        default=None, description="A method, recipe or plan to apply with no search: sauvola:w=40,k=0.3."
    )
    prefer: str | None = Field(
        default=None, description="A recipe that the default search keeps unless it reads badly."
    )
    scale: Annotated[Literal["auto", 1, 2, 3], BeforeValidator(_digits_as_number)] = Field(
        default="auto", description="Enlargement; auto enlarges only type too small to survive in one bit."
    )
    dpi: int | None = Field(
        default=None, ge=50, le=2400, description="Deliver at this resolution, in place of a scale."
    )
    input_dpi: float | None = Field(
        default=None, ge=10, le=9600, description="The scan's true resolution, whatever its file says."
    )
    rotate: bool = Field(default=False, description="Turn a sideways or upside-down page upright.")
    deskew: bool = Field(default=False, description="Straighten the lines of text.")
    crop: Literal["none", "page", "content"] = Field(
        default="none", description="Cut to the sheet, in true perspective; or to its content, with a margin."
    )
    split: Literal["no", "auto", "always"] = Field(
        default="no", description="Deliver a spread as two pages: where a gutter is found, or every scan."
    )
    page_order: Literal["ltr", "rtl"] = Field(
        default="ltr", description="Which page of a spread comes first: the left one, or the right."
    )
    dewarp: bool = Field(default=False, description="Straighten the curved lines of a curled or folded page.")
    tone: Literal["bilevel", "grey", "colour"] = Field(
        default="bilevel", description="The delivered image: one bit, or cleaned and evenly lit."
    )
    drop_colour: bool = Field(default=False, description="Remove coloured ink, such as stamps and forms.")
    words: tuple[str, ...] = Field(default=(), description="Words that count as correct, such as names.")
    ocr: Literal["auto", "tesseract"] = Field(
        default="auto",
        description="Who reads. auto: Tesseract, and PP-OCR to find the lines and read the doubtful words.",
    )
    reader: Literal["tesserocr", "pytesseract"] = Field(
        default="tesserocr", description="Tesseract in this process, or the installed tesseract program."
    )

    lines: int = Field(default=10, ge=1, le=200, description="Sample lines of the paper's search.")
    grid_w: Annotated[tuple[Annotated[int, Field(ge=3, le=1001)], ...], Commas] = Field(
        default=(10, 20, 30, 40, 50, 60, 70, 80, 90),
        min_length=1,
        max_length=30,
        description="Sauvola windows of the paper's search.",
    )
    grid_k: Annotated[tuple[Annotated[float, Field(ge=0, le=1)], ...], Commas] = Field(
        default=(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
        min_length=1,
        max_length=30,
        description="Sauvola biases of the paper's search.",
    )
    edit_distance: int = Field(
        default=0, ge=0, le=2, description="Errors that the paper's score forgives in a long word."
    )

    format: Literal["tiff", "png", "pdf"] = Field(default="tiff", description="The delivered image's format.")
    text: Annotated[tuple[Annotated[TextFormat, AsTyped], ...], Commas] = Field(
        default=(), description="Text files to deliver."
    )
    multipage: bool = Field(default=False, description="Deliver one TIFF per document.")
    pdf_image: Literal["bilevel", "original", "auto", "mixed"] = Field(
        default="bilevel",
        description="What a PDF shows: the result; the scan; the scan on picture pages; or one-bit text "
        "with pictures and stamps in colour.",
    )
    quality: int | None = Field(
        default=None, ge=1, le=100, description="JPEG quality of the grey and colour images in a PDF."
    )
    pdf_pages: Literal["auto", "keep", "redo"] = Field(
        default="auto",
        description="A PDF's typeset pages pass through: if they hide no text and stay PDF/A; always; never.",
    )
    coordinates: Literal["result", "master"] = Field(
        default="result", description="The image that hOCR's and ALTO's boxes fit."
    )
    allow_incomplete: bool = Field(
        default=False, description="Assemble a document even if some of its pages failed."
    )
    blank: Literal["keep", "drop"] = Field(default="keep", description="Whether documents hold blank pages.")
    separate: Literal["none", "blank", "barcode"] = Field(
        default="none",
        description="Start a new document at each blank sheet, or at each sheet with a barcode.",
    )
    mets: bool = Field(default=False, description="Describe each document and its files in NAME.mets.xml.")
    meta: Annotated[tuple[MetaEntry, ...], BeforeValidator(_as_entries)] = Field(
        default=(), max_length=50, description="A document's title, author, shelfmark and so on."
    )

    @property
    def metadata(self) -> list[tuple[str, str]]:
        return [(key.lower(), value) for key, _, value in (entry.partition("=") for entry in self.meta)]

    @property
    def title(self) -> str | None:
        return next((value for key, value in self.metadata if key == "title"), None)

    def in_language(self, chosen: str | None) -> Self:
        """These options, with `lang=auto` replaced by the language that was chosen."""
        return self.model_copy(update={"lang": chosen}) if chosen and self.lang == "auto" else self

    def usually_in(self, lang: str | None) -> Self:
        """These options, with the language of the document's other pages as `usual_lang`."""
        is_evidence = lang and lang != "auto" and self.lang == "auto"
        return self.model_copy(update={"usual_lang": lang}) if is_evidence else self

    @property
    def needs_text(self) -> bool:
        return bool(self.text) or self.format == "pdf"

    @classmethod
    def parse(cls, **values: Any) -> Self:
        """Like the constructor, but a mistake is a one-line OptionError."""
        try:
            return cls(**values)
        except ValidationError as error:
            raise OptionError("; ".join(map(_describe, error.errors()))) from None

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, values: Any) -> Any:
        """Strips stray spaces, normalizes the spelling of choices, and lets commas join languages."""
        if not isinstance(values, dict):
            return values
        typed = {name: text.strip() for name, text in values.items() if isinstance(text, str)}
        for name in typed.keys() & cls.model_fields.keys():
            if get_origin(cls.model_fields[name].annotation) is Literal:
                typed[name] = usual_spelling(typed[name])
        if lang := typed.get("lang"):
            typed["lang"] = "auto" if lang.lower() == "auto" else re.sub(r"[\s,+]+", "+", lang)
        return values | typed

    @field_validator("lang")
    @classmethod
    def _auto_stands_alone(cls, lang: str) -> str:
        if lang != "auto" and "auto" in lang.split("+"):
            raise ValueError("auto can't be joined with a language: give one or the other")
        return lang

    @field_validator("method", "prefer")
    @classmethod
    def _is_a_plan(cls, text: str | None) -> str | None:
        if text is None:
            return None
        from inkwise.render.syntax import parse_plan  # the methods bring OpenCV with them

        plan = str(parse_plan(text))
        return plan if re.search(r"[:,]\s*v\s*=", text) else any_weights(plan)

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if self.dpi is not None and self.scale != "auto":
            raise ValueError("dpi and scale both set the size: give only one")
        return self


def _describe(error: Any) -> str:
    message = error["msg"].removeprefix("Value error, ")
    if error["type"] == "extra_forbidden":
        message = "no such option"
    elif error["type"] == "string_pattern_mismatch" and error["loc"] == ("lang",):
        message = f"{error['input'][:40]!r} is not up to eight language codes, such as eng+deu"
    return f"{error['loc'][0]}: {message}" if error["loc"] else str(message)
