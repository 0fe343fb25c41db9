"""Whatever a quick reader reads, the careful one reads the same, and with no warning."""

import gzip
import os
from pathlib import Path

import numpy as np
import pytest

from farkas.formats.lp import read_lp
from farkas.formats.mps import read_mps
from farkas.formats.quick import NotPlain, name_index, words
from farkas.formats.quick.lp import read_plain_lp
from farkas.formats.quick.mps import read_plain_mps
from farkas.formats.text import decode
from farkas.formats.writing import write
from farkas.problems.linear import VECTORS
from farkas.problems.numbers import to_rational
from farkas.problems.packing import pack, unpack
from farkas.problems.texts import Texts
from tests.support.models import random_lp, request_for, solve

READERS = {"mps": (read_plain_mps, read_mps), "lp": (read_plain_lp, read_lp)}
PLAIN = {
    "mps": [
        "* a comment\nNAME t\nOBJSENSE\n MAX\nROWS\n L a\n N z\n E b\n G c\nCOLUMNS\n x z 1 a 0.10000000000000001\n"
        " M 'MARKER' 'INTORG'\n y b -2 c 3\n* another\n y z 0.30000000000000004\n M 'MARKER' 'INTEND'\n w a 1\nRHS\n"
        " R a 4 z 7\n b 0.1\nRANGES\n S a 2 b -0.3\n S c 1\nBOUNDS\n UP B y 9\n MI B x\n UP B x -1\n BV B w\nENDATA\n"
    ],
    "lp": [
        "\\* t *\\\nMaximize\n obj: 3 x + y - 0.10000000000000001 z\nSubject To\n a: +1 x -2.5 y\n + w(1) <= 4\n"
        " - x + 1e-3 z >= -1 \\ note\n b: z = 2\nBounds\n -inf <= x <= 5\n y free\n 1 <= z\n w(1) <= 3\nGeneral\n z\n"
        "Binary\n w(1)\nEnd\n"
    ],
}


def content(program):
    numbers = [program.as_written(name) for name in (*VECTORS, "A", "offset")]
    exact = [[to_rational(each) if np.isfinite(each) else each for each in listed] for listed in numbers]
    marks = [each.tolist() for each in (*program.pattern(), program.integer, program.semicontinuous)]
    return program.sense, program.col_names, program.row_names, program.warnings, marks, exact


def assert_readers_agree(format, text):
    """Gives whether the quick one read it."""
    quick, careful = READERS[format]
    try:
        program = quick(text)
    except NotPlain:
        return False
    assert content(program) == content(careful(text))
    return True


@pytest.mark.parametrize("format", READERS)
@pytest.mark.parametrize("chunk", [1, 40, 1 << 20])
def test_on_plain_files_wherever_they_are_cut(format, chunk, monkeypatch):
    monkeypatch.setattr(words, "_CHUNK", chunk)
    assert all(assert_readers_agree(format, text) for text in PLAIN[format])
    written = (write(request_for(random_lp(seed)).problem, format).decode() for seed in range(40))
    assert sum(assert_readers_agree(format, text) for text in written) > 3


def test_seventeen_digits_stay_as_written_through_the_store():
    terms = " ".join(f"- {k + 0.1:.17g} x{k}" for k in range(300))
    text = f"max\n obj: {terms}\nst\n row: {terms} <= -0.10000000000000001\nend\n"
    program = request_for(text).problem
    assert isinstance(program.written["A"], Texts)
    assert content(unpack(b"".join(pack(program)))) == content(read_lp(text))
    assert solve(text, exact=True)["exact"]["objective"] == "-10000000000000001/100000000000000000"


@pytest.mark.parametrize("seed", range(3))
def test_names_are_numbered_as_a_dict_would_while_they_grow_in_count_and_length(seed):
    rng, index, numbers = np.random.default_rng(seed), name_index.NameIndex(), {}
    for longest in (1, 7, 8, 9, 30, 3):
        names = [f"{'x' * rng.integers(longest)}{rng.integers(3000)}" for _ in range(5000)]
        array = np.array(names, dtype=np.bytes_)
        assert index.find(array).tolist() == [numbers.get(name, -1) for name in names]
        assert index.add(array).tolist() == [numbers.setdefault(name, len(numbers)) for name in names]
    assert index.listed() == list(numbers)


@pytest.mark.parametrize("shift", [63, 32], ids=["equal hashes", "equal slots"])
def test_names_that_collide_go_to_the_careful_reader(shift, monkeypatch):
    hashed = name_index._hashed
    monkeypatch.setattr(name_index, "_hashed", lambda names: hashed(names) << np.uint64(shift))
    with pytest.raises(NotPlain):
        name_index.NameIndex(f"x{k}" for k in range(100))


def test_a_keyword_is_not_read_across_lines():
    assert not assert_readers_agree("lp", PLAIN["lp"][0].replace("Subject To", "Subject\nTo"))


@pytest.mark.skipif("FARKAS_CORPUS" not in os.environ, reason="FARKAS_CORPUS is not set")
def test_on_public_files():
    paths = [
        path
        for folder in ("dialects", "netlib", "miplib")
        for path in Path(os.environ["FARKAS_CORPUS"], folder).glob("*.gz")
    ]
    texts = {path.name: decode(gzip.decompress(path.read_bytes()))[0] for path in paths if path.stat().st_size < 30_000}
    assert sum(assert_readers_agree("lp" if ".lp" in name else "mps", text) for name, text in texts.items()) > 40
