"""How the ceiling is divided, and what one request holds of it.

What a body becomes cannot be told from its size. So only light work is done in the API process, where it is charged
the worst that it could take, and all other work goes to a clerk, whose limit the kernel enforces.
"""

from contextlib import AbstractContextManager, ExitStack, nullcontext

from farkas.errors import Fault, TooLargeError
from service.api.memory.shares import Hold, Share
from service.settings import Settings

MEGABYTE = 1 << 20
LIGHT_BYTES = 1 << 18  # of input
THREADS_BEYOND_WAITS = 56
_OWN, _LIGHT_WORK = 320 * MEGABYTE, 256 * MEGABYTE  # the first is for the code, the threads and the clerks' host
_WORST_GROWTH, _BYTES_PER_DECLARED = 600, 24
_FREE_BYTES = 1 << 17  # that a thread may hold without asking
_MOST_IN_LINE = 16


class TooHeavy(Exception):
    """The work is for a clerk. It has about so many bytes of input, of which `plain` were never compressed."""

    def __init__(self, size: int, plain: int) -> None:
        self.size, self.plain = size, plain


class Budget:
    def __init__(self, settings: Settings) -> None:
        contested = len(set(settings.tenants_by_key().values())) > 1
        rest = settings.max_api_bytes - _OWN - _LIGHT_WORK
        busy = "the service has no memory to spare for this just now; try again"
        threads = settings.max_waits + THREADS_BEYOND_WAITS
        self.threads = (
            Share(threads, True, "you have too many requests open; send fewer at once") if contested else None
        )
        self.waits = Share(
            settings.max_waits, contested, "too many requests are waiting; try again, or leave out wait and poll"
        )
        self.light_work = Share(_LIGHT_WORK, contested, busy, patience=30, is_in_order=True)
        self.uploads = Share(rest // 5, contested, "too many large bodies are on their way; try again", patience=60)
        self.replies = Share(rest // 5, contested, busy, patience=10)
        self.clerks = Share(rest * 3 // 5, contested, busy, patience=60, is_in_order=True)
        crowded = "too many large bodies are being read; try again"
        self.large_turns = Share(settings.max_large_bodies, contested, crowded, 120, longest_line=_MOST_IN_LINE)
        self.least_work = min(_BYTES_PER_DECLARED * settings.max_declared, _LIGHT_WORK // 4)


class Allowance:
    """A clerk's, which needs no counting."""

    def weigh(self, size: int) -> None:
        """So many bytes are about to be held, until the reply has left."""

    def require_light(self, size: int) -> None:
        """Of plain input. Raises TooHeavy."""

    def working_on(self, size: int) -> AbstractContextManager[object]:
        """Raises TooHeavy."""
        return nullcontext()


class Visit(Allowance):
    """What one request holds in the API process. Each method may wait, and may raise TooManyRequests."""

    def __init__(self, budget: Budget, tenant: str) -> None:
        self.budget, self.tenant, self.held = budget, tenant, ExitStack()
        if budget.threads:
            self.held.enter_context(budget.threads.hold(tenant, 1))
        self._reply = self.hold(budget.replies)

    def hold(self, share: Share) -> Hold:
        return self.held.enter_context(Hold(share, self.tenant))

    def weigh(self, size: int) -> None:
        grow(self._reply, size)

    def require_light(self, size: int) -> None:
        if size > LIGHT_BYTES:
            raise TooHeavy(size, size)

    def working_on(self, size: int) -> Hold:
        self.require_light(size)
        return self.budget.light_work.hold(self.tenant, self.budget.least_work + _WORST_GROWTH * size)


def grow(hold: Hold, size: int) -> None:
    if size > hold.share.capacity:
        raise too_much(hold.share.capacity)
    if size > _FREE_BYTES:
        hold.grow_to(size)


def too_much(most: int, cure: str = "the operator's max_api_bytes sets that") -> TooLargeError:
    return TooLargeError(Fault(f"this needs more than the {most:,} bytes of memory that it may have; {cure}"))
