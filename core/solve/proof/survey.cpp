#include "core/solve/proof/survey.h"

#include <numeric>

#include "core/model/base/random.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/local_runs.h"
#include "core/solve/proof/multiplier_signs.h"
#include "core/solve/proof/verdict.h"
#include "core/solve/proof/witness.h"

namespace kktlab {
namespace {

constexpr double kSurveyWork = 3e7;
constexpr std::size_t kMostCandidates = 300;
/// Past this many cases, those with no solution are left out of the table.
constexpr std::size_t kMostListedCases = 64;
/// Where there may be solutions ever farther out, as for a periodic function, the search ends here.
constexpr double kSurveyReach = 100;

/// The subsets of the inequalities with no more members than there is freedom, by size. None if they are too
/// many.
std::vector<Case> listCases(const Problem& problem) {
    const Index largest = std::max<Index>(problem.variableCount() - problem.equalityCount(), 1);
    std::vector<Case> cases{{}};
    for (std::size_t i = 0; i < cases.size() && std::ssize(cases[i].inequalities) < largest; ++i) {
        const std::vector<Index> base = cases[i].inequalities;
        for (Index row = base.empty() ? problem.equalityCount() : base.back() + 1;
             row < problem.constraintCount(); ++row) {
            if (cases.size() == kMostListedCases) return {{}};
            cases.push_back({base});
            cases.back().inequalities.push_back(row);
        }
    }
    return cases;
}

class Surveyor {
public:
    Surveyor(const Problem& problem, const VariableBox& region, const Certificate& certificate,
             const StopCheck& stop)
        : problem_(problem),
          certificate_(certificate),
          work_(kSurveyWork, stop),
          at_(problem),
          survey_{listCases(problem), {}, region} {}

    Survey run() {
        if (!ExactProblem::fits(problem_) || !cover()) survey_.unresolved = {survey_.region};
        survey_.complete = survey_.unresolved.empty();
        if (!survey_.complete) addOptimizers();
        for (Case& each : survey_.cases) addByNewton(each);
        chooseDigits();
        const auto valueOf = [](const Candidate& candidate) { return candidate.judgement.objective; };
        for (Case& each : survey_.cases) {
            std::ranges::stable_sort(each.candidates, {}, valueOf);
            for (const Candidate& candidate : each.candidates) {
                if (candidate.stands() && candidate.inView &&
                    !isAmong(survey_.points, candidate.judgement.x, candidate.doubt))
                    survey_.points.push_back(candidate);
            }
        }
        std::ranges::stable_sort(survey_.points, {}, valueOf);
        return std::move(survey_);
    }

private:
    static bool isAmong(const std::vector<Candidate>& candidates, const Vector& x, double precision) {
        return std::ranges::any_of(candidates, [&](const Candidate& other) {
            return ((other.judgement.x - x).array().abs() <=
                    (precision + other.doubt) * x.cwiseAbs().cwiseMax(1.0).array())
                .all();
        });
    }

    void chooseDigits() {
        std::vector<Candidate*> all;
        for (Case& each : survey_.cases) {
            for (Candidate& candidate : each.candidates) all.push_back(&candidate);
        }
        for (Candidate* one : all) {
            const Vector& x = one->judgement.x;
            for (const Candidate* other : all) {
                const double gap = maxAbs(other->judgement.x - x);
                if (gap > (one->doubt + other->doubt) * std::max(1.0, maxAbs(x)))
                    one->digits =
                        std::max(one->digits,
                                 static_cast<int>(std::clamp(2 + std::log10(maxAbs(x) / gap), 4.0, 15.0)));
            }
        }
    }

    Case& caseOf(const std::vector<Index>& inequalities) {
        const auto found = std::ranges::find(survey_.cases, inequalities, &Case::inequalities);
        return found != survey_.cases.end() ? *found : survey_.cases.emplace_back(Case{inequalities});
    }

