#include "core/words/narration/verdict.h"

#include "core/model/base/tolerances.h"
#include "core/words/narration/answers.h"
#include "core/words/narration/caption.h"
#include "core/words/narration/checklist.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/phrases.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

/// Relative to the point. A smaller move does not show in its four digits.
constexpr double kVisibleMove = 1e-5;

RichText wrongSign(const Problem& problem, const Judgement& judgement) {
    Index row = 0;
    judgement.multipliers.tail(problem.inequalityCount()).minCoeff(&row);
    row += problem.equalityCount();
    return RichText{} << math(problem.multiplierName(row), problem.ink(row)) << " = "
                      << problem.shown(judgement.multipliers[row])
                      << (problem.shown(1) > 0 ? " is negative" : " is positive");
}

RichText violation(const Problem& problem, const Judgement& judgement) {
    return constraintList(problem, judgement.violated)
           << (judgement.violated.size() == 1 ? " is violated" : " are violated");
}

RichText improvement(const Problem& problem, const Judgement& judgement) {
    if (!judgement.improving) return {};
    const Vector direction = *judgement.improving / maxAbs(*judgement.improving);
    const RichText text = RichText{} << " " << math(objectiveSymbol(problem))
                                     << (problem.sense() == Sense::Minimize ? " falls" : " rises");
    return text << (direction.size() == 1
                        ? (direction[0] > 0 ? " to the right" : " to the left")
                        : (judgement.grounds == Grounds::CurvesLeave ? " on a curve that starts along "
                                                                     : " along ") +
                              formatPoint(asSpan(direction), 3, kAnswerNoise))
                << ".";
}

std::string proofWords(const Problem& problem, Proof proof, bool kkt) {
    switch (proof) {
    case Proof::ConstantObjective: return "the objective is constant, so every feasible point is optimal.";
    case Proof::Intervals: return "interval arithmetic proves that no feasible point is better.";
    case Proof::ConvexProblem:
        return kkt ? "the KKT conditions hold and the problem is convex."
                   : "the problem is convex, and the KKT conditions of its smooth form hold.";
    default:
        return "the KKT conditions hold, and with these multipliers the Lagrangian is " +
               convexityOfLagrangian(problem);
    }
}

RichText reasonFor(const Problem& problem, const Judgement& judgement) {
    const RichText hessian = RichText{} << math("∇²L");
    const std::string well = problem.sense() == Sense::Minimize ? " curves upward" : " curves downward";
    const std::string badly = problem.sense() == Sense::Minimize ? " curves downward" : " curves upward";
    const std::string best = problem.sense() == Sense::Minimize ? "minimizer" : "maximizer";
    const std::string where = judgement.active.empty() ? ""
                              : judgement.weak.empty() ? " along the constraints"
                                                       : " in the critical cone";
    if (judgement.global())
        return RichText{} << proofWords(problem, judgement.proof, judgement.kkt)
                          << (judgement.regular || judgement.kkt || !judgement.hasSlopes()
                                  ? ""
                                  : " The point is irregular, and no multipliers exist.");
    switch (judgement.grounds) {
    case Grounds::Undefined: return RichText{} << "the point is outside the domain.";
    case Grounds::Infeasible: return violation(problem, judgement) << ".";
    case Grounds::Kink:
        return RichText{} << "a function is not differentiable here, so the KKT conditions do not apply.";
    case Grounds::NotStationary:
        return RichText{} << (judgement.active.empty() ? "the gradient is not zero."
                                                       : "the constraints cannot balance the gradient.");
    case Grounds::WrongSign: return wrongSign(problem, judgement) << ".";
    case Grounds::NoMultipliers:
        return RichText{}
               << "the point is irregular and no multipliers exist, but it may be optimal all the same.";
    case Grounds::Pinned:
        return RichText{} << "the KKT conditions hold, and every feasible direction is worse at first order.";
    case Grounds::CurvesUpward: return hessian << well << where << ".";
    case Grounds::CurvesDownward: return hessian << badly << where << ".";
    case Grounds::RisesAndFalls:
        return RichText{} << "a KKT point, but " << hessian << badly << " in one direction" << where
                          << (judgement.active.size() > judgement.weak.size() +
                                                            static_cast<std::size_t>(problem.equalityCount())
                                  ? ", and a multiplier's sign rules out the other extreme."
                                  : ".");
    case Grounds::FallsSomewhere:
        return RichText{} << "it is no " << best << ", but the second-order test cannot tell what it is.";
    case Grounds::Flat:
        return RichText{} << "a KKT point, but " << hessian << " is flat in some direction" << where << ".";
    case Grounds::IrregularCurvature:
        return RichText{}
               << "a KKT point, but an irregular one, where curvature the wrong way proves nothing.";
    case Grounds::Global: break;
    case Grounds::BoundedNearby:
        return RichText{} << "interval bounds show that no feasible point nearby is "
                          << (judgement.verdict == Verdict::LocalMin ? "lower." : "higher.");
    case Grounds::CurvesLeave:
        return RichText{} << "the objective rises along one feasible curve from it, and falls along another.";
    case Grounds::Unproved:
        return RichText{} << "in floating point it " << (judgement.kkt ? "meets" : "fails")
                          << " the KKT conditions, but no verdict could be proved.";
    case Grounds::Untested: return RichText{} << "the problem is too large for the second-order test.";
    }
    return {};
}

}  // namespace

