#include "core/solve/methods/auto.h"

#include "core/model/problem/domain.h"
#include "core/model/problem/smoothing.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/restarts.h"
#include "core/solve/methods/solve.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/prove.h"
#include "core/solve/proof/verdict.h"
#include "core/solve/run/common_options.h"
#include "core/solve/run/relay.h"
#include "core/solve/steps/applicability.h"
#include "core/solve/steps/stopping.h"

namespace kktlab {
namespace {

const OptionSpec& restartCount() {
    static const OptionSpec kOption{
        .name = "restarts",
        .label = "Other starts",
        .help = "How many seeded starts to try as well, where the answer is not proved.",
        .kind = OptionKind::Count,
        .initial = 16,
        .valid = {-1, 1001},
        .slider = {0, 64},
        .scale = Scale::Linear};
    return kOption;
}

struct MethodChoice {
    const Method* method;
    Choice reason;
};

std::vector<MethodChoice> candidatesFor(const Problem& problem, bool convex) {
    using enum Choice::Advantage;
    std::vector<MethodChoice> candidates;
    const bool large = problem.variableCount() > 50;
    if (convex && problem.objectiveStructure().degree == Degree::Quadratic)
        candidates.push_back({&qpMethod(), {ConvexQuadratic}});
    if (convex || large) {
        candidates.push_back({&newtonMethod(), {convex ? ConvexOnAffineSet : UsesStructure}});
        if (problem.inequalityCount() > 0)
            candidates.push_back({&barrierMethod(), {convex ? ConvexWithInequalities : UsesStructure}});
    }
    candidates.push_back({&sqpMethod(), {TakesAnything}});
    candidates.push_back({&primalDualMethod(), {AvoidsEdges}});
    candidates.push_back({&augmentedLagrangianMethod(), {NeedsNoLinearization}});
    candidates.push_back({&penaltyMethod(), {NeedsNoRegularity}});
    candidates.push_back({&newtonInfeasibleMethod(), {NeedsNoFeasibleStart}});
    std::erase_if(candidates, [&](const MethodChoice& candidate) {
        return candidate.method->obstacle(problem).has_value();
    });
    return candidates;
}

/// From worst to best.
enum class Worth : std::uint8_t { Infeasible, Feasible, Minimum };

struct Attempt {
    MethodChoice candidate;
    std::optional<Vector> from{};  ///< In place of the start.
    std::optional<Restart> whyFrom{};
    Outcome outcome{};
    Judgement judgement{};
    Worth worth = Worth::Infeasible;
};

/// Keeps a run's last event back, so that a step can still be added.
class OpenEnded : public Relay {
public:
    using Relay::Relay;

    bool notify(const Event& event) override {
        if (event.as<event::Finished>() == nullptr) return Relay::notify(event);
        last = event.state;
        return true;
    }

    State last;
};

class Search {
public:
    Search(const Problem& problem, const Vector& start, const Settings& settings, const RunControl& control)
        : problem_(problem),
          start_(start),
          settings_(settings),
          control_(control),
          certificate_(*control.certificate),
          observer_(control.observer),
          convex_(isConvex(problem)),
          candidates_(candidatesFor(problem, convex_)),
          best_{candidates_.front()} {}

    Outcome run() {
        Attempt first{candidates_.front()};
        const Vector inside = findPointInDomain(problem_, start_).value_or(start_);
        if (inside != start_) first = {first.candidate, inside, Restart{Restart::Cause::UndefinedStart}};
        // The tolerances are absolute, so they must shrink with a small objective.
        Evaluator at(problem_, inside);
        const double slope = maxAbs(at.gradient()) * std::max(1.0, maxAbs(inside));
        if (slope > 0 && slope < 1e-2 && std::abs(at.objective()) < 1)
            toleranceShare_ = std::max(slope, 1e-20);
        best_ = shown(first, 0.6);

        if (!certificate_.optima.empty()) {
            endOnOptimizer();
        } else if (certificate_.answer == Answer::Unknown) {
            searchOn(first, inside);
        } else {
            endWithoutOptimum();
        }
        best_.outcome.restart = best_.whyFrom;
        const bool converged = best_.outcome.status == Status::Converged;
        tell(converged ? Line::Test : Line::None, event::Finished{});
        return best_.outcome;
    }

private:
    using Clock = std::chrono::steady_clock;

