"""Which pages stand for a document."""

DPI_SAMPLES = 7  # they are only measured, not read


def spread_indices(count: int, most: int = 3) -> list[int]:
    """The middles of equal parts, which passes over the covers."""
    parts = min(most, count)
    return [(2 * part + 1) * count // (2 * parts) for part in range(parts)]
