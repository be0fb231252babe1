// pagmo's cmaes and de, each with its default settings, on the functions of ../strategies.mjs.
// Arguments: a file with the rotation and one point, the function, whether it is rotated, and then either "value", or the
// algorithm, its population, the seed, the target and the most evaluations.
// The library was built without AVX. With it, Eigen would free the library's matrices in another way than they were made.
#define EIGEN_MALLOC_ALREADY_ALIGNED 1

#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <string>

#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <pagmo/rng.hpp>

using pagmo::vector_double;

constexpr int N = 20, MOST_DOUBLINGS = 7;
static double rotation[N][N], centre[N], axes[N], target = -1;
static bool isRotated;
static char shape;
static long evaluations, most = 2;
struct Finished {
  bool reached;
};

static double valueAt(const double *x) {
  double shifted[N], z[N], total = 0;
  for (int i = 0; i < N; i++) z[i] = shifted[i] = x[i] - centre[i];
  for (int i = 0; i < N && isRotated; i++) {
    z[i] = 0;
    for (int j = 0; j < N; j++) z[i] += rotation[i][j] * shifted[j];
  }
  if (shape == 'e') {
    for (int i = 0; i < N; i++) total += axes[i] * z[i] * z[i];
  } else if (shape == 'o') {
    for (int i = 0; i + 1 < N; i++) total += 100 * std::pow(z[i] * (z[i] + 2) - z[i + 1], 2) + z[i] * z[i];
  } else {
    for (int i = 0; i < N; i++) total += z[i] * z[i] + 10 * (1 - std::cos(2 * M_PI * z[i]));
  }
  return total;
}

struct Function {
  vector_double fitness(const vector_double &x) const {
    const double value = valueAt(x.data());
    if (++evaluations >= most || value <= target) throw Finished{value <= target};
    return {value};
  }
  std::pair<vector_double, vector_double> get_bounds() const { return {vector_double(N, -5), vector_double(N, 5)}; }
};

int main(int, char **arguments) {
  std::ifstream input(arguments[1]);
  const std::string name = arguments[2], mode = arguments[4];
  shape = name == "ellipsoid" ? 'e' : name == "Rosenbrock" ? 'o' : 'a';
  isRotated = std::string(arguments[3]) == "true";
  double point[N];
  for (auto &row : rotation) for (double &entry : row) input >> entry;
  for (double &entry : centre) input >> entry;
  for (double &entry : point) input >> entry;
  for (int i = 0; i < N; i++) axes[i] = std::pow(1e6, i / (N - 1.0));
  if (mode == "value") return std::printf("%.17g", valueAt(point)), 0;

  const unsigned population = std::stoi(arguments[5]), endless = 1e9;
  pagmo::random_device::set_seed(std::stoi(arguments[6]));
  target = std::stod(arguments[7]);
  most = std::stol(arguments[8]);
  // The default tolerances, 1e-6, would end a run short of the target.
  const double flat = target / 10, narrow = 1e-12;
  const std::clock_t start = std::clock();
  const auto began = std::chrono::steady_clock::now();
  try {
    // pagmo has no restarts of its own. These are evocode's: cmaes doubles its population each time.
    for (int restart = 0;; restart++) {
      if (mode == "cmaes") {
        pagmo::cmaes(endless, -1, -1, -1, -1, 0.5, flat, narrow).evolve(pagmo::population(Function(), population << restart % (MOST_DOUBLINGS + 1)));
      } else {
        pagmo::de(endless, 0.8, 0.9, 2, flat, narrow).evolve(pagmo::population(Function(), population));
      }
    }
  } catch (const Finished &end) {
    std::printf("{\"reached\": %s, \"evaluations\": %ld, \"seconds\": %g, \"wall\": %g}", end.reached ? "true" : "false", evaluations,
                double(std::clock() - start) / CLOCKS_PER_SEC, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
}
