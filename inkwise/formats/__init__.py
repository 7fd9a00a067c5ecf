"""Images, documents, text formats, the report and the proof picture."""
