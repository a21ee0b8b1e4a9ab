"""The `lce-index` command, also run by `python -m lce_index`."""

import signal
import sys

from lce_index._native import run_command


def main() -> int:
    """Run the command line of this process and return its exit status."""
    # Python's handler only notes the signal for later, and the command would never stop.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["lce-index", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
