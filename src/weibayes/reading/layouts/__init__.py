"""What a row is, and the lives that the rows stand for."""
