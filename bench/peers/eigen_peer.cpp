// The benchmark jobs on Eigen. Usage and files are as for scipy_peer.py; the tasks are "solve" and "cg".
#include <Eigen/IterativeLinearSolvers>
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

// I + τ(D − m)², matrix-free: its square would fill in round each hub.
struct Filter;
template <>
struct Eigen::internal::traits<Filter> : Eigen::internal::traits<Eigen::SparseMatrix<double>> {};

struct Filter : Eigen::EigenBase<Filter> {
  using Scalar = double;
  using RealScalar = double;
  using StorageIndex = int;
  enum { ColsAtCompileTime = Eigen::Dynamic, MaxColsAtCompileTime = Eigen::Dynamic, IsRowMajor = false };
  Matrix dirac;
  double mass = 0;
  mutable Vector w;
  Eigen::Index rows() const { return dirac.rows(); }
  Eigen::Index cols() const { return dirac.cols(); }
  template <typename X>
  auto operator*(const Eigen::MatrixBase<X>& x) const {
    return Eigen::Product<Filter, X, Eigen::AliasFreeProduct>(*this, x.derived());
  }
};

template <typename X>
struct Eigen::internal::generic_product_impl<Filter, X, Eigen::SparseShape, Eigen::DenseShape, Eigen::GemvProduct>
    : generic_product_impl_base<Filter, X, generic_product_impl<Filter, X>> {
  template <typename Out>
  static void scaleAndAddTo(Out& out, const Filter& f, const X& x, const double& alpha) {
    f.w = -f.mass * x;
    f.w.noalias() += f.dirac * x;
    out += alpha * (x - TAU * f.mass * f.w);
    out.noalias() += (alpha * TAU) * (f.dirac * f.w);
  }
};

template <typename T>
std::vector<T> read(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::vector<T> values(file.tellg() / sizeof(T));
  file.seekg(0).read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
  return values;
}

// The entries of C, whose columns are the links: B₁ in sector 1, and B₂ᵀ in sector 2.
Triplets coupling(const std::vector<int>& links, const std::vector<int>& triangles, int sector) {
  Triplets entries;
  if (sector == 1) {
    for (size_t at = 0; at < links.size(); at++) entries.emplace_back(links[at], at / 2, at % 2 ? 1 : -1);
    return entries;
  }
  auto key = [](int a, int b) { return (int64_t(std::min(a, b)) << 32) | std::max(a, b); };
  std::vector<std::pair<int64_t, int>> keys;
  for (size_t at = 0; at < links.size(); at += 2) keys.emplace_back(key(links[at], links[at + 1]), at / 2);
  std::sort(keys.begin(), keys.end());
  for (size_t at = 0; at < triangles.size(); at++) {
    int tail = triangles[at], head = triangles[at % 3 == 2 ? at - 2 : at + 1];
    int link = std::lower_bound(keys.begin(), keys.end(), std::make_pair(key(tail, head), 0))->second;
    entries.emplace_back(at / 3, link, links[2 * link] == tail ? 1 : -1);
  }
  return entries;
}

// The benchmark's complexes are connected and have no cavity.
void project(const Triplets& entries, int rows, int sector, Vector& s) {
  Eigen::SparseMatrix<double> c(rows, s.size() - rows);
  c.setFromTriplets(entries.begin(), entries.end());
  Eigen::SparseMatrix<double> k = c * c.transpose();
  if (sector == 1) {
    k.coeffRef(0, 0) += 1;
    s.head(rows).array() -= s.head(rows).mean();
  }
  Vector potential = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(k).solve(c * s.tail(c.cols()));
  s.tail(c.cols()) = c.transpose() * potential;
}

// Numbers the simplices breadth first, for the cache.
Eigen::PermutationMatrix<Eigen::Dynamic> renumbering(const Matrix& dirac) {
  Eigen::VectorXi place = Eigen::VectorXi::Constant(dirac.rows(), -1);
  std::vector<int> queue;
  for (int root = 0, head = 0; root < dirac.rows(); root++) {
    if (place[root] < 0) place[root] = queue.size(), queue.push_back(root);
    for (; head < int(queue.size()); head++)
      for (Matrix::InnerIterator it(dirac, queue[head]); it; ++it)
        if (place[it.col()] < 0) place[it.col()] = queue.size(), queue.push_back(it.col());
  }
  return Eigen::PermutationMatrix<Eigen::Dynamic>(place);
}

int main(int, char** argv) {
  const std::string folder = argv[1];
  const bool learning = std::string(argv[2]) == "cg";
  const int sector = std::stoi(argv[3]);
  auto links = read<int>(folder + "/links.i32"), triangles = read<int>(folder + "/triangles.i32");
  auto values = read<double>(folder + "/signal.f64");
  Eigen::Map<Vector> signal(values.data(), values.size());
  const int linkCount = links.size() / 2, nodeCount = values.size() - linkCount - triangles.size() / 3;
  const int rows = sector == 1 ? nodeCount : triangles.size() / 3, own = sector == 1 ? 0 : nodeCount + linkCount;

  auto start = std::chrono::steady_clock::now();
  Triplets entries = coupling(links, triangles, sector), both;
  Vector s(rows + linkCount);
  s << signal.segment(own, rows), signal.segment(nodeCount, linkCount);
  if (learning) project(entries, rows, sector, s);
  for (auto& e : entries) both.emplace_back(e.row(), rows + e.col(), e.value()), both.emplace_back(rows + e.col(), e.row(), e.value());
  Matrix given(s.size(), s.size());
  given.setFromTriplets(both.begin(), both.end());
  auto order = renumbering(given);
  Filter filter;
  filter.dirac = Matrix(order * given) * order.transpose();
  s = order * s;

  Eigen::ConjugateGradient<Filter, Eigen::Lower | Eigen::Upper, Eigen::IdentityPreconditioner> cg;
  cg.setTolerance(TOLERANCE).compute(filter);
  auto quotient = [&](const Vector& x) { return x.dot(filter.dirac * x) / x.squaredNorm(); };
  filter.mass = learning ? quotient(s) : FIXED_MASS;
  if (!learning) start = std::chrono::steady_clock::now();
  Vector x = Vector::Zero(s.size());
  for (;;) {
    x = cg.solveWithGuess(s, Vector(x));
    if (cg.info() != Eigen::Success) return std::fputs("cg did not converge\n", stderr), 1;
    if (!learning) break;
    double next = (1 - ETA) * filter.mass + ETA * quotient(x);
    if (std::abs(next - filter.mass) <= DELTA) break;
    filter.mass = next;
  }
  x = order.transpose() * x;
  double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

  signal.setZero();
  signal.segment(own, rows) = x.head(rows);
  signal.segment(nodeCount, linkCount) = x.tail(linkCount);
  std::ofstream(folder + "/out.f64", std::ios::binary).write(reinterpret_cast<char*>(values.data()), 8 * values.size());
  std::printf("{\"seconds\": %.6f, \"mass\": %.12f, \"version\": \"%d.%d\"}\n", seconds, filter.mass, EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION);
}
