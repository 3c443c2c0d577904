#include "core/solve/proof/prove.h"

#include <numeric>

#include "core/model/problem/domain.h"
#include "core/model/problem/smoothing.h"
#include "core/solve/methods/auto.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/restarts.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/curves.h"
#include "core/solve/proof/dual_bound.h"
#include "core/solve/proof/kkt_point.h"
#include "core/solve/proof/local_runs.h"
#include "core/solve/proof/optimizers.h"
#include "core/solve/proof/periods.h"
#include "core/solve/proof/verdict.h"
#include "core/solve/run/common_options.h"
#include "core/solve/steps/restoration.h"

namespace kktlab {
namespace {

/// Interval operations: about a second's worth.
constexpr double kProofWork = 6e7;
/// Boxes multiply with each variable. Past this only convexity, a ray or a contradiction can give a proof.
constexpr Index kMostSearchedVariables = 12;
/// Variables and equalities. Krawczyk's test takes time cubic in them, and so does a local run.
constexpr Index kMostConvexUnknowns = 700;
constexpr Index kMostNonconvexUnknowns = 100;
/// How far a local run may end from the KKT point that it was heading for.
constexpr double kRunPrecision = 1e-2;

bool isNarrow(Range value) {
    return value.size() <= kProvedWidth * (value.contains(0) ? 1 : interval::smallestMagnitude(value));
}

bool isCoarse(const Cluster& cluster) {
    return !cluster.countsAsPoint();
}

class Prover {
public:
    Prover(const Problem& problem, const StopCheck& stop)
        : problem_(problem),
          exact_(problem),
          work_(kProofWork, stop),
          incumbent_(exact_, work_),
          finder_(exact_, incumbent_, work_) {}

    Certificate run() {
        const bool searchable = problem_.variableCount() <= kMostSearchedVariables;
        result_.argument = searchable ? Argument::OutOfWork : Argument::TooLarge;
        findLocalSolutions(searchable);
        if (!exact_.hasPositiveBases(work_)) {
            result_.argument = Argument::VariableExponent;
        } else if (!byConvexity() && !byContradiction() && searchable) {
            bySearch();
        } else if (!searchable && result_.optima.empty() && result_.answer == Answer::Unknown &&
                   !rays_.empty()) {
            byEscape();
        }
        if (incumbent_.best()) result_.bestPoint = approximate(incumbent_.best()->x);
        result_.value.high = std::min(result_.value.high, withOffset({0, incumbent_.upperBound()}).high);
        return std::move(result_);
    }

private:
    Range withOffset(Range value) const { return interval::add(value, exact_.offset.range()); }

    bool conclude(Answer answer, Argument argument) {
        result_.answer = answer;
        result_.argument = argument;
        if (answer == Answer::Infeasible) result_.value = {kInfinity, kInfinity};
        if (answer == Answer::Unbounded) result_.value = {-kInfinity, -kInfinity};
        return true;
    }

    void note(Outcome outcome) {
        incumbent_.offer(outcome.x, kRunPrecision);
        if (outcome.ray) rays_.push_back(*outcome.ray);
        if (outcome.status == Status::Converged && (!local_ || outcome.objective < local_->objective))
            local_ = std::move(outcome);
    }

    void findLocalSolutions(bool small) {
        constexpr int kOtherStarts = 3;
        const Vector generic = genericPoint(problem_.variableCount());
        start_ = findPointInDomain(problem_, generic).value_or(generic);
        if (!small) {
            Settings settings(autoMethod());
            settings.set("restarts", "0");
            settings.set(options::iterationLimit(), 300);
            return note(solveAutomatically(problem_, start_, settings,
                                           {nullptr, work_.stop(), kInfinity, noProofYet()}));
        }
        note(runLocally(problem_, start_, work_));
        RestartPoints points(problem_, start_);
        for (int i = 0; i < kOtherStarts && !local_; ++i)
            note(runLocally(problem_, points.next().value_or(start_), work_));
        if (!incumbent_.best()) incumbent_.offer(start_);
    }

