"""The proof picture of `inkwise explain`."""
