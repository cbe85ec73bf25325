// What the native peers share: the files and the clock of one job, and its matrix.
#include <Eigen/Sparse>
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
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
  int sector, nodeCount, rows, own;
  std::vector<int> links, triangles;
  std::vector<double> values;
  // The signal on the nodes or triangles, and on the links.
  Vector a, b;
  std::chrono::steady_clock::time_point start;

  explicit Job(char** argv) : folder(argv[1]), task(argv[2]), sector(std::stoi(argv[3])) {
    links = read<int>(folder + "/links.i32"), triangles = read<int>(folder + "/triangles.i32");
    values = read<double>(folder + "/signal.f64");
    const int linkCount = links.size() / 2;
    nodeCount = values.size() - linkCount - triangles.size() / 3;
    rows = sector == 1 ? nodeCount : triangles.size() / 3, own = sector == 1 ? 0 : nodeCount + linkCount;
    a = Vector::Map(&values[own], rows), b = Vector::Map(&values[nodeCount], linkCount);
    restart();
  }

  void restart() { start = std::chrono::steady_clock::now(); }

  // The entries of C, whose columns are the links: B₁ in sector 1, and B₂ᵀ in sector 2.
  Triplets coupling() const {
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
      entries.emplace_back(at / 3, code / 2, (code & 1) == (tail > head) ? 1 : -1);
    }
    return entries;
  }

  void finish(const Vector& onRows, const Vector& onLinks, double mass) {
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    std::fill(values.begin(), values.end(), 0);
    Vector::Map(&values[own], rows) = onRows, Vector::Map(&values[nodeCount], b.size()) = onLinks;
    std::ofstream(folder + "/out.f64", std::ios::binary).write(reinterpret_cast<char*>(values.data()), 8 * values.size());
    std::printf("{\"seconds\": %.6f, \"mass\": %.12f}\n", seconds, mass);
  }
};