    /// Also notes an optimum whose fellows are not known, which a search may yet list.
    bool byConvexity() {
        if (!local_) return false;
        const Judgement limit = estimateOutcome(problem_, *local_);
        Vector multipliers = limit.multipliers;
        const Vector slacks = -Evaluator(problem_, limit.x).constraints();
        for (Index row = problem_.equalityCount();
             row < multipliers.size() && limit.grounds == Grounds::Untested; ++row) {
            if (multipliers[row] < slacks[row]) multipliers[row] = 0;
        }
        if (const auto bound = findDualBound(exact_, multipliers, local_->objective))
            result_.value.low = *bound;
        const auto point = KktPoint::near(exact_, limit.x, multipliers, kRunPrecision, work_);
        if (!point) return false;
        incumbent_.keep(point->witness());
        const Proof proof = point->globalProof();
        const Range value = withOffset(point->witness().value.range());
        if (proof == Proof::None || !isNarrow(value)) return false;
        result_.value = value;
        result_.optima = {{point->x(), point->multipliers(), Spread::Undecided}};
        const Argument argument =
            proof == Proof::ConvexProblem ? Argument::ConvexProblem : Argument::ConvexLagrangian;
        Spread& spread = result_.optima[0].spread;
        // The minimizers of a convex problem form one piece, so a strict one is the only one.
        if (proof == Proof::ConvexProblem ? point->isStrictlyCurved(1)
                                          : point->isStrictlyCurved(1, KktPoint::Along::AffineEqualities)) {
            spread = Spread::Isolated;
        } else if (proof != Proof::ConvexProblem) {
            return false;
        } else if (problem_.variableCount() <= kMostNonconvexUnknowns &&
                   exact_.degreeOf(exact_.objective) <= 2 &&
                   finder_.isOnContinuum(point->witness(), 0.01 * std::max(1.0, maxAbs(point->x())))) {
            spread = Spread::Continuum;
        }
        conclude(Answer::Optimum, argument);
        return spread != Spread::Undecided;
    }

    /// The violations at the best compromise are the weights of a combination of the rows that cannot hold.
    bool byContradiction() {
        if (incumbent_.best()) return false;
        PointSet set = exact_.feasibleSet();
        const Vector compromise = findLeastViolation(problem_, start_, {nullptr, work_.stop(), kInfinity}).x;
        if (incumbent_.offer(compromise, kRunPrecision)) return false;
        const Vector violations = Evaluator(problem_, compromise).violations();
        if (violations.allFinite() && !violations.isZero(0)) {
            const RealVector weights = snapped(violations / maxAbs(violations), 1e-9);
            std::vector<Operand> terms;
            for (std::size_t row = 0; row < weights.size(); ++row)
                terms.push_back({exact_.rows[row], weights[row]});
            set.conditions.push_back({set.formulas.sum(terms), kAtMostZero});
        }
        return (isProvedEmpty(set, work_) || hasImpossiblePart(set, work_)) &&
               conclude(Answer::Infeasible, Argument::NoFeasibleBox);
    }

    bool byEscape() {
        std::vector<Vector> points{start_};
        if (incumbent_.best()) points.push_back(approximate(incumbent_.best()->x));
        if (points.size() > 1 && !identical(points[0], points[1]))
            rays_.push_back({points[1], points[1] - points[0]});
        result_.escape = findEscape(exact_, rays_, points, work_);
        return result_.escape && conclude(Answer::Unbounded, Argument::EscapeCurve);
    }

    /// The feasible points at which the objective is at most this, and whether they are proved to form a
    /// compact set. If so, and there are any, a minimizer exists.
    std::pair<PointSet, bool> sublevel(double most) {
        PointSet set = exact_.sublevelSet(most);
        Contractor system(set.formulas, set.conditions, {&exact_.objective, 1}, work_);
        if (!system.contract(set.box)) return {exact_.sublevelSet(most), true};
        result_.value.low = std::max(result_.value.low, withOffset(system.value(0).range).low);
        std::vector<Index> all(set.box.size());
        std::iota(all.begin(), all.end(), 0);
        const auto box = confine(set, all, scale(), work_);
        if (box) set.box = *box;
        const bool compact = box && isClosed(exact_, set, work_);
        return {std::move(set), compact};
    }

    /// A radius that holds what is known of the problem, unless that has run off.
    double scale() const {
        return 16 * std::max({1.0, maxAbs(start_), local_ ? std::min(maxAbs(local_->x), 1e6) : 0});
    }

