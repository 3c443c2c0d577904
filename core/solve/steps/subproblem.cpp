#include "core/solve/steps/subproblem.h"

#include "core/model/expression/log_det.h"
#include "core/solve/steps/applicability.h"

namespace kktlab {

Curvature objectiveCurvature(Evaluator& at) {
    if (at.problem().objectiveStructure().separable)
        return Curvature::diagonal(at.objectiveHessianDiagonal());
    if (!isLogDetOfAll(at.problem())) return Curvature::dense(at.objectiveHessian());
    const Tape& tape = at.problem().tape();
    const NodeId id = at.problem().objectiveStructure().logDet;
    std::vector<Index> variables;
    tape.forEachOperand(tape[id], [&](NodeId entry) { variables.push_back(tape[entry].a); });
    return Curvature::logDet(operandMatrix(tape, tape[id], at.nodeValues().data()), -at.objectiveSlopeIn(id),
                             std::move(variables));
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