    std::vector<Index> rowsOf(const Case& which) const {
        std::vector<Index> rows(problem_.equalityCount());
        std::iota(rows.begin(), rows.end(), 0);
        rows.insert(rows.end(), which.inequalities.begin(), which.inequalities.end());
        return rows;
    }

    Candidate judged(const Vector& x, double precision) {
        judgedCount_ += 1;
        Judgement judgement =
            withProvedVerdict(problem_, estimateJudgement(problem_, x, precision), precision, work_.stop());
        Candidate candidate{withCertificate(problem_, std::move(judgement), certificate_)};
        candidate.doubt = precision;
        // A verdict that fails has used up its own allowance.
        if (!candidate.judgement.proved) judgedCount_ += kMostCandidates / 20;
        for (Index i = 0; i < x.size(); ++i)
            candidate.inView = candidate.inView && survey_.region[i].contains(x[i]);
        return candidate;
    }

    /// Covers every solution of every case with boxes, and judges what they close in on.
    bool cover() {
        const ExactProblem exact(problem_);
        PointSet set = exact.feasibleSet();
        set.box = survey_.region;
        auto strata = stratify(exact, std::move(set), Sought::KktPoints, work_);
        if (!strata || !exact.hasPositiveBases(work_)) return false;
        std::vector<StratumSearch> searches;
        for (Stratum& stratum : *strata) searches.emplace_back(std::move(stratum), 16, kSurveyReach, work_);
        for (std::size_t mostOpen = 128; mostOpen <= 8192; mostOpen *= 4) {
            for (StratumSearch& search : searches) {
                while (search.openCount() > 0 && search.openCount() <= mostOpen && !work_.exhausted())
                    search.advance(kInfinity);
                // Signs come last, since the table is to show the single solutions that they reject.
                if (search.openCount() == 0) continue;
                MultiplierSigns signs(exact, search.tightRows(), work_);
                search.discardOpen([&](const VariableBox& box) { return signs.rulesOut(box); });
            }
        }
        for (const StratumSearch& search : searches) {
            for (const Cluster& cluster : clustersOf(search.remnants(), work_)) {
                if (search.lacksSlopes() && cluster.diameter() > kTightCluster) continue;
                // On the edge of its domain, a root is as large as the square root of the rounding.
                const double finest = search.lacksSlopes() ? kTypedPrecision : kSharpPrecision;
                if (!resolve(exact, cluster, finest, caseOf(search.tightRows())) && !search.lacksSlopes())
                    survey_.unresolved.push_back(cluster.hull);
            }
        }
        if (!std::ranges::all_of(
                searches, [](const StratumSearch& each) { return each.coversAll() || each.lacksSlopes(); }))
            addWhatLiesBeyond();
        return true;
    }

    void addWhatLiesBeyond() {
        for (std::size_t i = 0; i < survey_.region.size(); ++i) {
            for (const Range side : {Range{-kInfinity, -kSurveyReach}, Range{kSurveyReach, kInfinity}}) {
                VariableBox beyond = survey_.region;
                beyond[i] = interval::intersection(beyond[i], side);
                if (!beyond[i].empty()) survey_.unresolved.push_back(std::move(beyond));
            }
        }
    }

    /// Whether a pole or an open edge of the domain may lie in the box.
    bool touchesPole(const ExactProblem& exact, VariableBox box) {
        std::vector<NodeId> poles;
        for (const Condition& condition : exact.domain) {
            if (condition.allowed.withoutZero) poles.push_back(condition.node);
        }
        for (Range& side : box) side = Range::around(side.centre(), 3 * side.size());
        Contractor system(exact.formulas, {}, poles, work_);
        system.enclose(box);
        for (std::size_t i = 0; i < poles.size(); ++i) {
            if (!system.value(i).nonzero()) return true;
        }
        return false;
    }

    /// Rounding may leave a point of the domain's edge just outside.
    bool moveIntoDomain(Vector& x, double doubt) {
        if (at_.moveTo(x)) return true;
        for (Index i = 0; i < 2 * x.size(); ++i) {
            Vector near = x;
            near[i / 2] += (i % 2 == 0 ? doubt : -doubt) * std::max(1.0, std::abs(x[i / 2]));
            if (!at_.moveTo(near)) continue;
            x = std::move(near);
            return true;
        }
        return false;
    }

