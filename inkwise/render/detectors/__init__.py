"""The detectors that methods and steps call while rendering. Released plans depend on them."""
