"""Times pydivsufsort on DIRECTORY/text, and leaves its arrays there as `sa` and `lcp`."""

import sys
import time
from pathlib import Path

import numpy as np
from pydivsufsort import divsufsort, kasai


def main(directory: Path) -> None:
    text = np.fromfile(directory / "text", dtype=np.uint8)
    start = time.perf_counter()
    sa = divsufsort(text)
    lcp = kasai(text, sa)
    print(time.perf_counter() - start)
    sa.tofile(directory / "sa")
    # Its entry r is about ranks r and r + 1, and its last entry is 0.
    np.roll(lcp, 1).tofile(directory / "lcp")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
