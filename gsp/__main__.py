"""``python -m gsp`` is the `gsp` command."""

import sys

from gsp._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
