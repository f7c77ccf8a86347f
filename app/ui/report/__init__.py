"""Reports in the window: the letterhead, the preview, and writing without making it wait."""
