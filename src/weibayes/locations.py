"""Where the workflow's own files are: inside the package in a wheel, or in the checkout."""

from pathlib import Path

PACKAGE = Path(__file__).parent
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent.parent


def find(name: str) -> Path:
    """The file of this name in the working folder, or else the shipped one if there is one."""
    return SHIPPED / name if not Path(name).exists() and (SHIPPED / name).exists() else Path(name)
