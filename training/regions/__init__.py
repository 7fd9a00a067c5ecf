"""Trains the map of a page's regions, on pages composed from real sheets and open photographs."""
