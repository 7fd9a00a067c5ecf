"""How each delivered file names its maker."""

from importlib.metadata import version

SOFTWARE = f"Inkwise {version('inkwise')}"
