"""The engine's process. One serves a Python process, from its first call on."""

import atexit
import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping
from io import RawIOBase
from pathlib import Path
from typing import cast

from . import _wire
from ._errors import EngineError, error_of
from ._wire import Record, part

#: Called with the stage and the share that is done. True shows a line once work takes long, and False shows none.
Progress = Callable[[str, float], None] | bool

_KEPT_COMPLEXES = 4
_QUIET_SECONDS = 1.0


class _Engine:
    def __init__(self) -> None:
        from deno import find_deno_bin

        program = Path(__file__).parent / "engine" / "main.mjs"
        # It has no use for the network, for other programs or for writing files, and is allowed none of them.
        flags = ["--quiet", "--no-config", "--no-lock", "--no-remote", "--no-npm", "--no-prompt", "--no-code-cache"]
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the process
        self.process = subprocess.Popen(
            [find_deno_bin(), "run", *flags, "--allow-read", "--allow-env", "--allow-sys", str(program)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            bufsize=0,
            # Huge pages, which NumPy asks for too, take a third off the time to receive a large array.
            env={
                "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
                **os.environ,
                "DENO_NO_UPDATE_CHECK": "1",
                "NO_COLOR": "1",
            },
            # Ctrl-C at an idle prompt must not reach it.
            start_new_session=True,
        )
        self.requests, self.answers = (cast(RawIOBase, pipe) for pipe in (self.process.stdin, self.process.stdout))
        #: The keys of the complexes that it holds, the last used last.
        self.complexes: list[str] = []
        if sys.platform == "linux":
            import fcntl

            for pipe in (self.requests, self.answers):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)

    def ask(self, request: Record, watch: Callable[[str, float], None]) -> Record:
        network = part(request, "network", Record)
        if network:
            key = part(network, "key", str)
            known = key in self.complexes
            forget = self.complexes[0] if not known and len(self.complexes) == _KEPT_COMPLEXES else None
            request = {**request, "network": {"key": key} if known else {**network, "forget": forget}}
        pieces = _wire.encode(request)
        _wire.write(self.requests, pieces)
        while "progress" in (reply := _wire.read(self.answers)):
            report = part(reply, "progress", Record)
            watch(part(report, "stage", str), part(report, "fraction", float))
        if network:
            # After a fault it may not have been built, so it is sent again.
            kept = [key] if known or "answer" in reply else []
            self.complexes = [one for one in self.complexes if one not in (key, forget)] + kept
        return reply

    def stop(self) -> str:
        """Returns its last words."""
        self.process.kill()
        status = self.process.wait()
        self.log.seek(0)
        words = self.log.read().decode(errors="replace").strip()[-500:]
        self.release()
        return f"exit status {status}{': ' + words if words else ''}"

    def release(self) -> None:
        for file in (self.requests, self.answers, self.log):
            file.close()


_engine: _Engine | None = None
_lock = threading.RLock()


def _stop() -> str:
    global _engine
    engine, _engine = _engine, None
    return engine.stop() if engine else ""


def _disown() -> None:
    """A forked child starts an engine of its own, and leaves its parent's alone."""
    global _engine, _lock
    if _engine:
        _engine.release()
        _engine.process.returncode = 0
    _engine, _lock = None, threading.RLock()


atexit.register(_stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)


class _ProgressLine:
    def __init__(self, wanted: bool) -> None:
        self.wanted = wanted and ("ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty()))
        self.began, self.shown = time.monotonic(), False

    def __call__(self, stage: str, fraction: float) -> None:
        if self.wanted and time.monotonic() - self.began > _QUIET_SECONDS:
            print(f"\r{stage:<12}{fraction:5.0%}", end="", file=sys.stderr, flush=True)
            self.shown = True

    def clear(self) -> None:
        if self.shown:
            print("\r" + " " * 17, end="\r", file=sys.stderr, flush=True)


def call(task: str, request: Mapping[str, object], progress: Progress = True) -> Record:
    global _engine
    line = _ProgressLine(progress is True)
    with _lock:
        if _engine and _engine.process.poll() is not None:
            _stop()
        try:
            _engine = _engine or _Engine()
            reply = _engine.ask({"options": {}, **request, "task": task}, progress if callable(progress) else line)
        except (EOFError, BrokenPipeError) as error:
            raise EngineError(f"the engine stopped ({_stop()}); the next call starts another") from error
        except BaseException:
            # After Ctrl-C, the engine may be in the middle of its work or of a message.
            _stop()
            raise
        finally:
            line.clear()
    if "fault" in reply:
        fault = part(reply, "fault", Record)
        raise error_of(part(fault, "code", str), part(fault, "message", str))
    return part(reply, "answer", Record)
