"""From the readings of a page's lines to its words, its language and its score."""
