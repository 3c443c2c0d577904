#pragma once

#include <chrono>

#include "core/model/base/stop.h"
#include "core/model/problem/evaluator.h"
#include "core/solve/run/event.h"
#include "core/solve/run/outcome.h"

namespace kktlab {

struct RunControl {
    Observer* observer = nullptr;
    StopCheck cancelled{};
    double seconds = 8;
    /// The problem's, if the caller has it. A default one says that nothing is to be proved yet. Without any,
    /// `auto` proves what it can, and so does a run that would end as infeasible or unbounded.
    std::shared_ptr<const Certificate> certificate{};
};

/// What a method works with: the problem, its settings, the current state and the way out for events.
///
/// A run that cannot go on leaves by an exception that only `execute` catches, so that each method's loop
/// reads as its algorithm.
class RunContext {
public:
    RunContext(const Problem& problem, const Vector& start, Settings settings, RunControl control);

    /// Runs `body`. Returns its ending, or the one that cut it short.
    Ending execute(const std::function<Ending()>& body);

    /// The same, for auxiliary work whose caller does not care why it stopped.
    void attempt(const std::function<void()>& body);

    const Problem& problem() const { return evaluator_.problem(); }
    const Settings& settings() const { return settings_; }
    const Vector& start() const { return start_; }
    const RunControl& control() const { return control_; }
    Accuracy accuracy() const;

    State& state() { return state_; }
    const Vector& x() const { return state_.x; }
    double& measure(Measure which) { return state_.measures[which]; }

    /// Free to be moved to trial points.
    Evaluator& evaluator() { return evaluator_; }

    /// The evaluator, at the current iterate.
    Evaluator& here();

    bool listening() const { return control_.observer != nullptr; }
    bool planning() const { return listening() && control_.observer->wantsPlans(); }
    bool inspecting() const { return listening() && control_.observer->inspects(); }
    bool profiling() const { return listening() && control_.observer->profiles(); }

    void report(Line line, EventDetail detail, std::shared_ptr<const StepPlan> plan = {});

    /// Makes `x` the next iterate, with no measures yet. Announce it with a StepTaken.
    void advanceTo(const Vector& x);

    /// Ends the run if it is out of steps, out of time or cancelled. Call it before each step.
    void checkLimits();
    void checkTime();

    /// For a run within this one: no observer, and the time that is left.
    RunControl silentControl() const;
    StopCheck stopCheck() const;

    [[noreturn]] void end(Ending ending);

    /// Leaves evaluations that only served the observer out of the count.
    void discountEvaluations(Index count) { discounted_ += count; }
    Index evaluationCount() const { return evaluator_.evaluationCount() - discounted_; }

private:
    using Clock = std::chrono::steady_clock;

    double secondsLeft() const;

    Evaluator evaluator_;
    Settings settings_;
    RunControl control_;
    Vector start_;
    State state_;
    Event event_;  ///< The last one, whose memory the next one takes over.
    Index mostSteps_;
    Index discounted_ = 0;
    Clock::time_point began_ = Clock::now();
};

}  // namespace kktlab
