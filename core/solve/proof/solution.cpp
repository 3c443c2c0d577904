#include "core/solve/proof/solution.h"

#include "core/solve/optimality/convexity.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/verdict.h"

namespace kktlab {
namespace {

constexpr Index kMostFollowedVariables = 12;
constexpr std::size_t kMostJudgedOptimizers = 64;

Judgement judgedOptimizer(const Solution& solution, const Optimizer& optimizer) {
    const Problem& problem = solution.problem;
    if (!isQuickToJudge(problem) || solution.points.size() >= kMostJudgedOptimizers) {
        Judgement plain{.x = optimizer.x,
                        .objective = Evaluator(problem, optimizer.x).objective(),
                        .feasible = true,
                        .multipliers = optimizer.multipliers,
                        .grounds = Grounds::Untested};
        return withCertificate(problem, std::move(plain), *solution.certificate);
    }
    Judgement judgement = estimateJudgement(problem, optimizer.x, kRoundingNoise);
    if (!judgement.kkt)
        judgement = estimateJudgement(problem, optimizer.x, std::max(optimizer.doubt, kSharpPrecision));
    return withCertificate(problem, std::move(judgement), *solution.certificate);
}

/// In a tiny problem the doubt covers the origin, which need not be optimal for that.
bool survivesRounding(const Solution& solution, const Optimizer& optimizer) {
    const Vector zeroed = (optimizer.x.array().abs() <= optimizer.doubt).select(0, optimizer.x);
    if (identical(zeroed, optimizer.x)) return true;
    Evaluator at(solution.problem, zeroed);
    const double loss = at.objective() - Evaluator(solution.problem, optimizer.x).objective();
    return loss <= kProvedWidth * std::abs(at.objective()) + 1e3 * at.objectiveRounding() &&
           tiesWithOptimum(solution.problem, zeroed, *solution.certificate);
}

}  // namespace

Solution solutionOf(const Problem& problem, std::shared_ptr<const Certificate> certificate,
                    const StopCheck& stop) {
    Solution solution{problem, std::move(certificate)};
    for (const Optimizer& optimizer : solution.certificate->optima) {
        solution.standing = Solution::Standing::Global;
        Solution::Point point{judgedOptimizer(solution, optimizer), optimizer.doubt, optimizer.spread};
        if (!survivesRounding(solution, optimizer)) point.doubt = 0;
        if (optimizer.spread == Spread::Continuum && problem.variableCount() <= kMostFollowedVariables &&
            solution.points.size() < 8)
            point.curve = followOptimizers(solution, optimizer.x, stop);
        // At an end one more constraint binds.
        if (point.curve.shape == OptimalCurve::Shape::Segment)
            point.judgement =
                judgedOptimizer(solution, {(point.curve.points.front() + point.curve.points.back()) / 2,
                                           optimizer.multipliers, optimizer.spread, kTypedPrecision});
        solution.points.push_back(std::move(point));
    }
    const auto& best = solution.certificate->bestPoint;
    if (solution.points.empty() && best && solution.certificate->answer == Answer::Unknown &&
        solution.certificate->argument != Argument::NoCandidate && isQuickToJudge(problem)) {
        const Judgement local =
            withProvedVerdict(problem, estimateJudgement(problem, *best), kTypedPrecision, stop);
        // Far out, the precision is wide enough to hold another point than the one that was found.
        Evaluator at(problem, local.provedAt.value_or(local.x));
        const bool same = std::abs(at.objective() - local.objective) <=
                              kTypedPrecision * std::abs(local.objective) + at.objectiveRounding() ||
                          maxAbs(at.point() - local.x) <= kTypedPrecision;
        if (local.proved && same) return withRun(std::move(solution), {.status = Status::Converged}, local);
    }
    return solution;
}

bool mayHaveMoreOptimizers(const Certificate& certificate) {
    return std::ranges::any_of(certificate.optima, [](const Optimizer& each) {
        return each.spread == Spread::Continuum || each.spread == Spread::Undecided;
    });
}

bool multipliersMayVary(const Problem& problem, const Certificate& certificate) {
    return mayHaveMoreOptimizers(certificate) && certificate.argument != Argument::ConvexLagrangian &&
           !isConvex(problem);
}

Solution withRun(Solution solution, const Outcome& outcome, const Judgement& ending) {
    const Problem& problem = solution.problem;
    const bool best = ending.verdict == inSenseOf(problem, Verdict::LocalMin);
    const bool undecided = ending.verdict == Verdict::Inconclusive && !ending.improving &&
                           solution.certificate->answer == Answer::Unknown;
    if (solution.standing == Solution::Standing::Global || outcome.status != Status::Converged ||
        !(best || undecided))
        return solution;
    if (!solution.points.empty() && solution.points[0].judgement.objective <
                                        ending.objective - kTypedPrecision * std::abs(ending.objective))
        return solution;
    solution.standing = ending.global() ? Solution::Standing::Global
                        : ending.proved ? Solution::Standing::Local
                                        : Solution::Standing::Unproved;
    // A point that Newton's method has not refined is only as good as the run's tolerance.
    const bool refined = ending.provedAt || (ending.grounds != Grounds::Untested && ending.kkt &&
                                             !identical(ending.x, outcome.x));
    solution.points = {{ending, refined ? 0 : 1e-4, ending.global() ? Spread::Undecided : Spread::Isolated}};
    Judgement& shown = solution.points[0].judgement;
    shown.x = ending.provedAt.value_or(ending.x);
    shown.objective = Evaluator(problem, shown.x).objective();
    solution.missingSigns = outcome.missingSigns;
    return solution;
}

}  // namespace kktlab
