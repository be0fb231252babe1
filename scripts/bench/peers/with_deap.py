"""The searches with DEAP and a NumPy cost. ../peers.mjs describes the input."""

import random
import sys
import time
from typing import Callable, Sequence

import numpy as np
from deap import algorithms, base, creator, tools

path, mode, seed, cap = sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4])
numbers = np.array(open(path).read().split(), dtype=float)
kind, matrices, antennas, slots, weight, values, genes, target = (int(x) for x in numbers[:8])
table, given = numbers[8:-genes], [int(x) for x in numbers[-genes:]]


def stbc_cost() -> Callable[[Sequence[int]], float]:
    columns = table.reshape(values, slots)
    same = np.equal.outer(*2 * [np.arange(matrices) < matrices // 2])
    sign = np.where(same, 1.0, -1.0)[:, None, :, None]
    # Each mixed pair appears twice, and a matrix with itself as 2 AᵀA.
    share = np.where(same, 1.0, 0.5) - 0.75 * np.eye(matrices)
    constant = matrices * antennas * weight**2

    def cost(genome: Sequence[int]) -> float:
        chosen = columns[genome]
        gram = (chosen @ chosen.T).reshape(matrices, antennas, matrices, antennas)
        both = gram + sign * gram.transpose(0, 3, 2, 1)
        return float((np.einsum("minj,minj->mn", both, both) * share).sum() - constant) / weight**2

    return cost


def tcjm_cost() -> Callable[[Sequence[int]], float]:
    bits = (np.arange(1, 64)[:, None] >> np.arange(5, -1, -1)) & 1
    labels = np.arange(1, 64)

    def cost(genome: Sequence[int]) -> float:
        first, second = np.bitwise_xor.reduce(bits * np.reshape(genome, (2, 1, 6)), axis=2)
        inverse = np.zeros(64, dtype=int)
        inverse[second] = labels
        squares = table[labels] * table[[first, second, inverse[first]]]
        return float(np.maximum(0, 10 - squares).sum())

    return cost


cost = stbc_cost() if kind == 0 else tcjm_cost()
random.seed(seed)
creator.create("Fitness", base.Fitness, weights=(-1.0,))
creator.create("Individual", list, fitness=creator.Fitness)
toolbox = base.Toolbox()
toolbox.register("individual", tools.initRepeat, creator.Individual, lambda: random.randrange(values), genes)
toolbox.register("mutate", tools.mutUniformInt, low=0, up=values - 1, indpb=1 / genes)
toolbox.register("mate", tools.cxUniform, indpb=0.5)
# The default is a deep copy, which DEAP's manual advises against for flat genomes.
toolbox.register("clone", creator.Individual)


def scored(individual: list) -> list:
    individual.fitness.values = (cost(individual),)
    return individual


def by_cost(individual: list) -> float:
    return individual.fitness.values[0]


def published_rate(generations: int) -> float:
    population = sorted((scored(toolbox.individual()) for _ in range(400)), key=by_cost)
    start = time.perf_counter()
    for _ in range(generations):
        second = random.randrange(1, 400)
        ranks = [random.randrange(second), second]
        children = tools.cxUniform(*(toolbox.clone(population[rank]) for rank in ranks), 1 / genes)
        culls = random.random() < 0.01
        for rank, child in zip(ranks, children):
            brood = [child] + [toolbox.mutate(toolbox.clone(child))[0] for _ in range(2)]
            place = -1 if culls else rank
            population[place] = min([*map(scored, brood), population[place]], key=by_cost)
        population.sort(key=by_cost)
    return generations / (time.perf_counter() - start)


def time_to_target() -> float:
    """A generational algorithm with tournaments and an elite, which starts anew when it stagnates."""
    start = time.perf_counter()
    while True:
        population = [scored(toolbox.individual()) for _ in range(100)]
        best, idle = float("inf"), 0
        while idle < 200:
            elite = min(population, key=by_cost)
            best, idle = min(best, by_cost(elite)), idle + 1 if by_cost(elite) >= best else 0
            if best <= target:
                return time.perf_counter() - start
            if time.perf_counter() - start > cap:
                return -1
            offspring = algorithms.varAnd(tools.selTournament(population, 99, 4), toolbox, 0.6, 1.0)
            population = [elite, *map(scored, offspring)]


print(cost(given) if mode == "cost" else published_rate(2000) if mode == "rate" else time_to_target())
