"""Text from files and their names, made safe for a terminal or a log."""


def one_line(text: str) -> str:
    """Line breaks and escape codes are shown, not obeyed."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
