"""What the other parts pass around: boxes, pages, readings, reports and errors."""
