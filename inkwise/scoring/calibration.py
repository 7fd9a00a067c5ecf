"""Logistic weights for the features in `accuracy`, as `python -m benchmarks.calibrate` prints them."""

WITH_DICTIONARY = (-3.83, -0.79, 2.25, 3.34, 0.22, 0.91, 1.84, 1.46, 0.83, -0.3, 2.26, 1.41, 0.75, 1.24)
WITHOUT_DICTIONARY = (-2.22, -1.35, 3.12, 4.02, -0.1, 0.97, 0.0, 0.0, 0.19, -0.61, 0.95, 0.56, 0.11, 0.57)
