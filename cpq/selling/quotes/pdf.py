"""Lays out a quote as a PDF."""

import re
import unicodedata
from decimal import Decimal
from functools import cache
from importlib.resources import files
from io import BytesIO
from threading import Lock
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from PIL import Image as Pillow
from PIL import ImageOps
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Image, Paragraph, SimpleDocTemplate, Spacer, Table

from cpq.document.pictures import Picture
from cpq.selling.quotes.figures import format_of
from cpq.selling.quotes.reply import Quote
from cpq.selling.quotes.sheet import Sheet, sheet_of

_FONTS = files("cpq") / "web" / "static"
"""The front end's build copies them there, in a checkout and in a wheel alike."""
_INK, _MUTED, _RULE = HexColor("#1c2230"), HexColor("#566074"), HexColor("#d9dde5")
_MARGIN = 20 * mm
_LOGO_BOX = (55 * mm, 18 * mm)
_ONE_AT_A_TIME = Lock()
"""ReportLab's fonts are shared, and keep a position in their file while they are embedded."""

_BODY = ParagraphStyle("body", fontName="Regular", fontSize=9.5, leading=14, textColor=_INK)
_STRONG = ParagraphStyle("strong", _BODY, fontName="Bold")
_SMALL = ParagraphStyle("small", _BODY, fontSize=8.5, leading=12.5, textColor=_MUTED)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=20, leading=26)
_GRAND = ParagraphStyle("grand", _STRONG, fontSize=12, leading=17)
_HEADING = ParagraphStyle("heading", _SMALL, spaceBefore=5 * mm, keepWithNext=True)
_FLUSH: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("FONTNAME", (0, 0), (-1, -1), "Regular"),
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("RIGHTPADDING", (-1, 0), (-1, -1), 0),
]


def quote_pdf(quote: Quote, logo: Picture | None) -> bytes:
    money = format_of(quote)

    def show(amount: Decimal) -> str:
        text = money(amount)
        return text if set(text) <= _printable() else f"{amount:f} {money.currency}"

    size = LETTER if money.locale.territory in ("US", "CA", "MX") else A4
    with _ONE_AT_A_TIME:
        return _build(sheet_of(quote, show), logo, size)


def _build(sheet: Sheet, logo: Picture | None, size: tuple[float, float]) -> bytes:
    def footer(canvas: Canvas, _: object) -> None:
        canvas.setFont("Regular", 8)
        canvas.setFillColor(_MUTED)
        canvas.drawString(_MARGIN, 12 * mm, sheet.title)
        page = sheet.words["page"].format(canvas.getPageNumber())
        canvas.drawRightString(size[0] - _MARGIN, 12 * mm, page)

    _printable()
    file, width = BytesIO(), size[0] - 2 * _MARGIN
    margin = _MARGIN - 6  # the frame has a padding of its own
    document = SimpleDocTemplate(
        file,
        pagesize=size,
        leftMargin=margin,
        rightMargin=margin,
        topMargin=margin,
        bottomMargin=_MARGIN,
        title=sheet.title,
        author=sheet.merchant.name,
        lang=sheet.language,
        initialFontName="Regular",
    )
    story = [
        *_head(sheet, logo, width),
        _lines(sheet, width),
        Spacer(0, 3 * mm),
        _totals(sheet, width),
        *_tail(sheet),
    ]
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    return file.getvalue()


@cache
def _printable() -> frozenset[str]:
    """Register the fonts, and return the characters that they have."""
    fonts = [
        TTFont(name, str(_FONTS / f"quote-{name.lower()}.ttf")) for name in ("Regular", "Bold")
    ]
    for font in fonts:
        pdfmetrics.registerFont(font)
    return frozenset(map(chr, fonts[0].face.charToGlyph))


def _text(text: str, style: ParagraphStyle = _BODY, *, right: bool = False) -> Paragraph:
    """Make a paragraph of plain text, which ReportLab would otherwise read as markup."""
    spaced = re.sub(r"[\x00-\x09\x0b-\x1f]", " ", unicodedata.normalize("NFC", text))
    plain = "".join(it if it in _printable() or it.isspace() else "?" for it in spaced)
    aligned = ParagraphStyle("right", style, alignment=TA_RIGHT) if right else style
    return Paragraph(escape(plain).replace("\n", "<br/>"), aligned)


