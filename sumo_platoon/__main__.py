"""`python -m sumo_platoon` is the `sumo-platoon` command."""

import sys

from sumo_platoon.cli import main

if __name__ == "__main__":
    sys.exit(main())
