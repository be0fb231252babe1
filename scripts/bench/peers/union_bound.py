"""Descents on the union bound of a QPSK space-time code, by SciPy's L-BFGS-B with a NumPy gradient, on one core.

Arguments: symbols, antennas, slots, receivers, Eb/N0 in dB, seconds. Prints each descent's bound, and the time.
"""
import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import itertools
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize

symbols, antennas, slots, receivers = map(int, sys.argv[1:5])
ebn0, seconds = map(float, sys.argv[5:7])
components = 2 * symbols
snr = 10 ** (ebn0 / 10) * components / slots
steps = np.array(list(itertools.product((-1.0, 0.0, 1.0), repeat=components)))
steps = steps[len(steps) // 2 + 1 :]  # one of each pair of opposite differences
changed = np.abs(steps).sum(axis=1)
weights = 2 * 2.0**-changed * changed / components / 6
rates = snr / np.sin(np.radians([15, 45, 75])) ** 2


def determinants_and_inverses(matrices):
    if antennas != 2:
        return np.linalg.det(matrices).real, np.linalg.inv(matrices)
    a, b, c, d = (matrices[..., i, j] for i in (0, 1) for j in (0, 1))
    determinants = (a * d - b * c).real
    return determinants, np.stack([d, -b, -c, a], axis=-1).reshape(matrices.shape) / determinants[..., None, None]


def log_bound(x):
    scale = np.sqrt(slots / (x @ x))
    unit = x * scale
    deltas = (steps @ unit.reshape(components, -1)).view(complex).reshape(-1, slots, antennas)
    grams = deltas.conj().transpose(0, 2, 1) @ deltas
    determinants, inverses = determinants_and_inverses(np.eye(antennas) + rates[:, None, None, None] * grams)
    terms = weights * determinants**-receivers
    pulls = ((terms * rates[:, None])[..., None, None] * inverses).sum(axis=0)
    slope = -2 * receivers * (steps.T @ (deltas @ pulls).reshape(len(steps), -1).view(float)).ravel() / terms.sum()
    return np.log(terms.sum()), scale * (slope - unit * (slope @ unit) / slots)


random = np.random.default_rng(1)
bounds = []
start = time.perf_counter()
while time.perf_counter() - start < seconds:
    x = random.normal(size=2 * components * slots * antennas)
    # It stops when a step gains under 2e-5 of the bound, as ours does when ten steps gain under 2e-4.
    found = minimize(log_bound, x * np.sqrt(slots / (x @ x)), jac=True, method="L-BFGS-B", options={"ftol": 2e-6})
    bounds.append(float(np.exp(found.fun)))
print(json.dumps({"seconds": time.perf_counter() - start, "bounds": bounds}))
