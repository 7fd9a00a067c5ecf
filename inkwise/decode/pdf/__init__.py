"""PDF pages: their pixels, and the words that they show."""
