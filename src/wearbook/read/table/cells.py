"""A column of cells, grouped by their text or by their shape.

A shape is a cell with each digit written as 9. A million cells have a few dozen shapes, so
regular expressions need judge only the shapes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import count

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from wearbook.read.sources.grid import STORED, shown
from wearbook.read.words import MISSING
from wearbook.records import Flags, Integers

Texts = NDArray[np.object_]
Digits = NDArray[np.uint8]
_BYTE_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_FIRST_BYTES = np.array([256**size - 1 for size in range(9)], "<u8")
_NOT_DIGITS = bytes(range(256)).translate(None, b"0123456789")


def _groups(codes: Integers) -> list[Integers]:
    """The places of each value among `codes`."""
    order = np.argsort(codes.astype(np.min_scalar_type(codes.max())), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)


def whole_numbers(digits: Digits) -> NDArray[np.int64]:
    """The number that each row of at most 18 digits spells."""
    return digits @ 10 ** np.arange(digits.shape[1], dtype=np.int64)[::-1]


class Cells:
    """The cells of one or more columns, row by row: each is `length` bytes from its `start`."""

    def __init__(
        self, data: bytes, start: Integers, length: Integers, columns: tuple[int, ...]
    ) -> None:
        self._data, self.start, self.length, self.columns = data, start, length, columns

    def __len__(self) -> int:
        return len(self.start)

    def text(self, index: int) -> str:
        start = self.start[index]
        return shown(self._data[start : start + self.length[index]].decode())

    def lines(self, at: Integers) -> bytes:
        """These cells, which have one length, each followed by a newline."""
        letters = np.frombuffer(self._data, np.uint8)
        block = sliding_window_view(letters, self.length[at[0]] + 1)[self.start[at]]
        block[:, -1] = ord("\n")
        return block.tobytes()

    def _distinct(self, translation: bytes | None) -> tuple[list[str], Integers]:
        number: dict[bytes, int] = defaultdict(count().__next__)
        codes = np.empty(len(self), np.intp)
        if self.length.max() <= 8:  # Such a cell is one whole number, and those sort quickly.
            words = np.ndarray(len(self._data), "<u8", self._data + bytes(7), strides=1)
            short = (words[self.start] & _FIRST_BYTES[self.length]).tobytes()
            words = np.frombuffer(short.translate(translation), "<u8")
            each = (ranked := np.sort(words))[np.append(True, ranked[1:] != ranked[:-1])]
            return [*map(bytes.decode, each.view("S8").tolist())], each.searchsorted(words)
        for at in _groups(self.length):
            block = self.lines(at).translate(translation)
            cells = np.frombuffer(block, f"S{self.length[at[0]] + 1}")
            fresh = np.append(True, cells[1:] != cells[:-1])  # Most shapes are like the one above.
            found = np.fromiter(map(number.__getitem__, cells[fresh].tolist()), np.intp)
            codes[at] = found[np.cumsum(fresh) - 1]
        return [line[:-1].decode() for line in number], codes

    @cached_property
    def texts(self) -> tuple[list[str], Integers]:
        """The different texts, and which of them each cell holds."""
        found, codes = self._distinct(None)
        number: dict[str, int] = defaultdict(count().__next__)
        same = np.array([number[shown(cell)] for cell in found])
        return list(number), same[codes]

    @cached_property
    def array(self) -> Texts:
        """Every cell as it is in the grid, to make a new column of."""
        found, codes = self._distinct(None)
        return np.array(found, object)[codes]

    def hashes(self) -> NDArray[np.uint64]:
        """A number that equal cells share: for a million cells that differ, faster than `texts`."""
        weights = np.random.default_rng(0).integers(2**63, size=self.length.max() + 1, dtype="u8")
        found = np.empty(len(self), np.uint64)
        for at in _groups(self.length):
            block = np.frombuffer(self.lines(at), np.uint8).reshape(len(at), -1)
            found[at] = np.einsum("ij,j", block, weights[: block.shape[1]])
        return found

    def all_differ(self) -> bool:
        return bool(np.diff(np.sort(self.hashes())).all())

    @cached_property
    def _shapes(self) -> tuple[list[str], Integers]:
        return self._distinct(_BYTE_NINES)

    def where(self, test: Callable[[str], bool]) -> Flags:
        """The cells whose shape passes a test."""
        shapes, codes = self._shapes
        return np.array([test(shown(shape)) for shape in shapes])[codes]

    def saying(self, test: Callable[[str], bool]) -> Flags:
        """The cells whose text passes a test."""
        return np.array([*map(test, self.texts[0])])[self.texts[1]]

    @cached_property
    def missing(self) -> Flags:
        return self.where(lambda shape: shape.lower() in MISSING)

    def by_shape(self) -> Iterator[tuple[str, bool, Integers]]:
        """Each shape, whether it was stored as a number, and its cells."""
        shapes, codes = self._shapes
        for shape, at in zip(shapes, _groups(codes), strict=True):
            yield shown(shape), shape.startswith(STORED), at

    def digits(self, at: Integers) -> Digits:
        """A row of digits for each of these cells, which have one shape."""
        digits = self.lines(at).translate(None, _NOT_DIGITS)
        return np.frombuffer(digits, np.uint8).reshape(len(at), -1) - np.uint8(ord("0"))
