"""The best solution so far, as the algorithms hold it. A job that starts again takes it up."""

from typing import NamedTuple, Self

from farkas.arrays import Scalars
from farkas.framing import Packed, pack_arrays, unpack_arrays
from farkas.problems.groups import Groups


class Checkpoint(NamedTuple):
    solution: Scalars | Groups
    found_by: str | None

    def packed(self) -> list[memoryview]:
        arrays = self.solution._asdict() if isinstance(self.solution, Groups) else {"solution": self.solution}
        return pack_arrays({"format": 1, "found_by": self.found_by}, arrays)

    @classmethod
    def unpacked(cls, packed: Packed) -> Self:
        header, views = unpack_arrays(packed)
        arrays = {name: view.copy() for name, view in views.items()}
        return cls(arrays["solution"] if "solution" in arrays else Groups(**arrays), header["found_by"])
