"""What is where on a page: its regions, its lines and their order."""