def _table(rows: list[list[Any]], widths: list[float], *style: Any, **options: Any) -> Table:
    return Table(rows, widths, style=[*_FLUSH, *style], splitInRow=1, **options)


def _head(sheet: Sheet, logo: Picture | None, width: float) -> list[Flowable]:
    merchant = sheet.merchant
    seller = [
        _text(merchant.name, _STRONG, right=True),
        _text(merchant.address, _SMALL, right=True),
    ]
    buyer = [
        _text(sheet.words["for"], _SMALL),
        _text(sheet.buyer[0], _STRONG),
        _text("\n".join(sheet.buyer[1:])),
    ]
    dates = [[_text(name, _SMALL), _text(day)] for name, day in sheet.dates]
    notice = [_text(sheet.notice, _STRONG), Spacer(0, 5 * mm)] if sheet.notice else []
    return [
        _table([[_logo(logo) if logo else "", seller]], [width * 0.45, width * 0.55]),
        Spacer(0, 10 * mm),
        _text(sheet.title, _TITLE),
        Spacer(0, 5 * mm),
        _table([[buyer, *dates]], [width * 0.5, width * 0.25, width * 0.25]),
        Spacer(0, 8 * mm),
        *notice,
    ]


def _logo(logo: Picture) -> Image:
    with Pillow.open(BytesIO(logo.content)) as opened:
        image = (ImageOps.exif_transpose(opened) or opened).convert("RGBA")
    image.thumbnail((900, 300))
    file = BytesIO()
    image.save(file, "PNG")
    scale = min(_LOGO_BOX[0] / image.width, _LOGO_BOX[1] / image.height)
    return Image(BytesIO(file.getvalue()), image.width * scale, image.height * scale, hAlign="LEFT")


def _lines(sheet: Sheet, width: float) -> Table:
    figures = [sheet.words[name] for name in ("quantity", "unit_price", "amount")]
    rows: list[list[Any]] = [
        [_text(sheet.words["item"], _SMALL), *(_text(name, _SMALL, right=True) for name in figures)]
    ]
    for quantity, line in sheet.lines:
        described = [_text(line.title, _STRONG), _text("\n".join(line.details), _SMALL)]
        numbers = (str(quantity), line.unit_price, line.amount)
        rows.append([described, *(_text(number, right=True) for number in numbers)])
    return _table(
        rows,
        [width * share for share in (0.5, 0.11, 0.195, 0.195)],
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, _INK),
        ("LINEBELOW", (0, 1), (-1, -1), 0.4, _RULE),
        ("TOPPADDING", (0, 1), (-1, -1), 7),
        ("BOTTOMPADDING", (0, 1), (-1, -1), 8),
        repeatRows=1,
    )


def _totals(sheet: Sheet, width: float) -> Table:
    rows, rules = [], []
    for index, total in enumerate(sheet.totals):
        style = _GRAND if total.is_grand else _BODY
        rows.append([_text(total.label, style), _text(total.amount, style, right=True)])
        if total.is_grand and index:
            rules.append(("LINEABOVE", (0, index), (-1, index), 0.8, _INK))
    together = ("NOSPLIT", (0, 0), (-1, min(len(rows), 8) - 1))
    return _table(rows, [width * 0.25, width * 0.25], *rules, together, hAlign="RIGHT")


def _tail(sheet: Sheet) -> list[Flowable]:
    tail: list[Flowable] = [Spacer(0, 4 * mm)]
    for heading, text in sheet.texts:
        tail += [_text(heading, _HEADING), _text(text)]
    if sheet.is_open:
        label = escape(sheet.words["online"])
        link = f'<a href={quoteattr(sheet.url)} color="#2f55d4"><u>{label}</u></a>'
        tail += [Spacer(0, 7 * mm), Paragraph(link, _BODY)]
    return tail
