#include "core/words/narration/answers.h"

#include "core/model/base/words.h"
#include "core/model/expression/interval.h"
#include "core/model/problem/domain.h"
#include "core/model/problem/smoothing.h"
#include "core/words/narration/closed_form.h"

namespace kktlab {
namespace {

std::string extremeOf(const Problem& problem) {
    return problem.sense() == Sense::Minimize ? "minimum" : "maximum";
}

/// Rounded outward, so that what is printed still holds.
std::string describeBounds(Range value) {
    constexpr int kDigits = 7;
    const auto outward = [](double end, double side) {
        const double rounded = roundToDigits(end, kDigits);
        if ((rounded - end) * side >= 0) return formatNumber(rounded, kDigits);
        return formatNumber(
            rounded + side * std::pow(10, std::floor(std::log10(std::abs(end))) - (kDigits - 1)), kDigits);
    };
    if (std::isinf(value.low)) return "at most " + outward(value.high, 1);
    if (std::isinf(value.high)) return "at least " + outward(value.low, -1);
    return "between " + outward(value.low, -1) + " and " + outward(value.high, 1);
}

std::string describePeriods(const Problem& problem, const Vector& periods) {
    std::vector<std::string> shifts;
    for (Index i = 0; i < periods.size(); ++i) {
        if (periods[i] > 0)
            shifts.push_back("every " + closedForm(periods[i]).value_or(formatNumber(periods[i], 6)) +
                             " in " + displayName(problem.variables()[i]));
    }
    return shifts.empty() ? "" : " It repeats " + listed(shifts) + ".";
}

/// "as x → 0 and y → ∞"
std::string describeWayOut(const Problem& problem, const Escape& escape) {
    std::vector<std::string> limits;
    for (Index i = 0; i < escape.limit.size(); ++i) {
        if (!std::isnan(escape.limit[i]))
            limits.push_back(displayName(problem.variables()[i]) + " → " + formatNumber(escape.limit[i]) +
                             (escape.sides[i] == 0  ? ""
                              : escape.sides[i] > 0 ? "⁺"
                                                    : "⁻"));
    }
    return limits.empty() ? "" : ", as " + listed(limits, "and", 4);
}

}  // namespace

std::string noPointIsFeasible(const Problem& problem) {
    return std::string("No point meets all the constraints") +
           (objectiveIsTotal(problem) ? "" : " and gives the objective a value");
}

Range valueAsTyped(const Problem& problem, const Certificate& certificate) {
    return interval::between(problem.asTyped(certificate.value.low), problem.asTyped(certificate.value.high));
}

std::string describeAnswer(const Problem& problem, const Certificate& certificate) {
    const Range value = valueAsTyped(problem, certificate);
    const std::string extreme = extremeOf(problem);
    const std::string best = value.contains(0) ? "0" : formatNumber(value.centre(), 6);
    switch (certificate.answer) {
    case Answer::Optimum:
        return "The global " + extreme + " is " + best + "." + describePeriods(problem, certificate.periods);
    case Answer::Infeasible:
        return problem.constraintCount() == 0 ? "The objective has a value at no point."
                                              : noPointIsFeasible(problem) + ".";
    case Answer::Unbounded:
        return "There is no " + extreme + ": the objective " +
               (problem.sense() == Sense::Minimize ? "falls" : "rises") + " without bound" +
               (certificate.escape ? describeWayOut(problem, *certificate.escape) : "") + ".";
    case Answer::NotAttained:
        return "There is no " + extreme + ": the best value, " + describeBounds(value) +
               ", is approached and never attained.";
    case Answer::Unknown: break;
    }
    if (!certificate.optima.empty())
        return "The global " + extreme + " is " + best + ", but not all the points that attain it are known.";
    if (certificate.argument == Argument::NoCandidate)
        return "There is no " + extreme + ", but whether the objective has a bound is not known.";
    if (value.low == value.high)
        return "The best value is " + best + ", but the proof does not tell whether or where it is attained.";
    const std::string unknown = "The global " + extreme + " is not known";
    return value == interval::kEverything ? unknown + "."
                                          : unknown + "; the best value is " + describeBounds(value) + ".";
}

std::string convexityOfLagrangian(const Problem& problem) {
    bool restricted = false;
    for (Index row = 0; row < problem.equalityCount(); ++row)
        restricted = restricted || problem.isAffine(row);
    return std::string(problem.sense() == Sense::Minimize ? "convex" : "concave") +
           (restricted ? " along the affine equalities." : ".");
}

std::string describeArgument(const Problem& problem, const Certificate& certificate) {
    const std::string extreme = extremeOf(problem);
    const bool kinked = certificate.argument == Argument::ConvexProblem && withoutKinks(problem);
    switch (certificate.argument) {
    case Argument::ConvexProblem:
        return std::string((problem.sense() == Sense::Minimize ? "Minimizing" : "Maximizing")) +
               " here is a convex problem, so its KKT points are global, and " +
               (kinked ? "with a new variable for each kink " : "") + "one is proved to exist.";
    case Argument::ConvexLagrangian:
        return "A KKT point is proved to exist, and with its multipliers the Lagrangian is " +
               convexityOfLagrangian(problem);
    case Argument::AllCandidates:
        return "A " + extreme + " exists, since" +
               (certificate.periods.size() > 0 ? " within one period" : "") +
               " the feasible points that are at least as good form a closed and bounded set. "
               "A search with guaranteed error bounds has compared every place where it could be." +
               (certificate.optima.size() > 1 && certificate.value.size() > 0
                    ? " These points tie as far as its arithmetic can tell."
                    : "");
    case Argument::BoundMet:
        return "A feasible point exactly meets a bound that interval arithmetic proves for all of them.";
    case Argument::NoFeasibleBox: return "Interval arithmetic rules out every point, however far away.";
    case Argument::EscapeCurve:
        return "The leading terms along one curve prove that it stays feasible and that the objective has no "
               "bound on it.";
    case Argument::NoCandidate:
        return "A " + extreme +
               " would be at a KKT point, an irregular point, a kink or an edge, and a feasible point is "
               "better than all of those.";
    case Argument::Pending: return "No proof has been tried yet.";
    case Argument::TooLarge:
        return "The problem is too large for a search by intervals, and convexity gave no proof.";
    case Argument::OutOfWork: return "The search by intervals could not settle it within its limit on work.";
    case Argument::Unconfined:
        return "Points ever farther out, or ever nearer an open edge of the domain, could not be ruled out.";
    case Argument::VariableExponent:
        return "A power with a variable exponent has a base that may be zero or negative; bound it away from "
               "zero.";
    }
    return {};
}

std::string describeSigns(const Problem& problem, const std::vector<Index>& variables) {
    std::vector<std::string> signs;
    for (const Index i : variables) signs.push_back(displayName(problem.variables()[i]) + " ≥ 0");
    return listed(signs);
}

}  // namespace kktlab
