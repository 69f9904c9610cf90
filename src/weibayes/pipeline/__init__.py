"""What the Snakefile and its scripts call. The Snakefile's part avoids slow imports."""
