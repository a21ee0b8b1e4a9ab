"""The golden fm indexes, rebuilt here from their texts by what `docs/format.md` says alone."""

import struct
from itertools import accumulate, pairwise, takewhile
from pathlib import Path

import pytest

GOLDEN = Path(__file__).parents[3] / "tests" / "golden"


def sections(path):
    data = path.read_bytes()
    assert struct.unpack_from("<I", data, 8) == (2,)
    _, kind, _, _, sources, count = struct.unpack_from("<QIQBQQ", data, 24)
    assert (kind, sources) == (2, 0)
    table = struct.iter_unpack("<16sIQQQ", data[61 : 61 + 44 * count])
    codes = {1: "B", 2: "H", 4: "I", 8: "Q"}
    return {
        name.rstrip(b"\0").decode(): memoryview(data)[offset : offset + size].cast(codes[width])
        for name, width, offset, size, _ in table
    }


def bits(values):
    number = int.from_bytes(values.tobytes(), "little")
    return [number >> bit & 1 for bit in range(8 * values.nbytes)]


def integers(values, count, limit):
    width, number = (limit - 1).bit_length(), int.from_bytes(values, "little")
    assert len(values) == count * width // 8 + 8
    return [number >> k * width & (1 << width) - 1 for k in range(count)]


def lines(words):
    """Each line's bits and fields."""
    for start in range(0, len(words), 8):
        line = words[start : start + 8]
        yield bits(line), list(line.cast("B").cast("H")[24:])


@pytest.fixture(params=[("v2-fm.lce", "dna.fa"), ("v2-fm-bytes.lce", "protein.fa")], ids=str)
def golden(request):
    name, source = request.param
    records = (GOLDEN / source).read_bytes()[1:].split(b"\n>")
    text = b"\0".join(b"".join(record.split(b"\n")[1:]).upper() for record in records)
    return sections(GOLDEN / name), text, sorted(range(len(text)), key=lambda at: text[at:])


def test_the_bwt(golden):
    stored, text, sa = golden
    root, marks, inner = [], [], []
    for line, fields in lines(stored["bwt.root"]):
        mask = bits(stored["bwt.escapes"][2 * fields[6] - 2 :][:2]) if fields[6] else [0] * 128
        root += [4 * mask[k] + line[k] + 2 * line[128 + k] for k in range(128)]
        marks += line[256:384]
        assert fields[:6] == [*map(root[:-64].count, range(5)), sum(marks[:-64])]
    for line, fields in lines(stored["bwt.inner"]):
        inner += [line[k] + 2 * line[192 + k] for k in range(192)]
        assert fields == [inner[:end].count(digit) for end in (-128, -64) for digit in range(4)]
    assert marks[: len(text)] == [at % 16 == 0 for at in sa]

    edges = [divmod(entry, 65536) for entry in stored["bwt.tree"]]
    starts = accumulate((count for count, target in edges if target > 256), initial=0)
    digits = [iter(root), *(iter(inner[start:]) for start in starts)]
    for at in sa:
        target = edges[next(digits[0])][1]
        while (node := target - 256) > 0:
            target = edges[5 * node + next(digits[node])][1]
        assert target == (text[at - 1] if at else 256)


def test_the_samples(golden):
    stored, text, sa = golden
    assert list(stored["fm.intervals"]) == [16, 128]
    positions = [at // 16 for at in sa if at % 16 == 0]
    assert integers(stored["fm.positions"], len(positions), len(positions)) == positions
    ranks = [sa.index(at) for at in range(0, len(text), 128)]
    assert integers(stored["fm.ranks"], len(ranks), len(text)) == ranks


def test_the_shape(golden):
    stored, text, sa = golden
    columns = (zip(text[a:], text[b:], strict=False) for a, b in pairwise(sa))
    shared = (list(takewhile(lambda it: it[0] == it[1] != 0, column)) for column in columns)
    stack, history = [], []
    for value in [0, *map(len, shared)]:
        while stack and stack[-1] > value:
            stack.pop()
            history.append(0)
        stack.append(value)
        history.append(1)
    found = bits(stored["shape.bits"])
    assert found == history + [0] * (len(found) - len(history))

    heights = list(accumulate((2 * bit - 1 for bit in found), initial=0))[: 2 * len(text)]
    for number, start in enumerate(range(0, len(heights), 1024)):
        block = heights[start : start + 1024]
        low = max(k for k, height in enumerate(block) if height == min(block))
        assert list(stored["shape.blocks"][2 * number :][:2]) == [block[0] - block[low], low]
        assert stored["shape.heights"][-1 - number] == block[low]
