"""Names for the array types that the whole project uses."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Codes: TypeAlias = NDArray[np.int8]
# Unsigned, so that compiled code does not test each index for being negative.
Positions: TypeAlias = NDArray[np.uint32]
# Either doubles or, with dtype object, rationals.
Scalars: TypeAlias = NDArray[Any]
