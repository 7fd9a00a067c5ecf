"""Folders of scans to folders of deliverables: naming, resuming, the manifest and the hot folder."""
