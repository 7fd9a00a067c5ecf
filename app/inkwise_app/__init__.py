"""Front ends: HTTP API, web page, command line, batches and the OCRmyPDF plugin."""
