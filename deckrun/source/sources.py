"""Where a deck's bytes come from, and the lines they hold."""

import io
import stat
import sys
import weakref
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cached_property
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import IO

from deckrun.faults import DeckError
from deckrun.faults.findings import PastLimit
from deckrun.source import packing
from deckrun.source.decoding import NotText, clean_lines, decoded_lines
from deckrun.source.signs import what_it_is

HEAD_LINES = 200
BLOCK = 1 << 16  # bytes
LONGEST_TEXT = 1 << 26  # characters of a file that has to be read whole


class Source:
    """A named input that can be read more than once: a file, stdin or a member of an archive."""

    def __init__(
        self,
        name: str,
        opener: Callable[[], IO[bytes]],
        find_sibling: "Callable[[str], Source]",
        file: Path | int | None = None,
    ) -> None:
        self.name = name
        self.suffix = _suffix_of(name)
        self.file = file  # the path or descriptor that holds it, which no output may overwrite
        self._opener = opener
        self._find_sibling = find_sibling
        self._kept: list[str] | None = None  # the lines of a small file, which is opened only once
        self._unpacked: bytes | None = None  # the bytes of a compressed file, which is unpacked only once
        self.siblings: list[Source] = []  # the other files that this one has named so far

    @classmethod
    def from_path(cls, path: str | PathLike[str]) -> "Source":
        """A file, or standard input for ``-``."""
        if path == "-":
            if sys.stdin is None:
                raise DeckError("<stdin>: cannot be read: it is closed")
            source = cls._from_stream("<stdin>", sys.stdin.buffer)
            with suppress(OSError, ValueError):  # a stand-in for stdin has no descriptor
                source.file = sys.stdin.fileno()
            return source
        file = Path(path)
        if _is_stream(file):
            pipe = file.open("rb")
            source = cls._from_stream(str(path), pipe)
            weakref.finalize(source, pipe.close)
            return source
        return cls(
            str(path),
            lambda: file.open("rb"),
            lambda name: cls.from_path(file.parent / name),
            file.absolute(),
        )

    @classmethod
    def from_bytes(cls, name: str, data: bytes) -> "Source":
        return cls(name, lambda: io.BytesIO(data), lambda other: cls.from_path(Path(other)))

    @classmethod
    def _from_stream(cls, name: str, stream: IO[bytes]) -> "Source":
        from deckrun.source.pipes import Recording

        return cls(name, Recording(stream).open, lambda other: cls.from_path(Path(other)))

    def open(self, limit: int | None = None) -> IO[bytes]:
        """The bytes, under any compression. ``limit`` is the most that they may unpack to."""
        try:
            return self._open(limit or packing.LARGEST_FILE)
        except DeckError:
            raise
        except Exception as error:
            reason = packing.reason_for(error)
            refusal = PastLimit if isinstance(reason, packing.LimitPassed) else DeckError
            raise refusal(f"{self.name}: cannot be read: {reason}") from None

    def _open(self, limit: int) -> IO[bytes]:
        if self._unpacked is None:
            with ExitStack() as closing:
                file = closing.enter_context(self._opener())
                is_compressed = packing.is_compressed(file.read(packing.SIGN_LENGTH))
                if not file.seekable():
                    return self._opener()
                file.seek(0)
                if not is_compressed:
                    closing.pop_all()
                    return file
                if kind := packing.archive_kind(packing.uncompressed(file)[1]):
                    raise DeckError(f"{self.name}: it is a {kind} archive; batch and verify walk through one")
                file.seek(0)
                self._unpacked = packing.unpack(file, limit)
        return io.BytesIO(self._unpacked)

    def sibling(self, name: str) -> "Source":
        """A file that this one names, relative to its own folder."""
        self.siblings.append(self._find_sibling(name))
        return self.siblings[-1]

    def files(self) -> Iterator[Path | int]:
        """The files that hold this source, and those that it has named so far."""
        if self.file is not None:
            yield self.file
        for sibling in self.siblings:
            yield from sibling.files()

    def lines(self) -> Iterator[str]:
        """Each line as text, without its line end."""
        return self._read_lines() if self._kept is None else iter(self._kept)

    def _read_lines(self) -> Iterator[str]:
        may_be_images = self.suffix != ".toml"
        try:
            with self.open() as file:
                start = file.read(BLOCK)
                if kind := what_it_is(start[: packing.SIGN_LENGTH]):
                    raise NotText(kind)
                if len(start) == BLOCK:
                    rest = iter(lambda: file.read(BLOCK), b"")
                    yield from decoded_lines(start, rest, may_be_images=may_be_images)
                    return
            self._kept = clean_lines(start) or list(decoded_lines(start, (), may_be_images=may_be_images))
        except NotText as reason:
            raise DeckError(f"{self.name}: not a deck: {reason}") from None
        yield from self._kept

    def text(self) -> str:
        """The whole file, with LF line ends."""
        too_long = PastLimit(f"{self.name}: is over {LONGEST_TEXT >> 20} MiB; split it into smaller files")
        with suppress(OSError, ValueError):  # reading it will say why
            if isinstance(self.file, Path) and self.file.stat().st_size > LONGEST_TEXT:
                raise too_long
        text = io.StringIO()
        for line in self.lines():
            text.write(f"{line}\n")
            if text.tell() > LONGEST_TEXT:
                raise too_long
        return text.getvalue()

    @cached_property
    def head(self) -> list[str]:
        """The first lines: enough to tell what kind of file this is."""
        return list(islice(self.lines(), HEAD_LINES))


def _suffix_of(name: str) -> str:
    """``.toml`` for ``CASE.TOML``, and for ``case.toml.gz`` too."""
    _, dot, suffix = packing.unpacked_name(name).rpartition(".")
    return dot + suffix.lower() if dot and "/" not in suffix else ""


def _is_stream(file: Path) -> bool:
    """Whether this is a pipe or a terminal, which gives its bytes only once."""
    try:
        mode = file.stat().st_mode
    except (OSError, ValueError):
        return False  # opening it will say why
    return stat.S_ISFIFO(mode) or stat.S_ISCHR(mode)
