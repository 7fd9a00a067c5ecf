"""The steps that whiten what lies around a page."""

from inkwise.analysis.page_layout import PageLayout
from inkwise.render.recipe import Recipe


def on_the_sheet(recipe: Recipe, layout: PageLayout) -> Recipe:
    """Where the sheet runs off the image, `border` takes a rim that is too thin to be seen as a bed."""
    sheet = layout.sheet
    if sheet is None:
        return recipe.but(border=True)
    return recipe.but(sheet=sheet.polygons, border=not sheet.is_inside(layout.scan.frame))
