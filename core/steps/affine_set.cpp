#include "core/steps/affine_set.h"

#include <algorithm>
#include <numeric>

#include "core/base/words.h"
#include "core/linalg/dense.h"
#include "core/optimality/kkt_error.h"
#include "core/steps/stopping.h"

namespace kktlab {
namespace {

/// Row `row` of `a` is a combination of the rows in `kept`: names it and those that take part.
std::string describeContradiction(const Problem& problem, const Matrix& a, const std::vector<Index>& kept,
                                  Index row) {
    const Matrix basis = selectRows(a, kept);
    const Vector parts =
        leastSquares(basis.transpose(), a.row(row).transpose()).cwiseProduct(basis.rowwise().norm());
    std::vector<std::string> names;
    for (Index i = 0; i < parts.size(); ++i) {
        if (std::abs(parts[i]) > 1e-9 * maxAbs(parts)) names.push_back(problem.constraintName(kept[i]));
    }
    if (names.empty()) return problem.constraintName(row) + " is a constant other than 0";
    return problem.constraintName(row) + " contradicts " + listed(names, "and", 6);
}

}  // namespace

AffineSet AffineSet::of(RunContext& run) {
    const Problem& problem = run.problem();
    AffineSet all(problem.variableCount());
    if (problem.equalityCount() == 0) return all;
    all.rows_.resize(problem.equalityCount());
    std::iota(all.rows_.begin(), all.rows_.end(), 0);
    // At the origin the values are −b exactly, with nothing cancelled.
    Evaluator& at = run.evaluator();
    at.moveTo(Vector::Zero(problem.variableCount()));
    all.a_ = gradientsOf(at, all.rows_);
    all.b_ = -at.constraints().head(problem.equalityCount());

    AffineSet set(problem.variableCount());
    set.rows_ = independentRows(all.a_);
    if (set.rows_.size() == all.rows_.size()) return all;
    set.a_ = selectRows(all.a_, set.rows_);
    set.b_ = selectEntries(all.b_, set.rows_);
    const Vector x = set.nearestPoint(Vector::Zero(problem.variableCount()));
    std::vector<Index> dropped;
    std::ranges::set_difference(all.rows_, set.rows_, std::back_inserter(dropped));
    for (const Index row : dropped) {
        const double size = all.a_.row(row).norm() * x.norm() + std::abs(all.b_[row]);
        if (!(std::abs(all.a_.row(row).dot(x) - all.b_[row]) <= 1e-10 * size)) {
            run.end(Status::Infeasible, "The equalities are inconsistent: " +
                                            describeContradiction(problem, all.a_, set.rows_, row) + ".");
        }
    }
    run.report(Line::Setup, event::SafeguardActed{Safeguard::DroppedDependentRows, 0, dropped});
    return set;
}

bool AffineSet::contains(const Vector& x) const {
    const Vector size = a_.cwiseAbs() * x.cwiseAbs() + b_.cwiseAbs();
    return (residual(x).cwiseAbs().array() <= 1e-13 * size.array()).all();
}

Vector AffineSet::nearestPoint(const Vector& x) const {
    const Vector lengths = a_.rowwise().norm();
    const Matrix units = lengths.cwiseInverse().asDiagonal() * a_;
    Vector nearest = x;
    for (int pass = 0; pass < 2 && !contains(nearest); ++pass) {
        nearest -= leastSquares(units, residual(nearest).cwiseQuotient(lengths));
    }
    return nearest;
}

Vector AffineSet::fitMultipliers(const Vector& gradient) const {
    const Vector lengths = a_.rowwise().norm();
    const Matrix units = a_.transpose() * lengths.cwiseInverse().asDiagonal();
    return leastSquares(units, -gradient).cwiseQuotient(lengths);
}

AffineSet AffineSet::extended() const {
    AffineSet wider = *this;
    wider.a_.conservativeResize(Eigen::NoChange, a_.cols() + 1);
    wider.a_.rightCols(1).setZero();
    return wider;
}

}  // namespace kktlab
