"""lib/compress.c, built for the host."""

import ctypes
import random

import pytest

from support import ROOT, execute

PAGE = 4096


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("compress") / "compress.so"
    execute("cc", "-shared", "-fPIC", f"-I{ROOT}", ROOT / "lib/compress.c", "-o", path, check=True)
    return ctypes.CDLL(str(path))


def compress(library, page, room):
    packed = ctypes.create_string_buffer(b"?" * (room + 8))
    size = library.page_compress(page, packed, ctypes.c_size_t(room))
    assert packed.raw[room:room + 8] == b"?" * 8
    return packed.raw[:size]


def random_page(seed):
    """Noise, and copies of every length from every distance."""
    dice, page = random.Random(seed), b""
    while len(page) < PAGE:
        page += dice.randbytes(4 * dice.choice([1, 2, 30, 1024]))
        start = 4 * dice.randrange(len(page) // 4)
        page += (page[start:] * 1024)[:4 * dice.choice([0, 2, 3, 50, 1024])]
    return page[:PAGE]


def test_every_page_comes_back_and_needs_just_its_size(library):
    for page in [bytes(PAGE), *map(random_page, range(500))]:
        packed, again = compress(library, page, 2 * PAGE), ctypes.create_string_buffer(PAGE)
        library.page_expand(packed, again)
        assert again.raw == page and len(packed) <= PAGE + 4
        assert compress(library, page, len(packed)) == packed
        assert compress(library, page, len(packed) - 1) == b""


def test_a_page_of_zeros_takes_eight_bytes(library):
    assert len(compress(library, bytes(PAGE), PAGE)) == 8
