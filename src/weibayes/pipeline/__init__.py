"""What the Snakefile and its scripts call. The Snakefile's share avoids slow imports."""
