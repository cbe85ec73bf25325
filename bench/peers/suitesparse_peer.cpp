// The whole job on SuiteSparse. Usage and files are as for scipy_peer.py; the tasks are "klu" and "lanczos". The tasks "amd" and
// "metis" only order, factor and solve a graph's Laplacian.
// The benchmark's complexes are connected and have no cavity.
#include <klu.h>

#include <Eigen/CholmodSupport>
#include <Eigen/SparseCholesky>
#include <complex>

#include "job.hpp"

using Complex = std::complex<double>;
using Columns = Eigen::SparseMatrix<double>;
const double WIDTH = 1 / std::sqrt(TAU);

// Takes the null space of K out of the rows' signal. Returns the rows that must be grounded to make K regular: none on the last
// sector's upper simplices, one node, or the links of a spanning tree.
std::vector<int> removeNullSpace(Job& job) {
  if (!job.lower) return {};
  if (job.sector == 1) return job.a.array() -= job.a.mean(), std::vector<int>{0};
  const Triplets entries = job.coupling(1);
  Columns b(job.nodeCount, job.rows);
  b.setFromTriplets(entries.begin(), entries.end());
  Columns laplacian = b * b.transpose();
  laplacian.coeffRef(0, 0) += 1;
  job.a -= b.transpose() * Eigen::SimplicialLDLT<Columns>(laplacian).solve(Vector(b * job.a));
  std::vector<int> parent(job.nodeCount), tree;
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (int link = 0; link < job.rows; link++)
    if (const int i = root(job.links[2 * link]), j = root(job.links[2 * link + 1]); i != j) parent[i] = j, tree.push_back(link);
  return tree;
}

// One analysis, and a refactorisation at each step, with no block form, scaling or pivoting.
void byKlu(Job& job, const Columns& c) {
  const int n = job.rows;
  Columns k = c * c.transpose();
  std::vector<int> diagonal(n);
  for (int row = 0; row < n; row++) diagonal[row] = &k.coeffRef(row, row) - k.valuePtr();
  klu_common common;
  klu_defaults(&common);
  common.btf = 0, common.scale = -1, common.tol = 0;
  int *starts = k.outerIndexPtr(), *rows = k.innerIndexPtr();
  klu_symbolic* pattern = klu_analyze(n, starts, rows, &common);

  const std::vector<int> grounded = removeNullSpace(job);
  for (const int row : grounded) k.valuePtr()[diagonal[row]] += 1;
  klu_numeric* real = klu_factor(starts, rows, k.valuePtr(), pattern, &common);
  for (const int row : grounded) k.valuePtr()[diagonal[row]] -= 1;
  const Vector a = job.a, p = c * job.b;
  Vector potential = p, x(n), y(n);
  klu_solve(pattern, real, n, 1, potential.data(), &common);

  std::vector<Complex> shifted(k.valuePtr(), k.valuePtr() + k.nonZeros()), u(n);
  double* entries = reinterpret_cast<double*>(shifted.data());
  klu_numeric* factor = nullptr;
  for (double mass = 2 * a.dot(p) / (a.squaredNorm() + p.dot(potential));;) {
    const Complex z(mass, WIDTH), inverse = 1.0 / z;
    for (int row = 0; row < n; row++) shifted[diagonal[row]] = k.valuePtr()[diagonal[row]] - z * z, u[row] = z * a[row] + p[row];
    if (factor) klu_z_refactor(starts, rows, entries, pattern, factor, &common);
    else factor = klu_z_factor(starts, rows, entries, pattern, &common);
    klu_z_solve(pattern, factor, n, 1, reinterpret_cast<double*>(u.data()), &common);
    // The links are Cᵀy, and Ky = Im(zu), so the quotient needs no product.
    double squares = 0, mixed = 0;
    for (int row = 0; row < n; row++) {
      x[row] = u[row].imag(), y[row] = ((u[row] - potential[row]) * inverse).imag();
      const double product = (z * u[row]).imag();
      squares += x[row] * x[row] + y[row] * product, mixed += x[row] * product;
    }
    const double next = (1 - ETA) * mass + ETA * 2 * mixed / squares;
    if (std::abs(next - mass) <= DELTA) return job.finish(WIDTH * x, WIDTH * (c.transpose() * y), mass);
    mass = next;
  }
}

