"""Plain image operations: histograms, components, the paper's level and colour."""
