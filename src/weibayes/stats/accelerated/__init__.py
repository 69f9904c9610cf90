"""Life at a use stress, from tests at other stresses: ln scale = b₀ + b·x, with one shape."""
