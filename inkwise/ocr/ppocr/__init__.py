"""PP-OCR as an engine: the models in the `rapidocr` wheel, run by ONNX Runtime."""
