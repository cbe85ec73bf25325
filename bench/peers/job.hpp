// What the native peers share: the files and the clock of one job, and its matrix.
#include <Eigen/Sparse>
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Vector = Eigen::VectorXd;
using Triplets = std::vector<Eigen::Triplet<double>>;
constexpr double TAU = 10, ETA = 0.3, DELTA = 1e-4, TOLERANCE = 1e-8, FIXED_MASS = 1;

template <typename T>
std::vector<T> read(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::vector<T> values(file.tellg() / sizeof(T));
  file.seekg(0).read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
  return values;
}

// Numbers the rows breadth first, for the cache.
Eigen::PermutationMatrix<Eigen::Dynamic> renumbering(const Matrix& matrix) {
  Eigen::VectorXi place = Eigen::VectorXi::Constant(matrix.rows(), -1);
  std::vector<int> queue;
  for (int root = 0, head = 0; root < matrix.rows(); root++) {
    if (place[root] < 0) place[root] = queue.size(), queue.push_back(root);
    for (; head < int(queue.size()); head++)
      for (Matrix::InnerIterator it(matrix, queue[head]); it; ++it)
        if (place[it.col()] < 0) place[it.col()] = queue.size(), queue.push_back(it.col());
  }
  return Eigen::PermutationMatrix<Eigen::Dynamic>(place);
}

struct Job {
  std::string folder, task;
  int sector, nodeCount, rows, own, other;
  std::vector<int> links, triangles, tetrahedra;
  std::vector<double> values;
  // Whether the rows are the sector's lower simplices, which they are unless it is the last of several.
  bool lower;
  // The signal on the rows, and on the sector's other side.
  Vector a, b;
  std::chrono::steady_clock::time_point start;

  explicit Job(char** argv) : folder(argv[1]), task(argv[2]), sector(std::stoi(argv[3])) {
    links = read<int>(folder + "/links.i32"), triangles = read<int>(folder + "/triangles.i32");
    values = read<double>(folder + "/signal.f64");
    tetrahedra = read<int>(folder + "/tetrahedra.i32");
    std::array<int, 4> counts{0, int(links.size() / 2), int(triangles.size() / 3), int(tetrahedra.size() / 4)};
    nodeCount = counts[0] = values.size() - counts[1] - counts[2] - counts[3];
    lower = sector == 1 || (sector == 2 && counts[3] > 0);
    const auto offset = [&](int k) { return std::accumulate(counts.begin(), counts.begin() + k, 0); };
    rows = counts[sector - lower], own = offset(sector - lower), other = offset(sector - !lower);
    a = Vector::Map(&values[own], rows), b = Vector::Map(&values[other], counts[sector - !lower]);
    restart();
  }

  void restart() { start = std::chrono::steady_clock::now(); }

  // The entries of B₃ᵀ. The nodes of a triangle are packed into one key, with 21 bits each.
  Triplets tetrahedronFaces() const {
    const auto sorted = [](std::array<int, 3> v) {
      const int odd = (v[0] > v[1]) ^ (v[0] > v[2]) ^ (v[1] > v[2]);
      const int64_t low = std::min({v[0], v[1], v[2]}), high = std::max({v[0], v[1], v[2]});
      return std::pair<int64_t, int>(low << 42 | (v[0] + v[1] + v[2] - low - high) << 21 | high, odd);
    };
    size_t slots = 4;
    while (slots < 2 * triangles.size() / 3) slots *= 2;
    std::vector<std::pair<int64_t, int>> table(slots, {-1, 0});
    auto find = [&](int64_t wanted) -> auto& {
      size_t at = (uint64_t(wanted) * 0x9e3779b97f4a7c15 >> 36) & (slots - 1);
      while (table[at].first != wanted && table[at].first >= 0) at = (at + 1) & (slots - 1);
      return table[at];
    };
    for (size_t at = 0; at < triangles.size(); at += 3) {
      const auto [key, odd] = sorted({triangles[at], triangles[at + 1], triangles[at + 2]});
      find(key) = {key, 2 * (at / 3) + odd};
    }
    Triplets entries;
    entries.reserve(tetrahedra.size());
    for (size_t at = 0; at < tetrahedra.size(); at++) {
      const int *v = &tetrahedra[at & ~3], omitted = at & 3;
      const auto [key, odd] = sorted({v[omitted < 1], v[1 + (omitted < 2)], v[2 + (omitted < 3)]});
      const int code = find(key).second;
      entries.emplace_back(at / 4, code / 2, (code ^ odd ^ omitted) & 1 ? -1 : 1);
    }
    return entries;
  }

  // The entries of C, which is the sector's B if the rows are its lower simplices, and otherwise Bᵀ.
  Triplets coupling() const { return coupling(sector); }

  Triplets coupling(int sector) const {
    if (sector == 3) return tetrahedronFaces();
    Triplets entries;
    entries.reserve(sector == 1 ? links.size() : triangles.size());
    if (sector == 1) {
      for (size_t at = 0; at < links.size(); at++) entries.emplace_back(links[at], at / 2, at % 2 ? 1 : -1);
      return entries;
    }
    auto key = [](int i, int j) { return (int64_t(std::min(i, j)) << 32) | std::max(i, j); };
    size_t slots = 4;
    while (slots < links.size()) slots *= 2;
    std::vector<std::pair<int64_t, int>> table(slots, {-1, 0});
    auto find = [&](int64_t wanted) -> auto& {
      size_t at = (uint64_t(wanted) * 0x9e3779b97f4a7c15 >> 32) & (slots - 1);
      while (table[at].first != wanted && table[at].first >= 0) at = (at + 1) & (slots - 1);
      return table[at];
    };
    for (size_t at = 0; at < links.size(); at += 2) {
      const int64_t own = key(links[at], links[at + 1]);
      find(own) = {own, at + (links[at] > links[at + 1])};
    }
    for (size_t at = 0; at < triangles.size(); at++) {
      const int tail = triangles[at], head = triangles[at % 3 == 2 ? at - 2 : at + 1], code = find(key(tail, head)).second;
      entries.emplace_back(lower ? code / 2 : at / 3, lower ? at / 3 : code / 2, (code & 1) == (tail > head) ? 1 : -1);
    }
    return entries;
  }

  void finish(const Vector& onRows, const Vector& onLinks, double mass) {
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    std::fill(values.begin(), values.end(), 0);
    Vector::Map(&values[own], rows) = onRows, Vector::Map(&values[other], b.size()) = onLinks;
    std::ofstream(folder + "/out.f64", std::ios::binary).write(reinterpret_cast<char*>(values.data()), 8 * values.size());
    std::printf("{\"seconds\": %.6f, \"mass\": %.12f}\n", seconds, mass);
  }
};
