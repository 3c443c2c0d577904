#include "core/steps/subproblem.h"

namespace kktlab {

Curvature objectiveCurvature(Evaluator& at) {
    if (at.problem().objectiveStructure().separable)
        return Curvature::diagonal(at.objectiveHessianDiagonal());
    return Curvature::dense(at.objectiveHessian());
}

void measureResiduals(State& state, Evaluator& at) {
    if (at.problem().constraintCount() > 0) state.measures[Measure::PrimalResidual] = at.violations().norm();
    state.measures[Measure::DualResidual] = at.lagrangianGradient(state.multipliers).norm();
}

Curvature PlainObjective::hessian() {
    return objectiveCurvature(at_);
}

void PlainObjective::describe(State& state, const Vector& equalityMultipliers) {
    state.multipliers = equalityMultipliers;
    measureResiduals(state, at_);
}

}  // namespace kktlab