TextSpan kindOf(const Judgement& judgement) {
    switch (judgement.verdict) {
    case Verdict::LocalMin: return {"minimizer", Hue::Good};
    case Verdict::LocalMax: return {"maximizer", Hue::Path};
    case Verdict::Saddle: return {"saddle", Hue::Bad};
    default:
        return {judgement.regular       ? "inconclusive"
                : judgement.hasSlopes() ? "irregular point"
                                        : "kink or edge",
                Hue::Text};
    }
}

TextSpan roleOf(const Judgement& judgement) {
    TextSpan kind = kindOf(judgement);
    if (judgement.verdict < Verdict::Saddle)
        kind.text = (judgement.global() ? "global " : "local ") + kind.text;
    return kind;
}

RichText describeVerdict(const Problem& problem, const Judgement& judgement) {
    TextSpan lead = kindOf(judgement);
    if (judgement.verdict == Verdict::NotKkt) {
        lead = {"Not a KKT point", Hue::Bad};
    } else if (judgement.verdict == Verdict::Inconclusive) {
        lead.text = "Inconclusive";
    } else {
        lead.text = "A " + roleOf(judgement).text;
    }
    if (!judgement.proved && judgement.verdict <= Verdict::Saddle) lead.text += " (not yet proved)";
    RichText text = RichText{} << strong(lead.text, lead.ink) << ": " << reasonFor(problem, judgement)
                               << improvement(problem, judgement);
    const Vector at = judgement.provedAt.value_or(judgement.x);
    if (maxAbs(at - judgement.x) <= kSharpPrecision * std::max(1.0, maxAbs(at))) return text;
    return text << " This is proved for " << formatPoint(asSpan(at), 10) << ".";
}

RichText describeEnding(const Problem& problem, const Outcome& outcome, const Judgement& judgement) {
    RichText ending = describeOutcome(problem, outcome);
    if (outcome.status != Status::Converged) return ending;
    const std::string whole = describeProblemAsAWhole(problem, outcome);
    const std::string limit = formatPlace(problem, judgement.x, kIterateNoise);
    const bool moved = maxAbs(judgement.x - outcome.x) > kVisibleMove * std::max(1.0, maxAbs(outcome.x)) &&
                       limit != formatPlace(problem, outcome.x, kAnswerNoise);
    // A descent method that stops early was moving away from any other kind of point.
    const bool attracts = judgement.verdict == inSenseOf(problem, Verdict::LocalMin);
    return ending << (moved ? (attracts ? " It was heading for " : " Near it lies ") + limit + ". " : " ")
                  << describeVerdict(problem, judgement)
                  << (judgement.grounds == Grounds::NotStationary
                          ? " The run's tolerance cannot tell the difference here."
                          : "")
                  << (whole.empty() ? "" : " " + whole);
}

RichText describeCase(const Problem& problem, const Case& which) {
    if (problem.inequalityCount() == 0) return RichText{} << "Solutions";
    return which.inequalities.empty() ? RichText{} << "No inequality active"
                                      : constraintList(problem, which.inequalities) << " active";
}

