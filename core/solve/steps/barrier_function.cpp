#include "core/solve/steps/barrier_function.h"

#include "core/model/linalg/dense.h"
#include "core/solve/steps/applicability.h"

namespace kktlab {

double BarrierFunction::moveTo(const Vector& z) {
    if (!at_.moveTo(z)) return kNaN;
    double barrier = 0;
    for (const double g : at_.constraints().tail(at_.problem().inequalityCount())) {
        if (!(g < 0)) return kInfinity;
        barrier -= std::log(-g);
    }
    return at_.objective() + barrier / t_;
}

const Vector& BarrierFunction::estimates() {
    estimates_ = -(t_ * at_.constraints()).cwiseInverse();
    estimates_.head(at_.problem().equalityCount()).setZero();
    return estimates_;
}

Curvature BarrierFunction::hessian() {
    const Problem& problem = at_.problem();
    if (problem.inequalityCount() == 0) return objectiveCurvature(at_);
    const Vector& mu = estimates();
    const bool diagonal = hasDiagonalBarrier(problem);
    Matrix entries = diagonal ? Matrix(at_.lagrangianHessianDiagonal(mu)) : at_.lagrangianHessian(mu);
    std::vector<std::pair<Index, double>> slopes;
    slopes.reserve(entries.rows());
    for (Index row = problem.equalityCount(); row < problem.constraintCount(); ++row) {
        slopes.clear();
        at_.forEachPartial(
            row, [&](Index variable, double slope) { slopes.emplace_back(variable, mu[row] * slope); });
        for (const auto& [column, right] : slopes) {
            for (const auto& [line, left] : slopes)
                entries(line, diagonal ? 0 : column) += t_ * (left * right);
        }
    }
    return diagonal ? Curvature::diagonal(entries) : Curvature::dense(std::move(entries));
}

double BarrierFunction::rounding() {
    const Vector& mu = estimates();
    double noise = at_.objectiveRounding();
    for (Index row = at_.problem().equalityCount(); row < mu.size(); ++row) {
        noise += mu[row] * at_.constraintRounding(row) +
                 kEpsilon * std::abs(std::log(-at_.constraints()[row])) / t_;
    }
    return noise;
}

void BarrierFunction::describe(State& state, const Vector& equalityMultipliers) {
    state.multipliers = estimates();
    state.multipliers.head(equalityMultipliers.size()) = equalityMultipliers;
    state.measures[Measure::Gap] = static_cast<double>(at_.problem().inequalityCount()) / t_;
    state.measures[Measure::DualResidual] = at_.lagrangianGradient(state.multipliers).norm();
}

}  // namespace kktlab
