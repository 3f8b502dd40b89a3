"""Validate, infer and publish library subject and name authority data.

The public interface is the ``frsad`` command. The modules of this package are internal.
"""

__version__ = "0.1.0"
__all__ = ["__version__"]
