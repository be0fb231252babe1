// The searches with pagmo's simple genetic algorithm and a C++ cost. ../peers.mjs describes the input.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include <pagmo/algorithms/sga.hpp>
#include <pagmo/archipelago.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/rng.hpp>
#include <pagmo/topologies/ring.hpp>

using pagmo::vector_double;

static int kind, matrices, antennas, slots, weight, values, genes, target;
static std::vector<int> table, gram;

static double stbcCost(const int *genome) {
  int quarters = -4 * matrices * antennas * weight * weight;
  for (int m = 0; m < matrices; m++) {
    for (int l = m; l < matrices; l++) {
      const int sign = (m < matrices / 2) == (l < matrices / 2) ? 1 : -1;
      const int *a = genome + m * antennas, *b = genome + l * antennas;
      int squares = 0;
      for (int i = 0; i < antennas; i++) {
        for (int j = 0; j <= i; j++) {
          const int entry = gram[a[i] * values + b[j]] + sign * gram[a[j] * values + b[i]];
          squares += (i == j ? 1 : 2) * entry * entry;
        }
      }
      quarters += (m == l ? 1 : sign > 0 ? 8 : 4) * squares;
    }
  }
  return quarters / (4.0 * weight * weight);
}

static double tcjmCost(const int *genome) {
  int first[64] = {}, second[64] = {}, inverse[64] = {}, cost = 0;
  for (int label = 1; label < 64; label++) {
    const int row = 5 - __builtin_ctz(label);
    first[label] = first[label & (label - 1)] ^ genome[row];
    second[label] = second[label & (label - 1)] ^ genome[6 + row];
    inverse[second[label]] = label;
  }
  for (int label = 1; label < 64; label++) {
    for (int other : {first[label], second[label], inverse[first[label]]}) cost += std::max(0, 10 - table[label] * table[other]);
  }
  return cost;
}

struct Code {
  vector_double fitness(const vector_double &x) const {
    int genome[1024];
    std::copy(x.begin(), x.end(), genome);
    return {kind == 0 ? stbcCost(genome) : tcjmCost(genome)};
  }
  std::pair<vector_double, vector_double> get_bounds() const { return {vector_double(genes, 0), vector_double(genes, values - 1)}; }
  vector_double::size_type get_nix() const { return genes; }
};

static pagmo::algorithm sga(unsigned generations) {
  return pagmo::algorithm{pagmo::sga(generations, 0.6, 1, 1.5 / genes, 1, 3, "binomial", "uniform", "tournament")};
}

int main(int, char **arguments) {
  std::ifstream input(arguments[1]);
  const std::string mode = arguments[2];
  pagmo::random_device::set_seed(std::stoi(arguments[3]));
  input >> kind >> matrices >> antennas >> slots >> weight >> values >> genes >> target;
  table.resize(kind == 0 ? values * slots : values);
  vector_double given(genes);
  for (int &entry : table) input >> entry;
  for (double &gene : given) input >> gene;
  gram.resize(values * values);
  for (int at = 0; at < values * values; at++) {
    for (int row = 0; row < slots; row++) gram[at] += table[at / values * slots + row] * table[at % values * slots + row];
  }

  const auto start = std::chrono::steady_clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(); };
  if (mode == "cost") {
    std::cout << Code().fitness(given)[0];
  } else if (mode == "rate") {
    const auto evaluations = sga(500).evolve(pagmo::population(Code(), 400)).get_problem().get_fevals();
    std::cout << evaluations / seconds();
  } else {
    // Two islands on a ring, which start anew when they stagnate.
    while (seconds() < std::stod(arguments[4])) {
      pagmo::archipelago islands(pagmo::ring(), 2, sga(25), Code(), 100);
      double best = 1e300;
      for (int idle = 0; idle < 8 && seconds() < std::stod(arguments[4]); idle++) {
        islands.evolve();
        islands.wait_check();
        for (const auto &champion : islands.get_champions_f()) {
          if (champion[0] < best) best = champion[0], idle = -1;
        }
        if (best <= target) return std::cout << seconds(), 0;
      }
    }
    std::cout << -1;
  }
}
