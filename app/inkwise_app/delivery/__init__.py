"""What batches and jobs deliver alike: the order of pages, their names, their files and documents."""
