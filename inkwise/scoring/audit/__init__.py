"""The ink audit: what a reader sees on the scan, and how a bitmap differs from that."""
