#pragma once

#include "core/steps/subproblem.h"

namespace kktlab {

/// objectiveWeight·f + ρ‖h‖² + ρ‖max(0, g)‖²
class PenalizedFunction : public Subproblem {
public:
    PenalizedFunction(Evaluator& evaluator, double rho, double objectiveWeight = 1)
        : at_(evaluator), rho_(rho), objectiveWeight_(objectiveWeight) {}

    double weight() const { return rho_; }
    void setWeight(double rho) { rho_ = rho; }

    Merit merit() const override { return Merit::Penalized; }
    SystemKind systemKind() const override { return SystemKind::Penalty; }
    double moveTo(const Vector& z) override;
    Vector gradient() override { return at_.lagrangianGradient(estimates(), objectiveWeight_); }
    Curvature hessian() override;
    double rounding() override;
    void describe(State& state, const Vector& equalityMultipliers) override;

private:
    /// λ = 2ρh and μᵢ = 2ρ·max(0, gᵢ).
    Vector estimates() const { return 2 * rho_ * at_.violations(); }

    Evaluator& at_;
    double rho_;
    double objectiveWeight_;
};

}  // namespace kktlab