// ε·Im (T − z)⁻¹e₁ for Lanczos's tridiagonal T.
Vector filtered(const std::vector<double>& alpha, const std::vector<double>& beta, double mass) {
  const int count = alpha.size();
  std::vector<Complex> pivot(count);
  for (int j = count - 1; j >= 0; j--)
    pivot[j] = alpha[j] - Complex(mass, WIDTH) - (j + 1 < count ? beta[j] * beta[j] / pivot[j + 1] : 0);
  Vector y(count);
  Complex value = 1;
  for (int j = 0; j < count; j++) value /= pivot[j], y[j] = WIDTH * value.imag(), value *= -beta[j];
  return y;
}

// CHOLMOD projects, and one Lanczos run on D answers every mass. A second run sums the vectors, which is faster than keeping them.
void byLanczos(Job& job, const Columns& given) {
  Columns k = given * given.transpose();
  const auto rowOrder = renumbering(k);
  for (const int row : removeNullSpace(job)) k.coeffRef(row, row) += 1;
  Eigen::CholmodDecomposition<Columns> cholesky;
  // By default it would go on to try METIS on a large mesh, which takes longer than it saves.
  cholesky.cholmod().nmethods = 1;
  cholesky.cholmod().method[0].ordering = CHOLMOD_AMD;
  cholesky.compute(k);
  const Vector links = given.transpose() * cholesky.solve(Vector(given * job.b));

  const Matrix byRows = rowOrder * given;
  Eigen::VectorXi place = Eigen::VectorXi::Constant(links.size(), -1);
  int next = 0;
  for (int at = 0; at < byRows.nonZeros(); at++)
    if (int& own = place[byRows.innerIndexPtr()[at]]; own < 0) own = next++;
  const Eigen::PermutationMatrix<Eigen::Dynamic> linkOrder(place);
  const Matrix c = byRows * linkOrder.transpose(), ct = c.transpose();
  const int n = job.rows, l = links.size();
  Vector s(n + l), v, w;
  s << rowOrder * job.a, linkOrder * links;
  const double norm = s.norm();
  auto product = [&](double before) {
    w *= -before;
    w.head(n).noalias() += c * v.tail(l), w.tail(l).noalias() += ct * v.head(n);
  };

  std::vector<double> alpha, beta;
  Vector y;
  double mass = 0;
  v = s / norm, w = Vector::Zero(n + l);
  for (bool done = false; !done;) {
    for (int step = 0; step < 10; step++) {
      product(beta.empty() ? 0 : beta.back());
      alpha.push_back(v.dot(w));
      w -= alpha.back() * v;
      beta.push_back(w.norm());
      w /= beta.back(), v.swap(w);
    }
    for (mass = alpha[0];;) {
      y = filtered(alpha, beta, mass);
      double form = 0;
      for (int j = 0; j < y.size(); j++) form += y[j] * (alpha[j] * y[j] + (j > 0 ? 2 * beta[j - 1] * y[j - 1] : 0));
      const double following = (1 - ETA) * mass + ETA * form / y.squaredNorm();
      if (std::abs(following - mass) <= DELTA) break;
      mass = following;
    }
    done = y.tail(4).norm() < TOLERANCE;
  }
  Vector x = Vector::Zero(n + l);
  v = s / norm;
  for (int j = 0; j < y.size(); j++) {
    x += norm * y[j] * v;
    product(j > 0 ? beta[j - 1] : 0);
    w = (w - alpha[j] * v) / beta[j], v.swap(w);
  }
  job.finish(rowOrder.transpose() * x.head(n), linkOrder.transpose() * x.tail(l), mass);
}

// The gradient part of the links, by CHOLMOD's supernodal factor. Numbering the rows for the cache first makes it faster.
void bySupernodes(Job& job, const Columns& c) {
  Columns k = c * c.transpose();
  k.coeffRef(0, 0) += 1;
  const Vector p = c * job.b;
  job.restart();
  const auto order = renumbering(k);
  Columns ordered;
  ordered = k.twistedBy(order);
  Eigen::CholmodSupernodalLLT<Columns> cholesky;
  cholesky.cholmod().nmethods = 1;
  cholesky.cholmod().method[0].ordering = job.task == "amd" ? CHOLMOD_AMD : CHOLMOD_METIS;
  const Vector potential = cholesky.compute(ordered).solve(Vector(order * p));
  job.finish(Vector::Zero(job.rows), c.transpose() * (order.transpose() * potential), cholesky.cholmod().lnz);
}

int main(int, char** argv) {
  Job job(argv);
  const Triplets entries = job.coupling();
  Columns c(job.rows, job.b.size());
  c.setFromTriplets(entries.begin(), entries.end());
  (job.task == "klu" ? byKlu : job.task == "lanczos" ? byLanczos : bySupernodes)(job, c);
}
