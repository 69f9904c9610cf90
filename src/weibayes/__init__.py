"""Weibull life tests whose shape is known or assumed. `__init__.pyi` lists the public names."""

import lazy_loader

# Loaded on first use: the Snakefile and each job import only what they need.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
