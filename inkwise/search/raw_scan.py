"""The scan itself runs beside the candidates, as a yardstick and a witness. It never wins."""

from enum import Enum


class RawScan(Enum):
    SCAN = "the raw scan"


RAW_SCAN = RawScan.SCAN
