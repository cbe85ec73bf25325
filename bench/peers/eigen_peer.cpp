// One conjugate-gradient solve on Eigen. Usage and files are as for scipy_peer.py.
#include <Eigen/IterativeLinearSolvers>

#include "job.hpp"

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

int main(int, char** argv) {
  Job job(argv);
  const int rows = job.rows;
  Triplets entries = job.coupling(), both;
  Vector s(rows + job.b.size());
  s << job.a, job.b;
  for (auto& e : entries) both.emplace_back(e.row(), rows + e.col(), e.value()), both.emplace_back(rows + e.col(), e.row(), e.value());
  Matrix given(s.size(), s.size());
  given.setFromTriplets(both.begin(), both.end());
  auto order = renumbering(given);
  Filter filter;
  filter.dirac = Matrix(order * given) * order.transpose();
  s = order * s;

  Eigen::ConjugateGradient<Filter, Eigen::Lower | Eigen::Upper, Eigen::IdentityPreconditioner> cg;
  cg.setTolerance(TOLERANCE).compute(filter);
  filter.mass = FIXED_MASS;
  job.restart();
  Vector x = cg.solve(s);
  if (cg.info() != Eigen::Success) return std::fputs("cg did not converge\n", stderr), 1;
  x = order.transpose() * x;
  job.finish(x.head(rows), x.tail(job.b.size()), filter.mass);
}