    /// Whether no feasible point at all is below the incumbent, which must then be exact.
    bool isBoundMet() {
        const auto& best = incumbent_.best();
        if (!best || !best->exact()) return false;
        PointSet set = exact_.feasibleSet();
        set.conditions.push_back({set.formulas.sum({{exact_.objective}}, -best->value), kNegative});
        if (!isProvedEmpty(set, work_)) return false;
        result_.value = withOffset(best->value.range());
        if (result_.optima.empty()) result_.optima = {finder_.described({*best, Spread::Undecided})};
        return true;
    }

    void bySearch() {
        constexpr int kMostRounds = 3;
        constexpr double kFarReach = 1e6;
        for (int round = 0; round < kMostRounds && !work_.exhausted(); ++round) {
            const double bound = incumbent_.upperBound();
            auto [set, compact] = sublevel(bound);
            const bool attained = compact || !result_.optima.empty() || isBoundMet();
            if (!attained && round == 0 && byEscape()) return;
            if (!compact && result_.answer == Answer::Unknown) result_.argument = Argument::Unconfined;
            auto strata = stratify(exact_, std::move(set), Sought::Minimizers, work_);
            if (!strata) return;
            MinimumSearch search(std::move(*strata), incumbent_, scale(),
                                 scale() * (attained ? 1 : kFarReach), work_);
            bool sawRing = false;
            for (std::size_t mostOpen = 128; !work_.exhausted(); mostOpen *= 4) {
                search.refine(mostOpen);
                const std::vector<Cluster> clusters = search.clusters();
                // A ring lumped with its centre is no single point, however small.
                if (attained && sawRing && std::ranges::any_of(clusters, &Cluster::lumped)) return;
                sawRing = std::ranges::any_of(clusters, &Cluster::isHollow);
                // Coarse boxes would run separate continua together.
                constexpr std::size_t kTellsContinuaApart = 2048;
                if (attained && mostOpen < kTellsContinuaApart && !work_.exhausted() &&
                    std::ranges::any_of(clusters, isCoarse))
                    continue;
                if (attained ? listOptimizers(clusters, compact, search.coversAll())
                             : clusters.empty() && search.coversAll() && hasNoMinimizer())
                    return;
                if (!attained && incumbent_.upperBound() < bound && mostOpen > 128) break;
                if (search.finished()) break;
            }
            if (attained || !(incumbent_.upperBound() < bound)) return;
        }
    }

    /// For when the incumbent beats every candidate. A compact sublevel set would hold one, so it is empty.
    bool hasNoMinimizer() {
        const double best = incumbent_.upperBound();
        if (!incumbent_.best()) return false;
        result_.argument = Argument::NoCandidate;
        for (const double drop : {1e-6, 1e-3, 1.0}) {
            const double level = best - drop * std::max(1.0, std::abs(best));
            const double known = result_.value.low;
            if (known >= withOffset({level, level}).low) break;
            result_.value.low = sublevel(level).second ? withOffset({level, level}).low : known;
        }
        if (result_.value.low > -kInfinity) conclude(Answer::NotAttained, Argument::NoCandidate);
        return true;
    }

    /// For when a minimizer exists, if any point is feasible. Returns whether that has settled the answer.
    bool listOptimizers(const std::vector<Cluster>& clusters, bool compact, bool coversAll) {
        if (clusters.empty())
            return compact && !incumbent_.best() && conclude(Answer::Infeasible, Argument::NoFeasibleBox);
        if (compact) {
            Range all;
            for (const Cluster& cluster : clusters) all = interval::hull(all, cluster.value);
            result_.value.low = std::max(result_.value.low, withOffset(all).low);
        }
        const auto closes = [&](double most) {
            return isNarrow({result_.value.low, withOffset({most, most}).high});
        };
        if (std::ranges::any_of(clusters, isCoarse) && !closes(incumbent_.upperBound())) return false;
        std::vector<OptimizerFinder::Found> found;
        double highest = -kInfinity;
        for (const Cluster& cluster : clusters) {
            if (cluster.value.low > incumbent_.upperBound()) continue;
            auto optimizer = work_.exhausted() ? std::nullopt : finder_.in(cluster);
            if (!optimizer || !closes(optimizer->witness.value.range().high)) return false;
            if (optimizer->spread == Spread::Undecided) return false;
            highest = std::max(highest, optimizer->witness.value.range().high);
            const auto isSame = [&](const auto& other) { return other.witness.x == optimizer->witness.x; };
            if (std::ranges::none_of(found, isSame)) found.push_back(std::move(*optimizer));
        }
        if (found.size() > 1) std::erase_if(found, [&](const auto& each) { return finder_.isRefuted(each); });
        const bool runsOff =
            std::ranges::all_of(found, [](const auto& each) { return each.spread == Spread::Continuum; });
        if (found.empty() || !(compact || coversAll || runsOff)) return false;
        result_.optima.clear();
        for (const auto& each : found) result_.optima.push_back(finder_.described(each));
        return conclude(Answer::Optimum, result_.answer == Answer::Optimum ? result_.argument
                                         : compact                         ? Argument::AllCandidates
                                                                           : Argument::BoundMet);
    }

