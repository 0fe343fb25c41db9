"""A worker's help with another's job. It stores nothing but notes, so its end costs the job nothing but the help."""

import logging
import time
from contextlib import suppress

from service.store.errors import StoreError
from service.store.record import State
from workers.execution import Abandoned, Execution
from workers.messages import Tag

log = logging.getLogger(__name__)


class HelpExecution(Execution):
    def run(self) -> None:
        context = {"job": self.attempt.record.id, "seat": self.attempt.seat}
        try:
            self.solve()
        except Abandoned as abandoned:
            self.solver.stop()
            log.warning("help abandoned", extra={**context, "crash": abandoned.crash})
            if abandoned.crash is None:
                return
        if self.overrun != "cancelled":
            with suppress(StoreError):
                self.attempt.confer(self.notes, is_done=True)
        log.info("helped", extra={**context, "seconds": round(time.monotonic() - self.started, 4)})

    def take(self, tag: Tag, payload: bytearray) -> State | None:
        return "done" if tag == Tag.HELPED else super().take(tag, payload)

    def confer(self, notes: dict[str, bytes], seats: int) -> list[bytes] | None:
        news = None if self.overrun == "cancelled" else super().confer(notes, seats)
        if news is None:
            self.cancel()
        return news

    def lose(self) -> None:
        self.cancel()

    def write_news(self) -> None:
        """The job's record is the lead's."""

    def cut_off(self) -> State:
        raise Abandoned
