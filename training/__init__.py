"""Trains the network of the method `learned`: see docs/model-card.md."""
