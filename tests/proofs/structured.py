"""Integer programs that are just large enough to need cuts, tightening, propagation and fixing."""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp


def program(sense, c, A, row_lower, row_upper, col_upper, integer):
    def listed(values):
        return [None if np.isinf(each) else float(each) for each in values]

    vectors = {"row_lower": listed(row_lower), "row_upper": listed(row_upper), "col_upper": listed(col_upper)}
    sizes = {"col_lower": [0.0] * len(c), "integer": [bool(each) for each in integer]}
    return {"sense": sense, "c": listed(c), "A": [listed(row) for row in A], **vectors, **sizes}


def knapsacks(generator):
    """Decimal weights, general integers, and an objective that moves in steps of 3."""
    A = generator.integers(10, 400, (3, 18)) / 10
    c, sides = 3 * np.rint(A.sum(axis=0) + generator.integers(0, 20, 18)), np.round(A.sum(axis=1) / 1.7, 2)
    return program("max", c, A, [-np.inf] * 3, sides, generator.integers(1, 4, 18), [True] * 18)


def partition(generator):
    A = np.hstack((generator.random((14, 70)) < 0.25, np.eye(14)))
    c = np.concatenate((A[:, :70].sum(axis=0) * 10 + generator.integers(0, 15, 70), [60] * 14))
    return program("min", c, A, [1] * 14, [1] * 14, [1] * 84, [True] * 84)


def lot_sizing(generator):
    """With a big-M, and with backlogs, so that no row bounds a stock."""
    demand, eye = generator.integers(5, 60, 9), np.eye(9)
    carried, none = np.eye(9, k=-1) - eye, np.zeros((9, 9))
    A = np.block([[eye, carried, -carried, none], [eye, none, none, -500 * eye]])
    c = np.concatenate((generator.integers(10, 40, 9) / 10, [0.7] * 9, [2.3] * 8, [50], generator.integers(40, 160, 9)))
    sides = np.concatenate((demand, [-np.inf] * 9)), np.concatenate((demand, [0] * 9))
    return program("min", c, A, *sides, [np.inf] * 27 + [1] * 9, [False] * 27 + [True] * 9)


def facilities(generator):
    """A maximum that moves in no steps, with capacities above all the demand."""
    A = np.block([[np.tile(np.eye(7), 5), np.zeros((7, 5))], [np.repeat(np.eye(5), 7, axis=1), -90 * np.eye(5)]])
    c = -np.concatenate((generator.integers(10, 200, 35) / 10, generator.integers(20, 70, 5)))
    demand = generator.integers(10, 60, 7) / 10
    sides = np.concatenate((demand, [-np.inf] * 5)), np.concatenate((demand, [0] * 5))
    return program("max", c, A, *sides, [np.inf] * 35 + [1] * 5, [False] * 35 + [True] * 5)


def stable_set(generator):
    """Pairs that exclude each other, some of them through a variable that is turned round."""
    pairs = np.argwhere(np.triu(generator.random((26, 26)) < 0.35, 1))
    signs = generator.choice((1, -1), 26, p=(0.7, 0.3))
    A = np.eye(26)[pairs].sum(axis=1) * signs
    c = signs * generator.integers(5, 15, 26)
    return program("max", c, A, [-np.inf] * len(A), 1 + A.clip(max=0).sum(axis=1), [1] * 26, [True] * 26)


def one_machine(generator):
    """Disjunctions by big-M. The weighted starts are summed in an equation, and a fixed variable has a cost too."""
    times, pairs = generator.integers(2, 12, 5), np.argwhere(np.triu(np.ones((5, 5)), 1))
    apart, switches = np.eye(5)[pairs[:, 1]] - np.eye(5)[pairs[:, 0]], 70 * np.eye(10)
    A = np.block([[apart, -switches, np.zeros((10, 2))], [-apart, switches, np.zeros((10, 2))]])
    A = np.vstack((A, [*generator.integers(1, 7, 5), *[0] * 10, -2, 1]))
    lower = [*(times[pairs[:, 0]] - 70), *times[pairs[:, 1]], 0.3]
    made = program(
        "min",
        [0] * 15 + [3, 0.7],
        A,
        lower,
        [np.inf] * 20 + [0.3],
        [55] * 5 + [1] * 10 + [np.inf, 1.5],
        [True] * 15 + [False] * 2,
    )
    made["col_lower"][-1] = 1.5
    return made


def timetable(generator):
    """A lesson takes up an hour, and an hour opens its day. So a lesson and a closed day conflict through two rows."""
    lessons, days, hours = generator.integers(2, 4, 3), np.eye(5), np.eye(10)
    once_a_day, in_hour = np.kron(np.eye(15), [1, 1]), np.tile(hours, 3)
    A = np.block(
        [
            [np.kron(np.eye(3), np.ones(10)), np.zeros((3, 15))],
            [once_a_day, np.zeros((15, 15))],
            [in_hour, -3 * hours, np.zeros((10, 5))],
            [np.zeros((10, 30)), hours, np.repeat(days, 2, axis=0)],
        ]
    )
    c = np.concatenate((generator.integers(0, 9, 30), generator.integers(1, 4, 10), -generator.integers(15, 30, 5)))
    sides = [*lessons, *[-np.inf] * 35], [*lessons, *[1] * 15, *[0] * 10, *[1] * 10]
    return program("min", c, A, *sides, [1] * 45, [True] * 45)


FAMILIES = (knapsacks, partition, lot_sizing, facilities, stable_set, one_machine, timetable)


def model(seed):
    return FAMILIES[seed % len(FAMILIES)](np.random.default_rng(seed))


def optimum_by_scipy(problem):
    def filled(name, missing):
        return [missing if each is None else each for each in problem[name]]

    sign = 1 if problem["sense"] == "min" else -1
    rows = LinearConstraint(problem["A"], filled("row_lower", -np.inf), filled("row_upper", np.inf))
    bounds = Bounds(filled("col_lower", -np.inf), filled("col_upper", np.inf))
    costs = sign * np.array(problem["c"])
    found = milp(costs, integrality=problem["integer"], bounds=bounds, constraints=rows, options={"mip_rel_gap": 0})
    return sign * found.fun
