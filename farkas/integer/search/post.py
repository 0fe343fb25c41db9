"""The letters between the lead of a proof and its helpers. They travel among the crew's notes."""

from typing import Any

import orjson
import zstandard

from farkas.monitor import Crew

_MARK = b"subtrees:"


def send(crew: Crew, letter: dict[str, Any]) -> None:
    """It replaces the sender's last one, which may never arrive."""
    crew.say("subtrees", _MARK + zstandard.compress(orjson.dumps(letter, option=orjson.OPT_SERIALIZE_NUMPY), 1))


class Mailroom:
    """A crew whose news is without the letters, which wait here."""

    def __init__(self, crew: Crew) -> None:
        self.most, self.convene, self.say, self.adjourn = crew.most, crew.convene, crew.say, crew.adjourn
        self._crew, self._notes, self._letters = crew, list[bytes](), list[bytes]()

    def news(self) -> list[bytes]:
        self._sort()
        notes, self._notes = self._notes, []
        return notes

    def has_letters(self) -> bool:
        self._sort()
        return bool(self._letters)

    def letters(self) -> list[dict[str, Any]]:
        self._sort()
        letters, self._letters, self._notes = self._letters, [], []
        return [orjson.loads(zstandard.decompress(each.removeprefix(_MARK))) for each in letters]

    def _sort(self) -> None:
        for note in self._crew.news():
            (self._letters if note.startswith(_MARK) else self._notes).append(note)
