import struct

import numpy as np
import pytest

from hts_cli.errors import DataError
from hts_cli.formats.parameters import (
    UNVOICED,
    is_voiced,
    parameter_bytes,
    parse_parameters,
    read_parameters,
    to_hz,
    to_log_f0,
)

VALUES = np.random.default_rng(0).normal(size=(20, 3)).astype(np.float32)


def htk(order=">", kind=9):
    return struct.pack(f"{order}iihh", 20, 50000, 12, kind) + VALUES.astype(f"{order}f4").tobytes()


def test_we_write_what_htk_writes():
    assert parameter_bytes(VALUES, 0.005) == htk()


def test_round_trips():
    rng = np.random.default_rng(1)
    for _ in range(100):
        values = rng.normal(size=(rng.integers(0, 300), rng.integers(1, 260))).astype(np.float32)
        shift_s = rng.integers(20_000, 200_000) / 1e7
        read = parse_parameters(parameter_bytes(values, shift_s), "f")
        assert np.array_equal(read.values, values) and read.shift_s == shift_s


@pytest.mark.parametrize("data", [htk("<"), htk(">", 6), htk(">", 6 | 0o10000) + b"\x12\x34"])
@pytest.mark.parametrize("width", [None, 1])
def test_little_endian_other_kinds_and_checksums(data, width):
    read = parse_parameters(data, "f", width)
    assert np.array_equal(read.values, VALUES) and read.shift_s == 0.005


@pytest.mark.parametrize("values", [VALUES, np.zeros((9, 2), "f4"), np.full((50, 1), UNVOICED, "f4")])
def test_headerless(values):
    read = parse_parameters(values.tobytes(), "f", values.shape[1])
    assert np.array_equal(read.values, values) and read.shift_s is None


@pytest.mark.parametrize(
    ("data", "width", "message"),
    [
        (b"", 1, "is empty"),
        (VALUES.tobytes(), None, "--width"),
        (VALUES.tobytes(), 7, "whole frames of 7"),
        (htk()[:-12], 3, "promises 20 frames"),
        (htk("<")[:-12], 3, "promises 20 frames"),
        (htk(">", 6)[:-12], 3, "promises 20 frames"),
        (struct.pack(">iihh", 2**31 - 1, 50000, 32764, 9), None, "cut off"),
        (struct.pack(">iihh", 20, 100000, 26, 6 | 0o2000 | 0o10000) + bytes(522), None, "compressed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(data, width, message):
    with pytest.raises(DataError, match=message):
        parse_parameters(data, "f", width)


def test_every_cut_is_refused():
    for length in range(len(htk())):
        with pytest.raises(DataError):
            parse_parameters(htk()[:length], "f")


def test_damage(refusals):
    assert refusals(htk(), read_parameters) > 150


def test_log_f0():
    log_f0 = to_log_f0(np.array([0, 100, 440.0]))
    assert is_voiced(log_f0).tolist() == [False, True, True]
    np.testing.assert_allclose(to_hz(log_f0), [0, 100, 440], rtol=1e-6)
