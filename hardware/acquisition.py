"""The hardware thread: it reads one source into a bounded buffer, and does nothing else."""

import logging
import threading
from collections import deque

from ..core.signal import Block
from .source import Source, SourceError, SourceInfo

_log = logging.getLogger(__name__)


class Acquisition:
    """A full buffer loses its oldest block, which the reader sees as a gap in the indices."""

    def __init__(self, source: Source, capacity: int = 600) -> None:
        self.info: SourceInfo | None = None
        self.failure = ""
        self._source = source
        self._blocks: deque[Block] = deque(maxlen=capacity)
        self._changed = threading.Condition()
        self._stopping = False
        self._ended = False
        self._earlier: Acquisition | None = None
        self._thread = threading.Thread(target=self._run, name="acquisition", daemon=True)

    def start(self, after: "Acquisition | None" = None) -> None:
        """Begin, once the acquisition `after`, which may hold the same device, has closed it."""
        self._earlier = after
        self._thread.start()

    def stop(self) -> None:
        """Ask the thread to close the source. It does not wait; `join` does."""
        with self._changed:
            self._stopping = True
            self._changed.notify_all()

    def join(self, timeout: float | None = None) -> None:
        self._thread.join(timeout)

    def take(self) -> Block | None:
        """Wait for the oldest block. None once the source has ended and every block is taken."""
        with self._changed:
            self._changed.wait_for(lambda: self._blocks or self._ended or self._stopping)
            self._changed.notify_all()
            return self._blocks.popleft() if self._blocks and not self._stopping else None

    @property
    def backlog(self) -> int:
        return len(self._blocks)

    def _run(self) -> None:
        if self._earlier:
            self._earlier.join()
            self._earlier = None
        try:
            try:
                self.info = self._source.open()
                while not self._stopping:
                    self._put(self._source.read(), self.info.can_wait)
            finally:
                self._source.close()
        except SourceError as error:
            self.failure = str(error)
        except Exception as error:
            _log.exception("The source failed")
            self.failure = f"The source stopped unexpectedly ({error}). Reconnect it to go on."
        finally:
            with self._changed:
                self._ended = True
                self._changed.notify_all()

    def _put(self, block: Block, can_wait: bool) -> None:
        with self._changed:
            if can_wait:
                # Keep close to the reader, so that what it shows is the present.
                self._changed.wait_for(lambda: len(self._blocks) < 2 or self._stopping)
            self._blocks.append(block)
            self._changed.notify_all()
