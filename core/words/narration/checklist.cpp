#include "core/words/narration/checklist.h"

#include "core/model/base/tolerances.h"
#include "core/model/problem/domain.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/phrases.h"

namespace kktlab {
namespace {

Mark markFor(bool holds) {
    return holds ? Mark::Holds : Mark::Fails;
}

RichText measured(const std::string& symbol, double value, double scale = 1) {
    return RichText{} << math(symbol) << " = " << formatNumber(withoutNoise(value, 10 * scale), 3);
}

RichText feasibility(Evaluator& at) {
    const Problem& problem = at.problem();
    if (problem.constraintCount() == 0) return RichText{} << "no constraints";
    Index worst = 0;
    (at.violation() > 0 || problem.inequalityCount() == 0 ? Vector(at.violations().cwiseAbs())
                                                          : at.constraints())
        .maxCoeff(&worst);
    return RichText{} << math(problem.constraintName(worst), problem.ink(worst)) << " = "
                      << formatNumber(withoutNoise(at.constraints()[worst]), 3);
}

RichText multiplierList(const Problem& problem, const Vector& multipliers, const std::vector<Index>& rows) {
    constexpr std::size_t kMostListed = 6;
    RichText text;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostListed); ++i) {
        text = text << (i > 0 ? "\n" : "") << math(problem.multiplierName(rows[i]), problem.ink(rows[i]))
                    << " = " << withClosedForm(problem.shown(multipliers[rows[i]]));
    }
    return rows.size() > kMostListed ? text << "\n…" : text;
}

Check signs(const Problem& problem, const Vector& multipliers, bool hold) {
    if (problem.inequalityCount() == 0)
        return {Mark::Note, "Multiplier signs", RichText{} << "any sign will do"};
    Index least = 0;
    multipliers.tail(problem.inequalityCount()).minCoeff(&least);
    const Index row = problem.equalityCount() + least;
    return {markFor(hold), "Multiplier signs",
            RichText{} << (problem.shown(1) > 0 ? "least " : "greatest ")
                       << math(problem.multiplierName(row), problem.ink(row)) << " = "
                       << formatNumber(withoutNoise(problem.shown(multipliers[row])), 3)};
}

RichText tangentFinding(const Judgement& judgement) {
    const Matrix& basis = judgement.tangentSpace;
    if (basis.cols() == 0) return RichText{} << "{0}";
    if (basis.cols() > 1) return RichText{} << counted(basis.cols(), "dimension");
    Index largest = 0;
    basis.col(0).cwiseAbs().maxCoeff(&largest);
    const Vector direction = basis.col(0) / basis(largest, 0);
    return RichText{} << "along " << formatPoint(asSpan(direction), 3, kIterateNoise);
}

Check curvatureCheck(const Problem& problem, const Judgement& judgement) {
    const Vector values = judgement.curvatures.unaryExpr([&](double each) { return problem.asTyped(each); });
    Check check{Mark::Note, "Eigenvalues of ∇²L on it", RichText{} << "none", true};
    if (values.size() == 0) return check;
    std::string listed = withClosedForm(values[0]);
    if (values.size() > 1)
        listed = formatNumber(values[0], 3) + (values.size() > 2 ? " to " : " and ") +
                 formatNumber(values[values.size() - 1], 3);
    check.finding = RichText{} << listed;
    if (judgement.kkt && values[0] != 0) check.mark = markFor(judgement.curvatures[0] > 0);
    return check;
}

}  // namespace

TextSpan markOf(Mark mark) {
    if (mark == Mark::Note) return {"•", Hue::Muted};
    return mark == Mark::Holds ? strong("✓", Hue::Good) : strong("✗", Hue::Bad);
}

