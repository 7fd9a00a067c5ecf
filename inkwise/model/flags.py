"""What a report can warn of."""

FLAG_MEANINGS = {
    "ink_lost": "The scan shows something that this version may lack: look at the listed boxes.",
    "blurred": "Print is out of focus: scan the page again.",
    "low_confidence": "Much of the text is probably misread.",
    "worse_than_original": "The scan itself reads better than this black-and-white version.",
    "unreadable": "OCR can't read this page, so it has no text, and its recipe is not tuned.",
    "wrong_language": "Another installed language reads this page much better; the report names it.",
    "no_text": "No line of text was found.",
    "blank": "The page is blank.",
    "separator": "The sheet only starts a new document, and is left out of it.",
    "rotated": "The page was scanned sideways or upside down.",
    "spread": "The scan shows two pages, and was not split.",
    "has_picture": "The page has a photograph, a colour plate or a map, which is dithered.",
    "dpi_assumed": "The file gave no believable resolution, so it was estimated from the size of the type.",
    "hidden_text": "The PDF page was kept as it is, with text in it that it doesn't show.",
    "font_missing": "The PDF page's font is neither embedded nor installed, so its text was not read.",
    "comments_left_out": "The PDF page has comments or highlights, which only a PDF keeps.",
    "no_dictionary": "The language has no dictionary here, so the score does without one.",
}

DELIVER_NO_TEXT = frozenset({"blank", "unreadable"})  # what OCR reads on such a page is noise
