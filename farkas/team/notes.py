"""The claims that the members of a crew leave for each other."""

import zlib
from dataclasses import replace

from farkas.claim import Claim
from farkas.monitor import Crew


def tell(crew: Crew, topic: str, claim: Claim) -> None:
    crew.say(topic, zlib.compress(b"".join(claim.packed()), 1))


def news(crew: Crew) -> list[Claim]:
    return [Claim.unpacked(zlib.decompress(note)) for note in crew.news()]


def word_in(claim: Claim) -> Claim | None:
    """Its bound alone, or that there is no solution."""
    if claim.stopped_by == "numerics" or (claim.bound is None and claim.status != "infeasible"):
        return None
    word = Claim("infeasible" if claim.bound is None else "unknown", bound=claim.bound)
    return replace(word, confirmed_by=claim.confirmed_by, found_by=claim.found_by)
