#include "core/solve/proof/conflict.h"

#include <numeric>

#include "core/model/base/tolerances.h"
#include "core/model/problem/smoothing.h"
#include "core/solve/bounds/confinement.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/proof/exact_problem.h"

namespace kktlab {
namespace {

Problem withOnlyRows(const Problem& problem, const std::vector<Index>& rows) {
    ProblemDraft draft = problem.draft();
    std::vector<ConstraintNode> kept;
    kept.reserve(rows.size());
    for (const Index row : rows) kept.push_back(draft.constraints[problem.writtenPlace(row)]);
    draft.constraints = std::move(kept);
    draft.objective = draft.graph.constant(0);
    return Problem(draft);
}

LeastViolation compromiseOf(const Problem& part, const Vector& from, const RunControl& control) {
    // Newton's method stalls on a kink.
    const auto smooth = withoutKinks(part);
    LeastViolation least =
        findLeastViolation(smooth ? smooth->problem : part, smooth ? smooth->extended(from) : from, control);
    least.x.conservativeResize(from.size());
    return least;
}

/// A local compromise speaks for all points only among convex constraints.
bool isImpossible(const Problem& part, const Vector& from, const RunControl& control) {
    constexpr double kConflictWork = 1e6;
    const LeastViolation least = compromiseOf(part, from, control);
    if (least.violation <= kFeasible) return false;
    if (least.stationary && isConvex(part)) return true;
    if (!ExactProblem::fits(part)) return false;
    Work work(kConflictWork, control.cancelled);
    const ExactProblem exact(part);
    const PointSet set = exact.feasibleSet();
    return exact.hasPositiveBases(work) && (isProvedEmpty(set, work) || hasImpossiblePart(set, work));
}

}  // namespace

std::vector<Index> findConflict(const Problem& problem, const Vector& x, const RunControl& control) {
    constexpr std::size_t kMostTried = 40;
    if (problem.variableCount() > 200) return {};
    std::vector<Index> rows(problem.constraintCount());
    std::iota(rows.begin(), rows.end(), 0);
    const Vector compromise = compromiseOf(withOnlyRows(problem, rows), x, control).x;
    const auto conflicts = [&](const std::vector<Index>& some) {
        return isImpossible(withOnlyRows(problem, some), compromise, control);
    };
    // The rows that the best compromise misses are often enough.
    const Vector violations = Evaluator(problem, compromise).violations().cwiseAbs();
    std::vector<Index> missed = rows;
    std::erase_if(missed, [&](Index row) { return violations[row] <= kPointAccuracy * maxAbs(violations); });
    if (conflicts(missed)) {
        rows = std::move(missed);
    } else if (rows.size() > kMostTried || !conflicts(rows)) {
        return {};
    }
    for (std::size_t i = std::min(rows.size(), kMostTried); i-- > 0 && rows.size() > 1;) {
        std::vector<Index> fewer = rows;
        fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
        if (conflicts(fewer)) rows = std::move(fewer);
    }
    return rows;
}

}  // namespace kktlab
