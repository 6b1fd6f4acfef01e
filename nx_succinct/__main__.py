"""``python -m nx_succinct``."""

import sys

from nx_succinct.cli import main

if __name__ == "__main__":
    sys.exit(main())
