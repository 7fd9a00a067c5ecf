"""Logistic weights for the features in `accuracy`, as `python -m benchmarks.calibrate` prints them."""

WITH_DICTIONARY = (-4.0, 1.0, 1.0, 1.5, 1.5, 1.0, 1.5, 1.5, -0.5, -0.5, 1.2, 0.0, 0.4, 0.8)
WITHOUT_DICTIONARY = (-4.0, 1.5, 2.0, 1.5, 1.5, 1.5, 1.5, 0.0, -0.5, -0.5, 0.0, -0.5, 0.0, 0.0)
