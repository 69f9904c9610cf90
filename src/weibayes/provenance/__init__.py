"""What identifies the code, the data and the libraries behind a result."""
