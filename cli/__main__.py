"""`python -m exdate.cli`, for where the `exdate` script is not on the PATH."""

from .main import main

main()