    double secondsLeft() const {
        return 0.85 * control_.seconds - std::chrono::duration<double>(Clock::now() - began_).count();
    }
    bool cancelled() const {
        return stopped(control_.cancelled) || best_.outcome.status == Status::Cancelled;
    }
    bool exhausted() const { return cancelled() || secondsLeft() <= 0; }

    /// Whether another method from the same start would only find the same.
    bool settled() const {
        const Status status = best_.outcome.status;
        return best_.worth == Worth::Minimum || status == Status::Unbounded ||
               (status == Status::Converged && best_.judgement.improving) ||
               (status == Status::Infeasible && hasConvexConstraints(problem_));
    }

    void tell(Line line, EventDetail detail) const {
        if (control_.observer != nullptr)
            control_.observer->notify({observer_.last, line, std::move(detail)});
    }

    Settings settingsFor(const Attempt& attempt) const {
        Settings chosen(*attempt.candidate.method);
        const double share =
            toleranceShare_ * settings_[options::tolerance()] / settings_.option("tol").initial;
        chosen.set(options::tolerance(), share * chosen[options::tolerance()]);
        chosen.set(options::iterationLimit(), settings_[options::iterationLimit()]);
        return chosen;
    }

    void assess(Attempt& attempt) const {
        Evaluator at(problem_);
        const bool converged = attempt.outcome.status == Status::Converged;
        const bool feasible =
            converged || (at.moveTo(attempt.outcome.x) && at.violationBeyondRounding() <= kTypedPrecision);
        attempt.worth = feasible ? Worth::Feasible : Worth::Infeasible;
        if (!converged) return;
        Judgement& judgement = attempt.judgement = estimateOutcome(problem_, attempt.outcome);
        if (judgement.grounds == Grounds::Flat && certificate_.optima.empty() &&
            certificate_.argument != Argument::Pending)
            judgement = withProvedVerdict(problem_, judgement, kTypedPrecision, control_.cancelled);
        if (judgement.verdict == inSenseOf(problem_, Verdict::LocalMin) ||
            (judgement.verdict == Verdict::Inconclusive && !judgement.improving))
            attempt.worth = Worth::Minimum;
    }

    void announce(const Attempt& attempt) {
        observer_.last = {start_, Evaluator(problem_, start_).objective()};
        tell(Line::None, event::MethodChosen{.settings = settingsFor(attempt),
                                             .choice = attempt.candidate.reason,
                                             .jump = attempt.whyFrom});
    }

    Attempt shown(Attempt attempt, double timeShare) {
        announce(attempt);
        attempt.outcome = runMethod(problem_, start_, settingsFor(attempt),
                                    {control_.observer != nullptr ? &observer_ : nullptr, control_.cancelled,
                                     timeShare * control_.seconds},
                                    attempt.from);
        assess(attempt);
        return attempt;
    }

    /// The run keeps its own point only where that is one of many optimizers.
    void endOnOptimizer() {
        const Outcome& outcome = best_.outcome;
        const Judgement& own = best_.judgement;
        const Optimizer& nearest = *std::ranges::min_element(
            certificate_.optima, {}, [&](const Optimizer& each) { return (each.x - outcome.x).norm(); });
        const bool converged = outcome.status == Status::Converged;
        if (converged && nearest.spread != Spread::Isolated &&
            withCertificate(problem_, own, certificate_).global())
            return stepTo({own.x, own.kkt ? own.multipliers : Vector()}, StepKind::ToOptimizer,
                          TestMet::Proved);
        stepTo(nearest, StepKind::ToOptimizer, TestMet::Proved);
    }

