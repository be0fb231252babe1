"""The descents of lines with SciPy's L-BFGS and a NumPy gradient. ../lines.mjs describes the input."""

import json
import sys
import time
from math import comb
from typing import Callable

import numpy as np
from scipy.optimize import minimize

task = json.load(open(sys.argv[1]))
dimension, size = task["dimension"], task["size"]
off_diagonal = 1 - np.eye(size)


class Flat(Exception):
    """SciPy has no rule on the gradient's length, which is the one that evocode stops by."""


def descend(f: Callable, x: np.ndarray, flat: float, budget: int, moves: int) -> np.ndarray:
    def watched(point: np.ndarray) -> tuple:
        value, gradient = f(point)
        if gradient @ gradient < flat * flat:
            raise Flat(point.copy())
        return value, gradient

    try:
        options = {"maxcor": moves, "maxfun": budget, "ftol": 0, "gtol": 0}
        return minimize(watched, x, jac=True, method="L-BFGS-B", options=options).x
    except Flat as end:
        return end.args[0]


def pairs(parts: np.ndarray) -> tuple:
    """All |<x, y>|^2, and the gradient of a sum over pairs from its derivatives by them."""
    vectors = parts.view(complex).reshape(size, dimension)
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    units = vectors / lengths
    gram = units @ units.conj().T
    squares = (gram.real**2 + gram.imag**2) * off_diagonal

    def gradient(slopes: np.ndarray) -> np.ndarray:
        pull = (slopes * gram) @ units - (slopes * squares).sum(axis=1, keepdims=True) * units
        return (2 * pull / lengths).view(float).ravel()

    return squares, gradient


def pack(parts: np.ndarray) -> float:
    unit, contacts = task["unit"], task["contacts"]
    softness, hardening = task["softness"], task["hardening"]
    level, level_unit = task["bound"] - softness * unit, 2 * np.sqrt(unit / contacts)
    multipliers = np.zeros((size, size))
    for carries in task["carries"]:
        pressure = softness * unit * contacts

        def energy(x: np.ndarray) -> tuple:
            squares, gradient = pairs(x[:-1])
            overlaps = np.maximum(squares + multipliers - (level + level_unit * x[-1]), 0) * off_diagonal
            value = pressure * level_unit * x[-1] + np.vdot(overlaps, overlaps) / 4
            return value, np.append(gradient(overlaps), level_unit * (pressure - overlaps.sum() / 2))

        flat = task["tolerance"] * pressure * np.sqrt(unit / contacts)
        x = descend(energy, np.append(parts, 0), flat, task["budget"], 5)
        parts, level = x[:-1], level + level_unit * x[-1]
        squares = pairs(parts)[0]
        overlaps = np.maximum(squares + multipliers - level, 0) * off_diagonal
        estimate = np.vdot(overlaps, squares) / overlaps.sum()
        multipliers = overlaps * carries / hardening
        level = estimate if carries else estimate - (estimate - level) / hardening
        softness /= hardening
    return np.sqrt(squares.max())


def log_bound(parts: np.ndarray) -> tuple:
    receivers, gain = task["receivers"], task["gain"]
    squares, gradient = pairs(parts)
    rest = 1 / (1 + gain * (1 - squares))
    m = np.sqrt(1 - rest)
    right, wrong = (1 + m) / 2, (1 - m) / 2
    series = sum(comb(receivers - 1 + k, k) * right**k for k in range(receivers))
    total = np.vdot(wrong**receivers * series, off_diagonal) / 2
    factor = (2 * receivers - 1) * comb(2 * receivers - 2, receivers - 1) * gain / total
    return np.log(2 * total / size), gradient(factor * (rest / 4) ** receivers * rest / m * off_diagonal)


def least_bound(parts: np.ndarray) -> float:
    return np.exp(log_bound(descend(log_bound, parts, task["flat"], task["budget"], 8))[0])


began = time.process_time()
values = [(least_bound if "gain" in task else pack)(np.array(start)) for start in task["starts"]]
print(json.dumps({"seconds": time.process_time() - began, "values": values}))
