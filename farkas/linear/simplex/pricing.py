"""Which infeasibility goes next: dual steepest edge (Forrest and Goldfarb, 1992), and primal Devex (Harris, 1973)."""

import numpy as np

from farkas.compiled.bitset import first_from, insert, remove
from farkas.compiled.jit import flag, inlined, subroutine
from farkas.linear.simplex.solves import add, clear, ftran
from farkas.linear.simplex.state import DUAL_TOLERANCE, UPDATES, Factors, Tableau
from farkas.linear.simplex.tableau import compute_rho, dual_infeasibility, primal_infeasibility

_LEAST_WEIGHT = 1e-4
_UNDERESTIMATE = 0.25  # a row whose weight was below this share of the true one competes again
_DEVEX_RESET = 1e7


@inlined
def rate_position(t: Tableau, k: int, j: int) -> None:
    """After the value or the weight of variable j, at position k, has changed."""
    excess = primal_infeasibility(t, j)
    t.merit[k] = excess * excess / t.weight[j]
    if excess > 0:
        insert(t.infeasible, k)


@subroutine
def rate_all_positions(t: Tableau, f: Factors) -> None:
    t.infeasible[:] = 0
    for k in range(len(f.row_at) + f.counts[UPDATES]):
        if f.basic[k] >= 0:
            rate_position(t, k, f.basic[k])


@subroutine
def choose_leaving(t: Tableau, f: Factors) -> int:
    """The position of the largest infeasibility² / ‖ρ‖², with its ρ computed; or −1."""
    end = len(f.row_at) + f.counts[UPDATES]
    while True:
        p, best, k = -1, 0.0, first_from(t.infeasible, 0, end)
        while k < end:
            if t.merit[k] > best:
                p, best = k, t.merit[k]
            elif t.merit[k] == 0:
                remove(t.infeasible, k)
            k = first_from(t.infeasible, k + 1, end)
        if p < 0:
            return p
        compute_rho(t, f, p)
        norm = 0.0
        for s in range(t.rho.size[0]):
            norm += t.rho.value[t.rho.support[s]] ** 2
        estimate, t.weight[f.basic[p]] = t.weight[f.basic[p]], max(norm, 1e-30)
        if not estimate < _UNDERESTIMATE * norm:
            return p
        rate_position(t, p, f.basic[p])


@subroutine
def update_edge_weights(t: Tableau, f: Factors, p: int, entering: int) -> None:
    """wₖ ← wₖ − 2(αₖ/αₚ)τₖ + (αₖ/αₚ)²wₚ, where α is the entering column and τ = B⁻¹ρ."""
    tau, column = t.scratch, t.column
    clear(tau)
    for s in range(t.rho.size[0]):
        add(f, tau, t.rho.support[s], t.rho.value[t.rho.support[s]])
    ftran(f, tau, flag(False))
    own, twice = t.weight[f.basic[p]] / column.value[p] ** 2, 2 / column.value[p]
    for s in range(column.size[0]):
        k = column.support[s]
        j, alpha = np.uint32(f.basic[k]), column.value[k]
        t.weight[j] = max(t.weight[j] + alpha * (alpha * own - twice * tau.value[k]), _LEAST_WEIGHT)
    t.weight[entering] = max(own, _LEAST_WEIGHT)


@subroutine
def choose_entering(t: Tableau) -> int:
    """The variable of the largest reduced cost² / reference weight that improves the objective; or −1."""
    entering, best = -1, 0.0
    for j in range(len(t.x)):
        gain = dual_infeasibility(t, j)
        if gain > t.reals[DUAL_TOLERANCE] and gain * gain > best * t.devex[j]:
            entering, best = j, gain * gain / t.devex[j]
    return entering


@subroutine
def update_devex(t: Tableau, entering: int, leaving: int) -> None:
    own = t.devex[entering] / t.row.value[entering] ** 2
    for s in range(t.row.size[0]):
        j = t.row.support[s]
        t.devex[j] = max(t.devex[j], own * t.row.value[j] ** 2)
    t.devex[leaving] = max(own, 1.0)
    if own > _DEVEX_RESET:
        t.devex[:] = 1.0
