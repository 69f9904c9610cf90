"""The reach of the coverage engine. Light, because the config is checked against it."""

# Assumed over true shape. Within this factor, no power of a failure time leaves floating point.
MAX_RATIO = 20
