#include "core/model/problem/evaluator.h"

#include "core/model/base/tolerances.h"

namespace kktlab {

Evaluator::Evaluator(Problem problem)
    : problem_(std::move(problem)),
      tape_(problem_.tape(), problem_.variableCount(), problem_.parameters()),
      constraints_(problem_.constraintCount()),
      weights_(1 + problem_.constraintCount()) {}

bool Evaluator::moveTo(const Vector& x) {
    if (evaluationCount_ > 0 && x == x_) return defined_;
    ++evaluationCount_;
    x_ = x;
    tape_.moveTo(x_);
    for (Index row = 0; row < constraints_.size(); ++row) constraints_[row] = tape_.value(1 + row);
    hasGradient_ = false;
    hasJacobian_ = false;
    defined_ = std::isfinite(objective()) && constraints_.allFinite() && x_.allFinite();
    return defined_;
}

Vector Evaluator::violations() const {
    Vector result = constraints_;
    for (Index row = problem_.equalityCount(); row < result.size(); ++row) {
        if (result[row] < 0) result[row] = 0;
    }
    return result;
}

double Evaluator::violationBeyondRounding() {
    double largest = 0;
    for (Index row = 0; row < constraints_.size(); ++row) {
        const double excess = problem_.isEquality(row) ? std::abs(constraints_[row]) : constraints_[row];
        if (std::isnan(excess)) return excess;
        if (excess > largest)
            largest = std::max(largest, std::isinf(excess) ? excess : excess - 2 * constraintRounding(row));
    }
    return largest;
}

const Vector& Evaluator::gradient() {
    if (!hasGradient_) {
        gradient_.setZero(problem_.variableCount());
        tape_.forEachPartial(0, [&](Index variable, double slope) { gradient_[variable] = slope; });
        hasGradient_ = true;
    }
    return gradient_;
}

const Matrix& Evaluator::jacobian() {
    if (!hasJacobian_) {
        jacobian_.setZero(problem_.constraintCount(), problem_.variableCount());
        for (Index row = 0; row < jacobian_.rows(); ++row) {
            forEachPartial(row, [&](Index variable, double slope) { jacobian_(row, variable) = slope; });
        }
        hasJacobian_ = true;
    }
    return jacobian_;
}

Vector Evaluator::constraintGradient(Index row) {
    Vector result = Vector::Zero(problem_.variableCount());
    forEachPartial(row, [&](Index variable, double slope) { result[variable] = slope; });
    return result;
}

Vector Evaluator::lagrangianGradient(const Vector& multipliers, double objectiveWeight) {
    weights_[0] = objectiveWeight;
    weights_.tail(multipliers.size()) = multipliers;
    return tape_.gradient(weights_);
}

Matrix Evaluator::lagrangianHessian(const Vector& multipliers, double objectiveWeight) {
    weights_[0] = objectiveWeight;
    weights_.tail(multipliers.size()) = multipliers;
    return tape_.hessian(weights_);
}

Vector Evaluator::lagrangianHessianDiagonal(const Vector& multipliers) {
    weights_[0] = 1;
    weights_.tail(multipliers.size()) = multipliers;
    return tape_.hessianDiagonal(weights_);
}

Matrix Evaluator::constraintHessian(Index row) {
    return lagrangianHessian(Vector::Unit(problem_.constraintCount(), row), 0);
}

bool Evaluator::hasKink(std::optional<Index> row, double distance) {
    if (row && problem_.isAffine(*row)) return false;
    const Index output = row ? 1 + *row : 0;
    if (tape_.mayLackSlopes(output) &&
        (tape_.nearKink(output, distance) || tape_.hiddenSingularity(output) != Singularity::None))
        return true;
    return !(row ? constraintGradient(*row).allFinite() : gradient().allFinite());
}

std::optional<FunctionId> Evaluator::nonsmoothFunction(double distance) {
    if (hasKink(std::nullopt, distance)) return FunctionId{};
    for (Index row = 0; row < constraints_.size(); ++row) {
        const bool inPlay = problem_.isEquality(row) || constraints_[row] >= -kNearlyFeasible;
        if (inPlay && hasKink(row, distance)) return FunctionId{row};
    }
    return std::nullopt;
}

}  // namespace kktlab