std::vector<Check> checklist(const Problem& problem, const Judgement& judgement) {
    Evaluator at(problem);
    if (!at.moveTo(judgement.x))
        return {{Mark::Fails, "Defined", RichText{} << explainUndefined(problem, findDomainFailure(at))}};
    std::vector<Check> checks{{markFor(judgement.feasible), "Feasibility", feasibility(at)}};
    if (judgement.grounds == Grounds::Untested || (judgement.kkt && !judgement.hasSlopes())) {
        return checklist(problem, State{judgement.x, judgement.objective, judgement.multipliers});
    }
    const std::vector<Index>& active = judgement.active;
    checks.push_back({Mark::Note, "Active set",
                      active.empty() ? RichText{} << "empty" : constraintList(problem, active), true});
    if (!judgement.hasSlopes()) {
        checks.push_back({Mark::Fails, "Differentiable", RichText{} << "a kink or the domain's edge"});
        return checks;
    }
    const char* gradients = active.empty()       ? "nothing is active"
                            : judgement.regular  ? "independent gradients"
                            : active.size() == 1 ? "the gradient is zero"
                                                 : "dependent gradients";
    checks.push_back({markFor(judgement.regular), "Regularity", RichText{} << gradients, judgement.regular});
    checks.push_back({markFor(judgement.stationary), "Stationarity",
                      measured("‖∇L‖", judgement.leftover.norm(), at.gradient().norm())});
    if (!active.empty())
        checks.push_back({Mark::Note, judgement.stationary ? "Multipliers" : "Best fit",
                          multiplierList(problem, judgement.multipliers, active), true});
    if (problem.inequalityCount() > 0) {
        const auto mu = judgement.multipliers.tail(problem.inequalityCount());
        checks.push_back(signs(problem, judgement.multipliers, mu.minCoeff() >= 0));
        checks.push_back({Mark::Holds, "Complementary slackness",
                          judgement.weak.empty()
                              ? RichText{} << math("μᵢgᵢ") << " = 0"
                              : constraintList(problem, judgement.weak) << " only weakly"});
    }
    checks.push_back({Mark::Note, "Tangent space", tangentFinding(judgement), true});
    checks.push_back(curvatureCheck(problem, judgement));
    return checks;
}

std::vector<Check> kktChecks(const Problem& problem, const Judgement& judgement) {
    std::vector<Check> checks = checklist(problem, judgement);
    std::erase_if(checks, [](const Check& check) { return check.secondary; });
    return checks;
}

std::vector<Check> checklist(const Problem& problem, const State& state) {
    Evaluator at(problem);
    if (!at.moveTo(state.x))
        return {{Mark::Fails, "Defined", RichText{} << explainUndefined(problem, findDomainFailure(at))}};
    const bool estimated = state.multipliers.size() == problem.constraintCount();
    const Vector multipliers = estimated                       ? state.multipliers
                               : problem.variableCount() > 100 ? Vector::Zero(problem.constraintCount())
                                                               : fitMultipliers(at, activeRows(at));
    const KktError error = kktError(at, multipliers);
    // The method's own measure is the one in the table and the chart.
    const double computed = at.lagrangianGradient(multipliers).norm();
    const double reported =
        std::isnan(state.measures[Measure::DualResidual]) ? computed : state.measures[Measure::DualResidual];
    const bool balanced =
        error.stationarity <= kNegligibleImbalance &&
        reported <= 2 * computed + kNegligibleImbalance * std::max(1.0, at.gradient().norm());
    std::vector<Check> checks{{markFor(error.violation <= kNearlyFeasible), "Feasibility", feasibility(at)},
                              {markFor(balanced), "Stationarity", measured("‖∇L‖", reported)}};
    const Index count = problem.inequalityCount();
    if (count == 0) return checks;
    checks.push_back(signs(problem, multipliers, error.sign <= kNegligibleImbalance));
    checks.push_back(
        {markFor(error.slackness <= kNegligibleImbalance), "Complementarity",
         measured("max |μᵢgᵢ|", maxAbs(multipliers.tail(count).cwiseProduct(at.constraints().tail(count))))});
    return checks;
}

}  // namespace kktlab
