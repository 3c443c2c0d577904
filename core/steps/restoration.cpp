#include "core/steps/restoration.h"

#include "core/base/words.h"
#include "core/run/common_options.h"
#include "core/steps/descent.h"
#include "core/steps/escape.h"
#include "core/steps/penalized_function.h"

namespace kktlab {

LeastViolation findLeastViolation(const Problem& problem, const Vector& start, const RunControl& control) {
    static const Method kSearch{"",
                                "",
                                "",
                                options::withLineSearch({options::iterationLimit().startingAt(300),
                                                         options::armijo().startingAt(1e-4)}),
                                {}};
    RunContext run(problem, start, Settings(kSearch), control);
    run.state().phase = Phase::FindingStart;
    LeastViolation result{start};
    run.execute([&](RunContext&) {
        PenalizedFunction squares(run.evaluator(), 1, 0);
        if (!std::isfinite(squares.moveTo(start))) return std::string();
        const auto settled = [&] { return run.here().violationBeyondRounding() <= 1e-13; };
        const DescentRules rules{.tolerance = 1e-20, .confirm = settled};
        const DescentEnd end = minimizeByNewton(run, squares, AffineSet(start.size()), result.x, rules);
        result.stationary = end == DescentEnd::Minimized || end == DescentEnd::NoProgress;
        return std::string();
    });
    result.violation = run.here().violationBeyondRounding();
    return result;
}

std::string describeViolation(const Problem& problem, const Vector& x) {
    const Vector violations = Evaluator(problem, x).violations().cwiseAbs();
    std::vector<std::string> names;
    for (Index row = 0; row < violations.size(); ++row) {
        if (violations[row] > 1e-4 * maxAbs(violations)) names.push_back(problem.constraintName(row));
    }
    return "the best compromise, " + formatPoint(asSpan(x), 4, 1e-7) + ", misses " + listed(names, "and", 6) +
           (names.size() > 1 ? " by up to " : " by ") + formatNumber(maxAbs(violations), 3);
}

void endIfUnboundedNearby(RunContext& run) {
    const LeastViolation near = findLeastViolation(run.problem(), run.start(), run.silentControl());
    if (const auto ray = findEscapeRay(run.problem(), near.x, run.x() - near.x)) endUnbounded(run, *ray);
}

}  // namespace kktlab
