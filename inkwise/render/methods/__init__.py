"""One pure module per thresholding method."""
