"""A font with one empty glyph, which stands for every character of every script."""

import io
from functools import cache

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from pikepdf import Dictionary, Name, Pdf

_NAME = "GlyphLessFont"  # tools know an OCR layer by this name
_EM = 1000
_ASCENT, _DESCENT, _ADVANCE = 800, -200, 500
ADVANCE, DESCENT = _ADVANCE / _EM, -_DESCENT / _EM  # as shares of the font size
_MAP_SECTION = 100  # the most that a CMap allows


class InvisibleFont:
    """Gives each character a code on first use. `finish` records what the codes mean."""

    def __init__(self, pdf: Pdf) -> None:
        self._pdf = pdf
        self._codes: dict[str, int] = {}
        self.reference = pdf.make_indirect(
            Dictionary(
                Type=Name.Font, Subtype=Name.Type0, BaseFont=Name(f"/{_NAME}"), Encoding=Name("/Identity-H")
            )
        )
        self.encode(" ")

    def encode(self, text: str) -> str:
        """As a PDF hex string."""
        codes = (self._codes.setdefault(char, len(self._codes) + 1) for char in text)
        return f"<{''.join(f'{code:04X}' for code in codes)}>"

    def finish(self) -> None:
        program = _font_program()
        descriptor = Dictionary(
            Type=Name.FontDescriptor,
            FontName=self.reference.BaseFont,
            Flags=5,  # fixed pitch, symbolic
            FontBBox=[0, _DESCENT, _ADVANCE, _ASCENT],
            Ascent=_ASCENT,
            Descent=_DESCENT,
            CapHeight=_ASCENT,
            ItalicAngle=0,
            StemV=80,
            FontFile2=self._pdf.make_stream(program, Length1=len(program)),
        )
        glyphs = Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=self.reference.BaseFont,
            CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
            CIDToGIDMap=self._pdf.make_stream(b"\0\0" + b"\0\1" * len(self._codes)),
            DW=_ADVANCE,
            FontDescriptor=self._pdf.make_indirect(descriptor),
        )
        self.reference.DescendantFonts = [self._pdf.make_indirect(glyphs)]
        self.reference.ToUnicode = self._pdf.make_stream(self._unicode_map())

    def _unicode_map(self) -> bytes:
        pairs = [f"<{code:04X}> <{char.encode('utf-16-be').hex()}>" for char, code in self._codes.items()]
        rows = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <FFFF> endcodespacerange",
        ]
        for start in range(0, len(pairs), _MAP_SECTION):
            section = pairs[start : start + _MAP_SECTION]
            rows += [f"{len(section)} beginbfchar", *section, "endbfchar"]
        rows.append("endcmap CMapName currentdict /CMap defineresource pop end end")
        return "\n".join(rows).encode()


@cache
def _font_program() -> bytes:
    pen = TTGlyphPen(None)
    pen.moveTo((0, _DESCENT))  # a stroke with no area, so that viewers have a box to highlight
    pen.lineTo((_ADVANCE, _ASCENT))
    pen.closePath()
    glyphs = dict.fromkeys((".notdef", "blank"), pen.glyph())
    builder = FontBuilder(_EM)
    builder.updateHead(created=0x80000000, modified=0x80000000)  # so that a PDF's checksum repeats
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(" "): "blank"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (_ADVANCE, 0)))
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=_DESCENT)
    builder.setupNameTable({"familyName": _NAME, "styleName": "Regular", "psName": _NAME})
    builder.setupOS2(fsType=0)
    builder.setupPost()
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()