    /// Where constraints touch, they hold within rounding all around. The place of touching stands for that.
    std::optional<Vector> touchingPointNear(const Judgement& estimate) {
        if (estimate.regular || !estimate.hasSlopes()) return std::nullopt;
        const double reach = kTightCluster * std::max(1.0, maxAbs(estimate.x));
        auto x = findIrregularPoint(at_, estimate.active, estimate.x, reach);
        return x && maxAbs(*x - estimate.x) <= reach &&
                       estimateJudgement(problem_, *x, kSharpPrecision).feasible
                   ? x
                   : std::nullopt;
    }

    /// Returns whether the cluster is known to hold no KKT point that is not listed.
    bool resolve(const ExactProblem& exact, const Cluster& cluster, double finest, Case& which) {
        if (judgedCount_ >= kMostCandidates || stopped(work_.stop())) return false;
        const double diameter = cluster.diameter();
        if (diameter > std::max(kTightCluster, exact.smear()) || cluster.isHollow()) {
            addContinuum(cluster, which);
            return false;
        }
        const double doubt = std::max(4 * kEpsilon, diameter);
        const double precision = std::max(finest, diameter);
        Vector x = centreOf(cluster.hull);
        Vector simple = approximate(snapped(x, doubt, 0.1 / std::sqrt(std::max(kSharpPrecision, diameter))));
        // Zero is within any absolute doubt of a tiny coordinate, which the boxes may know better.
        for (Index i = 0; i < x.size(); ++i) {
            if (simple[i] == 0 && !cluster.hull[i].scaled(3).contains(0)) simple[i] = x[i];
        }
        if (at_.moveTo(simple)) x = simple;
        if (!moveIntoDomain(x, doubt)) return false;
        const Judgement estimate = estimateJudgement(problem_, x, precision);
        x = touchingPointNear(estimate).value_or(x);
        if (isAmong(which.candidates, x, doubt)) return cluster.countsAsPoint();
        // Rounding breaks a flat solution into scraps, which are not stationary themselves.
        if (touchesPole(exact, cluster.hull) || estimate.grounds == Grounds::NotStationary) return false;
        Candidate candidate = judged(x, precision);
        candidate.doubt = doubt;
        const Judgement& point = candidate.judgement;
        if (point.feasible && !point.stationary && !candidate.stands()) return false;
        const bool known = point.kkt || point.proved || point.grounds == Grounds::Kink ||
                           point.grounds == Grounds::NoMultipliers;
        which.candidates.push_back(std::move(candidate));
        return known && cluster.countsAsPoint();
    }

    void addContinuum(const Cluster& cluster, Case& which) {
        constexpr std::size_t kMostSamples = 80;
        const std::vector<Index> rows = rowsOf(which);
        const double size = std::min(cluster.diameter() / 8, 0.1);
        const auto land = [&](const Vector& start) -> std::optional<Vector> {
            for (const auto find : {findNearestStationaryPoint, findStationaryPoint, findIrregularPoint}) {
                auto x = find(at_, rows, start, size * std::max(1.0, maxAbs(start)));
                if (x && cluster.isNear(*x) && Candidate{estimateJudgement(problem_, *x)}.stands()) return x;
            }
            return std::nullopt;
        };
        std::vector<Vector> samples;
        const std::size_t stride = 1 + cluster.parts.size() / kMostSamples;
        for (std::size_t i = 0; i < cluster.parts.size() && !stopped(work_.stop()); i += stride) {
            if (const auto x = land(centreOf(cluster.parts[i].box))) samples.push_back(*x);
        }
        if (samples.empty()) return;
        Vector x = samples[samples.size() / 2];
        const Vector simple = approximate(snapped(x, kTypedPrecision, 100));
        if (Candidate{estimateJudgement(problem_, simple, kSharpPrecision)}.stands()) x = simple;
        Candidate candidate = judged(x, kTypedPrecision);
        if (hasNeighboursAtEveryScale(x, size * std::max(1.0, maxAbs(x)), land))
            candidate.continuum = std::move(samples);
        const bool single = candidate.judgement.proved && !isAmong(which.candidates, x, kTypedPrecision);
        if (candidate.stands() && (single || !candidate.continuum.empty()))
            which.candidates.push_back(std::move(candidate));
    }