    /// Ends the run at a solution that was found in another way, for this reason unless it was all but there.
    void stepTo(const Optimizer& target, StepKind kind, TestMet reason) {
        constexpr Index kMostStepsOfAFailure = 100;
        constexpr double kAllButThere = 1e-3;
        Outcome& outcome = best_.outcome;
        const bool converged = outcome.status == Status::Converged;
        if (cancelled() || (converged && identical(target.x, outcome.x))) return;
        // A run that got lost would only make the picture useless.
        const double reach = 10 * (maxAbs(target.x) + maxAbs(start_) + 1);
        if (!converged && !(maxAbs(outcome.x) < reach && outcome.iterations <= kMostStepsOfAFailure)) {
            best_.whyFrom.reset();
            announce(best_);
            tell(Line::None, event::Started{});
            outcome.iterations = 0;
        }
        const bool polishes =
            converged && maxAbs(target.x - outcome.x) <= kAllButThere * std::max(1.0, maxAbs(target.x));
        if (!polishes) outcome.ending = {reason};
        outcome.status = Status::Converged;
        outcome.x = target.x;
        outcome.objective = Evaluator(problem_, target.x).objective();
        if (!polishes || target.multipliers.size() > 0) outcome.multipliers = target.multipliers;
        observer_.last = {outcome.x, outcome.objective, outcome.multipliers, ++outcome.iterations};
        tell(Line::None, event::StepTaken{polishes ? StepKind::Polish : kind});
    }

    /// A local minimizer is still worth reporting, unless the start was better.
    void endWithoutOptimum() {
        Outcome& outcome = best_.outcome;
        if (cancelled()) return;
        Evaluator atStart(problem_);
        const bool startIsBetter =
            atStart.moveTo(start_) && atStart.violationBeyondRounding() == 0 &&
            atStart.objective() + atStart.objectiveRounding() < best_.judgement.objective;
        if (best_.worth == Worth::Minimum && !startIsBetter &&
            withProvedVerdict(problem_, best_.judgement).verdict == inSenseOf(problem_, Verdict::LocalMin)) {
            outcome.missingSigns =
                findMissingSigns(problem_, best_.judgement.x, certificate_, control_.cancelled);
            return;
        }
        if (certificate_.answer == Answer::NotAttained) outcome.ending = {Stall::NeverAttained};
        if (certificate_.answer == Answer::Infeasible && !outcome.ending.is<Infeasibility>() &&
            !outcome.ending.is<Undefined>())
            outcome.ending = {Infeasibility::Proved};
        if (certificate_.escape && !outcome.ending.is(Unboundedness::AlongRay))
            outcome.ending = {.reason = Unboundedness::Proved, .ray = certificate_.escape->ray};
        outcome.status = statusOf(outcome.ending);
        outcome.ray = outcome.ending.ray;
    }

    void searchOn(Attempt first, const Vector& inside) {
        const bool dense = !needsDenseRoom(problem_);
        if (dense && !settled() && solveSmoothCopy(inside)) return;
        for (std::size_t i = 1; i < candidates_.size() && !settled(); ++i) {
            first.candidate = {candidates_[i].method,
                               {candidates_[i].reason.advantage, candidates_.front().method}};
            consider(first);
        }
        if (dense) {
            if (!settled()) tryScaled(inside);
            leaveWrongPoints();
            if (!convex_ || !settled()) tryOtherStarts();
            if (certificate_.bestPoint)
                consider(sqpFrom(*certificate_.bestPoint, {Restart::Cause::ProvedPoint}), kMostRestartSteps);
            leaveWrongPoints();
        }
        if (replaced_ && control_.observer != nullptr) best_.outcome = shown(best_, 1).outcome;
    }

    bool isLower(const Outcome& outcome) const {
        const double best = best_.outcome.objective;
        return outcome.objective < best - kProvedWidth * std::max(std::abs(best), toleranceShare_);
    }

    /// Runs silently, and keeps the attempt if it is better. Returns whether it was.
    bool consider(Attempt attempt, double mostSteps = kInfinity) {
        if (exhausted()) return false;
        Settings chosen = settingsFor(attempt);
        chosen.set(options::iterationLimit(), std::min(mostSteps, chosen[options::iterationLimit()]));
        attempt.outcome = runMethod(problem_, start_, chosen,
                                    {nullptr, control_.cancelled, secondsLeft() / 2}, attempt.from);
        if (best_.worth == Worth::Minimum && !isLower(attempt.outcome)) return false;
        assess(attempt);
        const bool better =
            attempt.worth != best_.worth ? attempt.worth > best_.worth
            : best_.worth == Worth::Infeasible
                ? attempt.outcome.status == Status::Infeasible && best_.outcome.status != Status::Infeasible
                : isLower(attempt.outcome);
        if (!better) return false;
        best_ = std::move(attempt);
        replaced_ = true;
        return true;
    }

