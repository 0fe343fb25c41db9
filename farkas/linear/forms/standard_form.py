"""An LP as max cᵀz, Az ≤ b, z ≥ 0. Each variable is measured from one of its bounds, or split in two if it has none."""

import numpy as np

from farkas.arrays import Scalars
from farkas.linear.forms.halfspaces import NO_HALFSPACE, Halfspaces


class StandardForm:
    def __init__(self, halfspaces: Halfspaces, A: Scalars, b: Scalars, c: Scalars) -> None:
        """From max cᵀx, Ax ≤ b on those halfspaces, in doubles or in rationals."""
        program, anchors = halfspaces.program, halfspaces.anchors()
        self.origin = 0 * c
        variables: list[tuple[int, int, str, int]] = []
        for j, anchor in enumerate(anchors.tolist()):
            name = program.col_name(j)
            if anchor == NO_HALFSPACE:
                variables += [(j, 1, f"{name}+", anchor), (j, -1, f"{name}-", anchor)]
            else:
                sign = -int(A[anchor, j])
                self.origin[j] = -sign * b[anchor]
                variables.append((j, sign, name if sign > 0 and self.origin[j] == 0 else f"{name}'", anchor))
        columns, signs, self.names, self.anchors = zip(*variables, strict=True)
        self.column_of, self.signs = np.array(columns), np.array(signs, dtype=A.dtype)
        self.rows = np.setdiff1d(np.arange(len(halfspaces)), anchors)  # the halfspaces that remain
        self.A, self.b = A[self.rows][:, self.column_of] * self.signs, b[self.rows] - A[self.rows] @ self.origin
        self.c = c[self.column_of] * self.signs

    def direction(self, z: Scalars) -> Scalars:
        """In the program's own variables; add `origin` for a point."""
        x: Scalars = 0 * self.origin
        np.add.at(x, self.column_of, self.signs * z)
        return x
