"""Runs one command, and exchanges frames with it. docs/architecture.md gives the protocol."""

import contextlib
import json
import os
import struct
import subprocess
import sys
import warnings
import weakref
from collections.abc import Callable, Sequence
from types import TracebackType
from typing import IO, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from ._binary import find_binary
from ._flags import Flags
from ._progress import ProgressBar

Array = NDArray[np.float64]

VERSION = 1
HEAD = struct.Struct("<cQ")
BAD_INPUT = 2


class EsgpuWarning(UserWarning):
    """A warning from the command."""


class Question(NamedTuple):
    """Points, one to a row, that await a value each, or each of some outputs."""

    points: Array
    outputs: list[str]


class Best(NamedTuple):
    x: Array
    value: float
    violation: float


class Session:
    """A command that is under way. Leaving its with block ends the command, which first stores its work."""

    def __init__(
        self,
        command: str,
        flags: Flags,
        arguments: Sequence[str | os.PathLike[str]] = (),
        progress: bool | None = None,
        stdin: bytes | None = None,
        **request: Any,
    ) -> None:
        for argument in arguments:
            if not isinstance(argument, (str, os.PathLike)):
                raise ValueError(f"{command} takes a path and keywords, not {argument!r:.80}")  # noqa: TRY004
        self.output = bytearray()
        self.notes: list[str] = []
        self.outputs: list[str] = []
        self.bar = ProgressBar(f"esgpu {command}", progress)
        request.update(version=VERSION, command=command, flags=flags, input=stdin is not None)
        text = json.dumps({**request, "arguments": [os.fspath(argument) for argument in arguments]}).encode()
        # Ctrl-C in a terminal must reach only Python, which may be in the middle of an objective that catches it.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        process = subprocess.Popen([find_binary(), "__serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, **apart)
        self.end = weakref.finalize(self, end, process, os.getpid())
        self.writer, self.reader = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        if sys.platform == "linux":
            import fcntl

            # A larger pipe takes a batch of points in one go.
            with contextlib.suppress(OSError):
                for pipe in (self.reader, self.writer):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
        self.send(b"R", text)
        if stdin is not None:
            self.send(b"I", stdin)

    def __enter__(self) -> "Session":  # noqa: PYI034 (Self needs Python 3.11)
        return self

    def __exit__(self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None) -> None:
        self.close()

    def close(self) -> None:
        self.bar.close(finished=False)
        self.end()

    def send(self, kind: bytes, content: bytes) -> None:
        # A command that has ended has said why, and that is read next.
        with contextlib.suppress(OSError):
            self.writer.write(HEAD.pack(kind, len(content)) + content)
            self.writer.flush()

    def receive(self) -> tuple[bytes, bytearray]:
        head = self.reader.read(HEAD.size)
        if len(head) == HEAD.size:
            kind, size = HEAD.unpack(head)
            content = bytearray(size)
            if self.reader.readinto(content) == size:  # type: ignore[attr-defined]
                return kind, content
        raise RuntimeError("the esgpu command ended unexpectedly; standard error may say why")

    def next(self) -> Question | Best | None:
        """Returns what the command asks or tells next, or None once it has succeeded."""
        while True:
            kind, content = self.receive()
            if kind == b"X":
                numbers = np.frombuffer(content, "<f8")
                return Question(numbers[2:].reshape(-1, int(numbers[0])), self.outputs if numbers[1] else [])
            if kind == b"B":
                numbers = np.frombuffer(content, "<f8")
                return Best(numbers[2:], float(numbers[0]), float(numbers[1]))
            if kind == b"O":
                self.output += content
            elif kind == b"P":
                self.bar.show(struct.unpack("<d", content)[0])
            elif kind == b"D":
                self.outputs = json.loads(content)
            elif kind == b"N":
                self.note(content.decode(errors="replace").removeprefix("esgpu: ").rstrip())
            else:
                self.conclude(content[0])
                return None

    def answer(self, found: Array) -> None:
        self.send(b"A", np.asarray(found, "<f8").tobytes())

    def note(self, text: str) -> None:
        if text.startswith(("warning: ", "the time limit has passed")) and text not in self.notes:
            warn(text.removeprefix("warning: "))
        self.notes.append(text)

    def conclude(self, code: int) -> None:
        self.bar.close(finished=code == 0)
        self.close()
        if code != 0:
            message = self.notes[-1] if self.notes else f"the esgpu command ended with status {code}"
            raise ValueError(message) if code == BAD_INPUT else RuntimeError(message)

    def finish(self, evaluate: Callable[[Question], Array] | None = None) -> bytearray:
        """Answers every question, and returns the command's output."""
        with self:
            while (event := self.next()) is not None:
                if isinstance(event, Question) and evaluate is not None:
                    self.answer(evaluate(event))
        return self.output


def warn(text: str) -> None:
    """Blames the user's line, however deep in this package the warning comes."""
    frame, level, package = sys._getframe(), 1, os.path.dirname(__file__)
    while frame.f_back is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, EsgpuWarning, stacklevel=level)


def end(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() != owner:
        return  # a forked copy must leave its parent's command alone
    try:
        if os.name == "posix":
            process.terminate()  # on Windows that would kill it, and closing its input is enough
        for pipe in (process.stdout, process.stdin):
            with contextlib.suppress(OSError):
                cast(IO[bytes], pipe).close()
        process.wait()
    finally:
        # This has an effect only after a second Ctrl-C.
        process.kill()
        process.wait()
