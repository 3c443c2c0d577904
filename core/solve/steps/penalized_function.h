#pragma once

#include "core/solve/steps/subproblem.h"

namespace kktlab {

/// objectiveWeight·f + ρ‖h‖² + ρ‖max(0, g)‖². With multipliers y, each constraint is shifted by y/(2ρ) and
/// ‖y‖²/(4ρ) is taken off, which makes it the augmented Lagrangian.
class PenalizedFunction : public Subproblem {
public:
    PenalizedFunction(Evaluator& evaluator, double rho, double objectiveWeight = 1)
        : at_(evaluator), rho_(rho), objectiveWeight_(objectiveWeight) {}

    double weight() const { return rho_; }
    void setWeight(double rho) { rho_ = rho; }
    void setMultipliers(Vector multipliers) { multipliers_ = std::move(multipliers); }

    Merit merit() const override { return multipliers_.size() > 0 ? Merit::Augmented : Merit::Penalized; }
    SystemKind systemKind() const override {
        return multipliers_.size() > 0 ? SystemKind::Augmented : SystemKind::Penalty;
    }
    double moveTo(const Vector& z) override;
    Vector gradient() override { return at_.lagrangianGradient(estimates(), objectiveWeight_); }
    Curvature hessian() override;
    double rounding() override;
    void describe(State& state, const Vector& equalityMultipliers) override;

private:
    /// λ = y + 2ρh and μᵢ = max(0, yᵢ + 2ρgᵢ).
    Vector estimates() const;

    Evaluator& at_;
    double rho_;
    double objectiveWeight_;
    Vector multipliers_;  ///< Empty for none.
};

}  // namespace kktlab
