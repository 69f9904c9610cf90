"""Plans of life tests: to demonstrate a goal, or to reach a precision."""
