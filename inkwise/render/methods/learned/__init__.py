"""The method `learned`: a small network that tells ink from paper. See docs/model-card.md."""