    void addOptimizers() {
        for (const Optimizer& optimizer : certificate_.optima) {
            const bool listed = std::ranges::any_of(survey_.cases, [&](const Case& each) {
                return isAmong(each.candidates, optimizer.x, kTypedPrecision);
            });
            if (listed || optimizer.spread == Spread::Continuum || optimizer.spread == Spread::Undecided)
                continue;
            Candidate candidate = judged(optimizer.x, kSharpPrecision);
            std::vector<Index> tight = candidate.judgement.active;
            std::erase_if(tight, [&](Index row) { return problem_.isEquality(row); });
            if (candidate.stands()) caseOf(tight).candidates.push_back(std::move(candidate));
        }
    }

    /// One of a whole family of rejected solutions would be an arbitrary sample.
    bool isOnlySolutionNearby(const std::vector<Index>& rows, const Vector& x) {
        Random random(5);
        const double reach = 1e-3 * std::max(1.0, maxAbs(x));
        const auto other = findStationaryPoint(
            at_, rows, x.unaryExpr([&](double each) { return each + random.uniform(-reach, reach); }), reach);
        return other && maxAbs(*other - x) <= reach / 100;
    }

    /// The table also shows why a solution is rejected, and the boxes cover only the feasible ones in the
    /// region. Where they were not enough, these starts find KKT points too.
    void addByNewton(Case& which) {
        constexpr std::size_t kMostAdded = 4;
        const std::vector<Index> rows = rowsOf(which);
        const bool covered =
            survey_.complete || std::ranges::any_of(which.candidates, [](const Candidate& each) {
                return !each.continuum.empty();
            });
        const bool linear = problem_.objectiveStructure().degree <= Degree::Quadratic &&
                            std::ranges::all_of(rows, [&](Index row) { return problem_.isAffine(row); });
        const std::size_t most = which.candidates.size() + (survey_.complete ? kMostAdded : 4 * kMostAdded);
        Random random(3);
        for (int start = 0;
             start < (linear ? 1 : 16) && which.candidates.size() < most && !stopped(work_.stop()); ++start) {
            const double radius = std::exp2(start % 4);
            auto x = findStationaryPoint(at_, rows,
                                         Vector::NullaryExpr(problem_.variableCount(),
                                                             [&] { return random.uniform(-radius, radius); }),
                                         radius);
            if (x) x = touchingPointNear(estimateJudgement(problem_, *x)).value_or(*x);
            if (!x || isAmong(which.candidates, *x, kTypedPrecision) || judgedCount_ >= kMostCandidates)
                continue;
            Candidate candidate = judged(*x, kTypedPrecision);
            const bool rejected = !candidate.inView || !candidate.stands();
            if ((rejected || !covered) && candidate.judgement.proved && candidate.judgement.stationary &&
                (candidate.stands() || isOnlySolutionNearby(rows, *x)))
                which.candidates.push_back(std::move(candidate));
        }
    }

    const Problem& problem_;
    const Certificate& certificate_;
    Work work_;
    Evaluator at_;
    Survey survey_;
    std::size_t judgedCount_ = 0;
};

}  // namespace

Survey surveyKktPoints(const Problem& problem, const VariableBox& region, const Certificate& certificate,
                       const StopCheck& stop) {
    if (problem.variableCount() > kMostSurveyedVariables) return {{}, {}, region, {region}};
    return Surveyor(problem, region, certificate, stop).run();
}

}  // namespace kktlab
