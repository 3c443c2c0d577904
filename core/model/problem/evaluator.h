#pragma once

#include <optional>

#include "core/model/expression/differentiator.h"
#include "core/model/problem/problem.h"

namespace kktlab {

/// A problem's functions and exact derivatives at one point at a time. One per thread.
class Evaluator {
public:
    explicit Evaluator(Problem problem);
    Evaluator(Problem problem, const Vector& x) : Evaluator(std::move(problem)) { moveTo(x); }

    const Problem& problem() const { return problem_; }

    /// Returns whether every function is finite at x. Moving to the same point again costs nothing.
    bool moveTo(const Vector& x);

    const Vector& point() const { return x_; }
    double objective() const { return tape_.value(0); }
    const Vector& constraints() const { return constraints_; }
    std::span<const double> nodeValues() const { return tape_.nodeValues(); }

    /// Each h, and each max(0, g).
    Vector violations() const;
    double violation() const { return maxAbs(violations()); }

    /// The largest violation, less what rounding can account for.
    double violationBeyondRounding();

    const Vector& gradient();
    const Matrix& jacobian();
    Vector constraintGradient(Index row);

    template <class Visit>
    void forEachPartial(Index row, Visit visit) {
        tape_.forEachPartial(1 + row, visit);
    }

    /// Derivatives of objectiveWeight·f + Σ multipliers[row]·constraint[row].
    Vector lagrangianGradient(const Vector& multipliers, double objectiveWeight = 1);
    Matrix lagrangianHessian(const Vector& multipliers, double objectiveWeight = 1);

    Matrix objectiveHessian() { return tape_.hessian(Vector::Ones(1)); }
    Vector objectiveHessianDiagonal() { return tape_.hessianDiagonal(Vector::Ones(1)); }
    Matrix constraintHessian(Index row);
    Vector lagrangianHessianDiagonal(const Vector& multipliers);
    /// The derivative of f in the value of a node of its tape.
    double objectiveSlopeIn(NodeId id) { return tape_.adjoint(0, id); }

    double objectiveRounding() { return tape_.roundingError(0); }
    double constraintRounding(Index row) { return tape_.roundingError(1 + row); }

    /// Whether f has a value here only by rounding.
    bool isOnPole() { return tape_.hiddenSingularity(0) == Singularity::Pole; }

    /// Whether this constraint, or else f, has a kink within `distance` or no finite slope.
    bool hasKink(std::optional<Index> row, double distance);

    /// f, or else a constraint in play, that has a kink within `distance` or no finite slope.
    std::optional<FunctionId> nonsmoothFunction(double distance = 0);

    /// How many points have been evaluated.
    Index evaluationCount() const { return evaluationCount_; }

private:
    Problem problem_;
    Differentiator tape_;
    Vector x_;
    Vector constraints_;
    Vector gradient_;
    Matrix jacobian_;
    Vector weights_;
    bool defined_ = false;
    bool hasGradient_ = false;
    bool hasJacobian_ = false;
    Index evaluationCount_ = 0;
};

}  // namespace kktlab