    static Attempt sqpFrom(const Vector& x, Restart why) {
        return {{&sqpMethod(), {Choice::Advantage::TakesAnything}}, x, std::move(why)};
    }

    bool solveSmoothCopy(const Vector& x) {
        const auto smooth = withoutKinks(problem_);
        if (!smooth || exhausted() || autoMethod().obstacle(smooth->problem)) return false;
        const Outcome outcome =
            solveAutomatically(smooth->problem, smooth->extended(x), settings_,
                               {nullptr, control_.cancelled, secondsLeft() / 2, noProofYet()});
        if (outcome.status != Status::Converged) return false;
        stepTo({estimateOutcome(smooth->problem, outcome).x.head(x.size())}, StepKind::FromSmoothCopy,
               TestMet::SmoothCopy);
        return true;
    }

    void tryScaled(const Vector& x) {
        const ScaledProblem scaled(problem_, x);
        for (const Method* method : {&sqpMethod(), &primalDualMethod()}) {
            if (exhausted() || settled()) return;
            const Outcome outcome =
                runMethod(scaled.problem, x.cwiseQuotient(scaled.units), Settings(*method),
                          {nullptr, control_.cancelled, secondsLeft() / 4});
            if (outcome.status != Status::Converged) continue;
            consider(sqpFrom(outcome.x.cwiseProduct(scaled.units), {Restart::Cause::BadScaling}));
        }
    }

    /// A first-order method rests at a saddle or a maximizer, so it is moved off along the way down.
    void leaveWrongPoints() {
        for (int round = 0;
             round < 8 && best_.outcome.status == Status::Converged && best_.worth < Worth::Minimum;
             ++round) {
            const Judgement at = best_.judgement;
            const Vector way = at.improving.value_or(Vector::Zero(at.x.size()));
            const Restart why{at.kkt ? Restart::Cause::NegativeCurvature : Restart::Cause::Downhill,
                              best_.outcome.method, at.x};
            const auto improves = [&](double length) {
                return consider(sqpFrom(at.x + length * std::max(1.0, maxAbs(at.x)) * way, why));
            };
            if (!improves(0.1) && !improves(1e-3) && !improves(1)) return;
        }
    }

    void tryOtherStarts() {
        constexpr Index kMostRestartedVariables = 60;
        if (best_.outcome.status == Status::Unbounded || problem_.variableCount() > kMostRestartedVariables)
            return;
        const auto count = static_cast<int>(settings_[restartCount()]);
        Restart why{.cause = Restart::Cause::SeededStart, .method = best_.outcome.method, .starts = count};
        if (best_.outcome.status == Status::Converged) why.objective = best_.outcome.objective;
        RestartPoints points(problem_, start_);
        for (int i = 0; i < count && !exhausted(); ++i) {
            if (const auto x = points.next()) consider(sqpFrom(*x, why), kMostRestartSteps);
        }
    }

    static constexpr double kMostRestartSteps = 200;

    const Problem& problem_;
    const Vector& start_;
    const Settings& settings_;
    const RunControl& control_;
    const Certificate& certificate_;
    OpenEnded observer_;
    Clock::time_point began_ = Clock::now();
    bool convex_;
    std::vector<MethodChoice> candidates_;
    Attempt best_;
    double toleranceShare_ = 1;
    bool replaced_ = false;  ///< The observer has not seen the best attempt.
};

}  // namespace

const Method& autoMethod() {
    static const Method kMethod{
        .id = "auto",
        .name = "Automatic",
        .summary =
            "Chooses a method and ends on the proved optimum. Without a proof it tries other methods and "
            "starts.",
        .options = {restartCount().in(OptionGroup::Advanced),
                    options::tolerance().startingAt(1e-9).in(OptionGroup::Advanced),
                    options::iterationLimit().startingAt(2000)},
        .pseudocode = {},
        .obstacle = [](const Problem& problem) {
            return needsAffineEqualities(problem) ? needsDenseRoom(problem) : needsKktRoom(problem);
        }};
    return kMethod;
}

Outcome solveAutomatically(const Problem& problem, const Vector& start, const Settings& settings,
                           const RunControl& control) {
    return Search(problem, start, settings, control).run();
}

}  // namespace kktlab
