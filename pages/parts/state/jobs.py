"""Long work on a bounded number of threads, so that the page stays alive and the work can be cancelled."""

import os
import threading
from collections import deque
from collections.abc import Callable, Hashable
from typing import Any

from clustering.errors import InputError
from clustering.support.progress import Progress

# More than the cores, so that a few visitors' long runs do not hold up everyone's short ones.
MOST_THREADS = max(8, os.cpu_count() or 1)


class _CancelledError(Exception):
    pass


class Job:
    """One call of ``work(progress)``. Cancelling takes effect at its next progress report."""

    def __init__(self, key: Hashable, work: Callable[[Progress], Any]) -> None:
        self.key = key
        self.value: Any = None
        self.error: Exception | None = None
        self.share, self.step = 0.0, "Waiting for other work to finish"
        self.cancelled = False
        self.finished = threading.Event()
        _workers.submit(lambda: self._run(work))

    def cancel(self) -> None:
        self.cancelled = not self.finished.is_set() or self.cancelled

    def _report(self, share: float, step: str) -> None:
        if self.cancelled:
            raise _CancelledError
        self.share, self.step = min(max(share, 0.0), 1.0), step

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self._report(0, "")
            self.value = work(self._report)
        except _CancelledError:
            pass  # its traceback would hold on to the work's arrays
        except MemoryError:
            self.error = InputError("This needs more memory than the machine has. Try a smaller graph.")
        except Exception as error:
            self.error = error
        finally:
            self.finished.set()


class _Workers:
    """Daemon threads. Python waits for a ThreadPoolExecutor's at exit, so Ctrl+C would seem dead."""

    def __init__(self) -> None:
        self._waiting: deque[Callable[[], None]] = deque()
        self._running = 0
        self._lock = threading.Lock()

    def submit(self, task: Callable[[], None]) -> None:
        with self._lock:
            self._waiting.append(task)
            if self._running < MOST_THREADS:
                threading.Thread(target=self._work, name="atlas-job", daemon=True).start()
                self._running += 1

    def _work(self) -> None:
        while True:
            with self._lock:
                if not self._waiting:
                    self._running -= 1
                    return
                task = self._waiting.popleft()
            task()


_workers = _Workers()
