"""Open PDFs. The last few stay parsed, so that a page costs the same in a long file as in a short one."""

import atexit
import io
import threading
from collections.abc import Hashable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from typing import Any, BinaryIO

import pikepdf
import pypdfium2 as pdfium
from pypdfium2 import raw

from inkwise.decode.damage import cut_short, damaged
from inkwise.decode.raster import tail
from inkwise.decode.signatures import file_identity
from inkwise.model.errors import InputError

_END_MARK_REACH = 1 << 16
_REMEMBERED_FILES = 4
_MOST_HELD_BYTES = 16 << 20  # PDFium keeps every stream that it has read until the document is closed


class _View(io.RawIOBase):
    """A stream over the document's current file object, so that no file stays open between pages."""

    def __init__(self, document: "Document") -> None:
        self._document, self._position = document, 0
        self.bytes_read = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._document.size)[whence]
        return self._position

    def readinto(self, buffer: Any) -> int:
        file: Any = self._document.file
        file.seek(self._position)
        count: int = file.readinto(buffer)
        self._position += count
        self.bytes_read += count
        return count


class Document:
    """One file as PDFium draws it, and as qpdf sees its structure."""

    def __init__(self, file: BinaryIO) -> None:
        if b"%%EOF" not in tail(file, _END_MARK_REACH):  # PDFium would show the missing pages as blank
            raise cut_short()
        self.file: BinaryIO | None = file
        self.size = file.seek(0, io.SEEK_END)
        self._view, self._loaded = _View(self), set[int]()
        self._pdfium = self._open()

    def __len__(self) -> int:
        return len(self._pdfium)

    @contextmanager
    def page(self, index: int) -> Iterator[Any]:
        """The page as the file has it. Reading changes it in memory, so a second use reopens the file."""
        if index in self._loaded or self._view.bytes_read > _MOST_HELD_BYTES:
            fresh = self._open()
            self._pdfium.close()
            self._pdfium, self._loaded, self._view.bytes_read = fresh, set(), 0
        self._loaded.add(index)
        with closing(self._pdfium[index]) as page:
            yield page

    @cached_property
    def structure(self) -> tuple[pikepdf.Pdf, list[pikepdf.Page]] | None:
        with suppress(pikepdf.PdfError):  # PDFium draws some files that qpdf can't follow
            view: Any = _View(self)
            pdf = pikepdf.open(view, inherit_page_attributes=False, access_mode=pikepdf.AccessMode.stream)
            return pdf, list(pdf.pages)
        return None

    def close(self) -> None:
        self._pdfium.close()
        if structure := vars(self).pop("structure", None):
            structure[0].close()

    def _open(self) -> Any:
        try:
            document = pdfium.PdfDocument(self._view)
        except pdfium.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise InputError(
                    "the PDF is encrypted; remove its password first, for example with qpdf --decrypt"
                ) from None
            raise damaged("it is not a sound PDF, or has no pages") from None
        # Unlike `init_forms`, this also draws the widgets that no form lists.
        config = raw.FPDF_FORMFILLINFO(version=2)
        document.formenv = pdfium.PdfFormEnv(raw.FPDFDOC_InitFormFillEnvironment(document, config), config)
        return document


_documents: dict[Hashable, Document] = {}
_lock = threading.Lock()  # PDFium is not thread-safe


@atexit.register
def _close_all() -> None:
    """Closes the cached documents, or PDFium complains of each on stderr."""
    while _documents:
        _documents.popitem()[1].close()


@contextmanager
def open_document(file: BinaryIO) -> Iterator[Document]:
    key = file_identity(file)
    with _lock:
        document = _documents.pop(key) if key in _documents else Document(file)
        document.file = file
        try:
            yield document
        except BaseException:  # a failed read may have left it half parsed
            document.close()
            raise
        finally:
            document.file = None
        _documents[key] = document
        if len(_documents) > _REMEMBERED_FILES:
            _documents.pop(next(iter(_documents))).close()
