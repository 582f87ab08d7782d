# SPDX-License-Identifier: GPL-2.0-only
"""Writes the object reference from the module's tables, and holds the manual's against it."""

import textwrap

from cia447 import DEVICES, start
from device import COMMAND, INFERRED, MAILBOX, SCALED
from guest import TOP

HEAD = """\
.. SPDX-License-Identifier: GPL-2.0-only
.. Generated: make test writes this file anew into build/out.

===============
CiA 447 objects
===============

Each entry has its address, its name in ``by-name``, its size and its kind: a *status*, a
*command*, or *writable* for what else a peer may write. *PDO* means that a PDO carries it.

Below it are its files, each with its bits and its codes. ``?`` marks a field whose place
is `inferred <cia447.rst#inferred-values>`_. Left out are each object's sub-index 0, and the
two highest codes of a field where they have `their usual meaning <car.rst#words>`_.
"""
USUAL = ("=failure", "=unavailable", "=not_implemented", "=dont_care")
CONST, READ_WRITE, TPDO = 0, 3, 0x02


def bits(mask):
    low, high = (mask & -mask).bit_length() - 1, mask.bit_length() - 1
    return f"{low}-{high}"


def describe(info, views):
    size = f"{8 * info.max_size} bits" if info.type not in (0x09, 0x0F) else None
    size = size or ("text" if info.type == 0x09 else "bytes")
    if size == "text" and info.max_size < 4096:
        size += f" of {'' if info.min_size == info.max_size else 'up to '}{info.max_size} bytes"
    kind = "writable" if info.access == READ_WRITE else "status"
    notes = [size, "command" if info.flags & COMMAND else kind]
    notes += ["PDO"] * bool(info.flags & TPDO) + ["queued"] * bool(info.flags & MAILBOX)
    yield f"  {info.index:04X}.{info.sub:02X} {info.name}: {', '.join(notes)}"

    above = None
    for view in views:
        codes = [code for code in view.codes.split() if not code.endswith(USUAL)]
        if view.flags & SCALED:
            codes.insert(1, view.unit)
        place = bits(view.mask) + "?" * bool(view.flags & INFERRED)
        text = "as above" if codes == above and len(codes) > 3 else " ".join(codes)
        above = codes
        yield from textwrap.wrap(
            f"{view.name}: {text}", 100, initial_indent=f"    {place:7}", subsequent_indent=" " * 15
        )


def test_the_manual_has_the_tables(events):
    device = events(start(",".join(DEVICES)))
    infos, _ = device.list(0x6001)
    lines = [HEAD.rstrip()]
    for name, (first, last) in DEVICES.items():
        lines += ["", name, "=" * len(name), "", "::", ""]
        for info in infos:
            if first <= info.index <= last and info.access != CONST:
                lines += describe(info, device.views(info.index, info.sub))

    fresh = TOP / "build/out/cia447-objects.rst"
    fresh.write_text("\n".join(lines) + "\n")
    same = fresh.read_text() == (TOP / "Documentation" / fresh.name).read_text()
    assert same, "the tables have changed: copy build/out/cia447-objects.rst to Documentation"
