"""Logistic weights for the features in `accuracy`, as `python -m benchmarks.calibrate` prints them."""

WITH_DICTIONARY = (-4.39, -0.54, 1.97, 1.74, 1.61, 1.41, 2.08, 0.9, 1.27, -0.46, 2.49, 1.41, 0.86, 1.03)
WITHOUT_DICTIONARY = (-2.62, -0.64, 2.58, 3.13, 0.6, 1.22, 0.0, 0.0, 0.48, -0.79, 1.08, 0.58, 0.1, 0.48)