    const Problem& problem_;
    ExactProblem exact_;
    Work work_;
    Incumbent incumbent_;
    OptimizerFinder finder_;
    Vector start_;
    std::optional<Outcome> local_;  ///< The best run that converged.
    std::vector<Ray> rays_;
    Certificate result_;
};

/// The added variables of a smooth copy may have many best values where the problem's own have one.
Certificate forFirstVariables(Certificate certificate, Index count) {
    for (Optimizer& optimizer : certificate.optima) {
        optimizer.x.conservativeResize(count);
        optimizer.multipliers = {};
        if (optimizer.spread == Spread::Continuum) optimizer.spread = Spread::Undecided;
    }
    if (certificate.bestPoint) certificate.bestPoint->conservativeResize(count);
    if (certificate.escape)
        certificate.escape =
            Escape{certificate.escape->limit.head(count), certificate.escape->signs.head(count),
                   certificate.escape->sides.head(count)};
    return certificate;
}

}  // namespace

Certificate prove(const Problem& problem, const StopCheck& stop) {
    const Index unknowns = problem.variableCount() + problem.equalityCount();
    if (unknowns > kMostConvexUnknowns || problem.constraintCount() > 3 * kMostConvexUnknowns ||
        !ExactProblem::fits(problem) || (unknowns > kMostNonconvexUnknowns && !isConvex(problem)))
        return {.argument = Argument::TooLarge};
    if (const auto periods = findPeriods(problem))
        return inEveryPeriod(problem, *periods, Prover(withinOnePeriod(problem, *periods), stop).run());
    std::optional<Certificate> ofSmooth;
    if (const auto smooth = isConvex(problem) ? withoutKinks(problem) : std::nullopt;
        smooth && isConvex(smooth->problem)) {
        ofSmooth = forFirstVariables(prove(smooth->problem, stop), problem.variableCount());
        const bool settled = ofSmooth->answer != Answer::Unknown &&
                             (ofSmooth->optima.empty() || ofSmooth->optima[0].spread == Spread::Isolated);
        if (settled || problem.variableCount() > kMostSearchedVariables) return *ofSmooth;
    }
    Certificate direct = Prover(problem, stop).run();
    return direct.answer == Answer::Unknown && ofSmooth ? *ofSmooth : direct;
}

std::vector<Index> findMissingSigns(const Problem& problem, const Vector& x, Certificate certificate,
                                    const StopCheck& stop) {
    ProblemDraft draft = problem.draft();
    std::vector<Index> variables;
    const std::vector<Range> bounds = variableBounds(problem);
    while (certificate.escape) {
        const std::size_t before = variables.size();
        // One at a time, since a sign often brings others with it.
        for (Index i = x.size() - 1; i >= 0 && variables.size() == before; --i) {
            // Whoever has typed a lower bound has not forgotten one.
            if (x[i] > 0 && certificate.escape->signs[i] < 0 && bounds[i].low == -kInfinity)
                variables.push_back(i);
        }
        if (variables.size() == before || before == kMostSearchedVariables) return {};
        draft.bound(variables.back(), {0, kInfinity});
        certificate = prove(Problem(draft), stop);
    }
    std::ranges::sort(variables);
    return tiesWithOptimum(Problem(draft), x, certificate) ? variables : std::vector<Index>();
}

}  // namespace kktlab
