"""Any file to a Page, within the limits."""