std::string describePlace(const Candidate& candidate) {
    return (candidate.continuum.empty() ? "" : "a continuum through ") +
           withClosedForm(candidate.judgement.x, candidate.digits) +
           (candidate.inView ? "" : ", outside the view");
}

TextSpan markOf(const Candidate& candidate) {
    if (candidate.judgement.kkt) return markOf(Mark::Holds);
    return markOf(candidate.judgement.feasible ? Mark::Note : Mark::Fails);
}

RichText describeFate(const Problem& problem, const Candidate& candidate) {
    const Judgement& judgement = candidate.judgement;
    if (!judgement.feasible) return violation(problem, judgement);
    if (!candidate.stands())
        return judgement.stationary ? wrongSign(problem, judgement) : RichText{} << "not stationary";
    const TextSpan role = roleOf(judgement);
    RichText text = RichText{} << strong(role.text, role.ink);
    if (!judgement.hasSlopes()) return text << ", where a slope is missing";
    if (!judgement.regular && judgement.verdict <= Verdict::Saddle) text = text << ", irregular";
    if (!judgement.kkt) return text << ", with no multipliers";
    for (std::size_t i = 0; i < std::min<std::size_t>(judgement.active.size(), 4); ++i) {
        const Index row = judgement.active[i];
        text = text << ", " << math(problem.multiplierName(row), problem.ink(row)) << " = "
                    << withClosedForm(problem.shown(judgement.multipliers[row]));
    }
    return text;
}

std::string describeSearch(const Problem& problem, const Survey& survey) {
    if (problem.variableCount() > kMostSurveyedVariables)
        return "The search for KKT points takes problems of up to " +
               counted(kMostSurveyedVariables, "variable") + ".";
    std::string where = survey.isOfWholeSet() ? "" : " in the box searched";
    std::vector<std::string> sides;
    for (const Range side : survey.region)
        sides.push_back("[" + formatNumber(side.low, 3) + ", " + formatNumber(side.high, 3) + "]");
    const bool cube = sides.size() > 3 && std::ranges::count(sides, sides[0]) == std::ssize(sides);
    if (!where.empty()) where += ", " + (cube ? sides[0] + " for each variable" : joined(sides, " × "));
    if (survey.complete) return "It is proved that there is no other KKT point" + where + ".";
    if (std::ranges::any_of(survey.points, [](const Candidate& point) { return !point.continuum.empty(); }))
        return "The solutions are not isolated, so the list is not proved complete.";
    return "The list is not proved complete: there may be other KKT points" + where + ".";
}

std::string describeShift(const Problem& problem, Index row, double shift) {
    if (problem.isEquality(row)) return " moved by " + formatNumber(shift);
    return (shift < 0 ? " tightened by " : " loosened by ") + formatNumber(std::abs(shift));
}

RichText describeRelaxation(const Problem& problem, const Sensitivity& sensitivity) {
    const Index row = sensitivity.row;
    RichText lead = RichText{} << "With " << math(problem.constraintName(row), problem.ink(row));
    lead = problem.isNamed(row) ? lead << describeShift(problem, row, sensitivity.shift) << ","
                                : lead << (problem.isEquality(row) ? " = " : " ≤ ") << sensitivity.shift;
    const Sensitivity::Sample* reached = sensitivity.reached();
    if (reached == nullptr) return lead << " no solution was found near the old one.";
    const RichText change =
        lead << (sensitivity.base.global()
                     ? " the value at this solution changes by "
                     : " the value at the run's solution, which need not be the best, changes by ")
             << withoutNoise(problem.asTyped(reached->objective - sensitivity.base.objective),
                             std::abs(reached->objective), kIterateNoise);
    if (!sensitivity.base.kkt) return change << "; there is no multiplier to predict that.";
    const double multiplier = sensitivity.base.multipliers[row];
    return change << "; the multiplier " << math(problem.multiplierName(row), problem.ink(row)) << " = "
                  << problem.shown(multiplier) << " predicts "
                  << problem.asTyped(-multiplier * sensitivity.shift) << ".";
}

}  // namespace kktlab
