"""Standard output and error that never raise, so that a closed pipe loses no file and changes no verdict."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO


class GuardedStream(io.TextIOBase):
    """After the first failure it keeps the error and drops what is written."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = None if stream is None or stream.closed else stream
        self.failure: OSError | None = None
        if isinstance(self._stream, io.TextIOWrapper):
            # A table has the same bytes on every system.
            self._stream.reconfigure(errors="backslashreplace", newline="\n")

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return getattr(self._stream, "encoding", None) or "utf-8"

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("this stream takes text")  # That is how click tells it from a binary one.
        if self._stream is None and text:
            self.failure = self.failure or OSError(errno.EBADF, "it is closed")
        self._attempt("write", text)
        return len(text)

    def flush(self) -> None:
        self._attempt("flush")

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        if self._stream is None:
            raise io.UnsupportedOperation("the stream is closed")
        return self._stream.fileno()

    def __getattr__(self, name: str) -> Any:
        """A function under `search` may use the rest of a stream, such as its buffer."""
        return getattr(self._stream, name)

    def _attempt(self, action: str, *arguments: Any) -> None:
        if self._stream is None or self._stream.closed:
            return
        try:
            getattr(self._stream, action)(*arguments)
        except OSError as error:
            # Python flushes the stream again at its exit, and would then change the exit code.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            self._stream, self.failure = None, error


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """It gives standard output."""
    saved = sys.stdout, sys.stderr
    output, errors = map(GuardedStream, saved)
    sys.stdout, sys.stderr = output, errors
    try:
        yield output
    finally:
        output.flush()
        errors.flush()
        sys.stdout, sys.stderr = saved
