#pragma once

#include "core/solve/steps/subproblem.h"

namespace kktlab {

/// f − (1/t)·Σ log(−gᵢ)
class BarrierFunction : public Subproblem {
public:
    BarrierFunction(Evaluator& evaluator, double t) : at_(evaluator), t_(t) {}

    double weight() const { return t_; }
    void setWeight(double t) { t_ = t; }

    Merit merit() const override { return Merit::Barrier; }
    SystemKind systemKind() const override { return SystemKind::Barrier; }
    double moveTo(const Vector& z) override;
    Vector gradient() override { return at_.lagrangianGradient(estimates()); }
    Curvature hessian() override;
    double rounding() override;
    void describe(State& state, const Vector& equalityMultipliers) override;

private:
    /// μᵢ = −1/(t·gᵢ), and 0 for each equality.
    const Vector& estimates();

    Evaluator& at_;
    double t_;
    Vector estimates_;
};

}  // namespace kktlab
