#!/usr/bin/env python3
"""Prints the flash that each program in a folder takes beyond the empty one, and fails if ours are too large.

The arguments are the folder, and whether `core` was `built` with the programs or came `precompiled`.
"""

import struct
import sys
from pathlib import Path

MOST_BYTES = {"probe": 6 << 10, "signed": 12 << 10}
# A precompiled `core` is optimised for speed, and `memcpy` and its kin are larger for that.
ALLOWANCE = {"built": 0, "precompiled": 1 << 10}
LOADED_SEGMENT = 1


def flash(program: Path) -> int:
    """Adds up the segments of a 32-bit ELF file that are written to the device."""
    image = program.read_bytes()
    (table,) = struct.unpack_from("<I", image, 28)
    entry_size, count = struct.unpack_from("<HH", image, 42)
    segments = [struct.unpack_from("<5I", image, table + number * entry_size) for number in range(count)]
    return sum(size for kind, _, _, _, size in segments if kind == LOADED_SEGMENT)


def main() -> None:
    folder = Path(sys.argv[1])
    empty = flash(folder / "empty")
    sizes = {name: flash(folder / name) - empty for name in ["probe", "probe_by_hand", "signed", "signed_by_hand"]}
    for name, size in sizes.items():
        print(f"{name}: {size} bytes of flash")
    for name, budget in MOST_BYTES.items():
        most = budget + ALLOWANCE[sys.argv[2]]
        if sizes[name] > most:
            sys.exit(f"{name} should take at most {most} bytes")


if __name__ == "__main__":
    main()
