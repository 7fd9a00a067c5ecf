"""How good a reading or a bitmap is."""
