#include "core/solve/optimality/kkt_error.h"

#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/linalg/cone_fit.h"
#include "core/model/linalg/dense.h"

namespace kktlab {
namespace {

/// Without this bound, a huge force along one variable would excuse any imbalance along the others.
constexpr double kMostExcused = 1e3;

/// Along each variable, the largest of the forces in ∇ₓL, or 1.
Vector largestForces(Evaluator& at, const Vector& multipliers) {
    Vector forces = at.gradient().cwiseAbs().cwiseMax(1.0);
    for (Index row = 0; row < multipliers.size(); ++row) {
        if (multipliers[row] == 0) continue;
        at.forEachPartial(row, [&](Index variable, double slope) {
            forces[variable] = std::max(forces[variable], std::abs(multipliers[row] * slope));
        });
    }
    return forces;
}

}  // namespace

double KktError::imbalance() const {
    return maxAbs(Eigen::Vector3d(stationarity, sign, slackness));
}

KktError kktError(Evaluator& at, const Vector& multipliers) {
    const Problem& problem = at.problem();
    const Vector forces = largestForces(at, multipliers);
    const double force = maxAbs(forces);
    const auto mu = multipliers.tail(problem.inequalityCount());
    const auto g = at.constraints().tail(problem.inequalityCount());
    return {.violation = at.violationBeyondRounding(),
            .stationarity = maxAbs(
                at.lagrangianGradient(multipliers).cwiseQuotient((kMostExcused * forces).cwiseMin(force))),
            .sign = maxAbs(mu.cwiseMin(0.0)) / std::min(force, kMostExcused),
            .slackness = maxAbs(mu.cwiseProduct(g)) / std::max(1.0, std::abs(at.objective()))};
}

Accuracy Accuracy::firstOrder(double tolerance) {
    return {tolerance, std::max(kNegligibleImbalance, 10 * tolerance)};
}

Accuracy Accuracy::secondOrder(double tolerance) {
    return {std::max(kFeasible, tolerance), 2 * std::sqrt(std::max(tolerance, kRoundingNoise))};
}

ZeroSide sideOf(Evaluator& at, Index row, const Vector& spread) {
    if (at.constraints()[row] == 0) return ZeroSide::On;
    double reach = 0;
    at.forEachPartial(row, [&](Index variable, double slope) {
        if (const double share = std::abs(slope) * spread[variable]; std::isfinite(share)) reach += share;
    });
    const double value = at.constraints()[row];
    if (std::abs(value) <= reach || std::abs(value) <= reach + 4 * at.constraintRounding(row))
        return ZeroSide::On;
    return value < 0 ? ZeroSide::Below : ZeroSide::Above;
}

std::vector<Index> activeRows(Evaluator& at, double distance) {
    const Vector spread = distance * at.point().cwiseAbs().cwiseMax(1.0);
    std::vector<Index> rows;
    for (Index row = 0; row < at.problem().constraintCount(); ++row) {
        if (at.problem().isEquality(row) || sideOf(at, row, spread) != ZeroSide::Below) rows.push_back(row);
    }
    return rows;
}

Matrix gradientsOf(Evaluator& at, const std::vector<Index>& rows) {
    Matrix gradients = Matrix::Zero(std::ssize(rows), at.problem().variableCount());
    for (Index i = 0; i < gradients.rows(); ++i) {
        at.forEachPartial(rows[i], [&](Index variable, double slope) { gradients(i, variable) = slope; });
    }
    return gradients;
}

Vector fitMultipliers(Evaluator& at, const std::vector<Index>& rows) {
    const Problem& problem = at.problem();
    const Index free = std::ranges::count_if(rows, [&](Index row) { return problem.isEquality(row); });
    return scatter(balanceForce(at.gradient(), gradientsOf(at, rows), free), rows, problem.constraintCount());
}

}  // namespace kktlab
