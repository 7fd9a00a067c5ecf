"""The steps of a recipe that follow its method."""
