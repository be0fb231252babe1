"""SciPy's basin hopping on the STBC cost with free unit columns, with a NumPy cost and its exact gradient.

Arguments: a file with "matrices antennas slots target" and one genome, then "cost" or "time", a seed and a cap in seconds.
"""

import sys
import time

import numpy as np
from scipy.optimize import basinhopping, check_grad

path, mode, seed, cap = sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4])
numbers = np.array(open(path).read().split(), dtype=float)
matrices, antennas, slots = (int(x) for x in numbers[:3])
target, given = numbers[3], numbers[4:]
count = matrices * antennas

same = np.equal.outer(*2 * [np.arange(matrices) < matrices // 2])
sign = np.where(same, 1.0, -1.0)[:, None, :, None]
# Each mixed pair appears twice, and a matrix with itself as 2 AᵀA.
share = (np.where(same, 1.0, 0.5) - 0.75 * np.eye(matrices))[:, None, :, None]


def cost_and_gradient(x: np.ndarray) -> tuple[float, np.ndarray]:
    columns = x.reshape(count, slots)
    norms = np.linalg.norm(columns, axis=1, keepdims=True)
    units = columns / norms
    gram = (units @ units.T).reshape(matrices, antennas, matrices, antennas)
    both = gram + sign * gram.transpose(0, 3, 2, 1)
    weighted = share * both
    slope = 8 * weighted.reshape(count, count) @ units
    # Only the part across a column counts, since its length is divided out.
    slope -= units * (slope * units).sum(axis=1, keepdims=True)
    return float(np.vdot(weighted, both)) - count, (slope / norms).ravel()


class Hop:
    """SciPy's own hop, taken from unit columns. Left alone, the columns grow, and the hops no longer move them."""

    def __init__(self, random: np.random.Generator) -> None:
        self.random = random
        self.stepsize = 0.5

    def __call__(self, x: np.ndarray) -> np.ndarray:
        columns = x.reshape(count, slots)
        units = columns / np.linalg.norm(columns, axis=1, keepdims=True)
        return units.ravel() + self.random.uniform(-self.stepsize, self.stepsize, x.size)


class Finished(Exception):
    pass


def checked_cost() -> float:
    cost, gradient = cost_and_gradient(given)
    error = check_grad(lambda x: cost_and_gradient(x)[0], lambda x: cost_and_gradient(x)[1], given)
    assert error < 1e-4 * np.linalg.norm(gradient), "the gradient is not that of the cost"
    return cost


def time_to_target() -> float:
    """Processor seconds up to the very evaluation that arrives, or -1."""
    start = time.process_time()

    def watched(x: np.ndarray) -> tuple[float, np.ndarray]:
        cost, gradient = cost_and_gradient(x)
        if cost <= target or time.process_time() - start > cap:
            raise Finished(cost <= target)
        return cost, gradient

    random = np.random.default_rng(seed)
    first = random.normal(size=count * slots) / np.sqrt(slots)
    descent = {"method": "L-BFGS-B", "jac": True}
    try:
        basinhopping(watched, first, 10**9, minimizer_kwargs=descent, take_step=Hop(random), seed=seed)
    except Finished as end:
        if end.args[0]:
            return time.process_time() - start
    return -1


print(checked_cost() if mode == "cost" else time_to_target())
