#include "core/solve/run/run_context.h"

#include "core/solve/run/common_options.h"

namespace kktlab {
namespace {

struct RunEnded : std::exception {
    explicit RunEnded(Ending why) : ending(std::move(why)) {}

    Ending ending;
};

}  // namespace

RunContext::RunContext(const Problem& problem, const Vector& start, Settings settings, RunControl control)
    : evaluator_(problem, start),
      settings_(std::move(settings)),
      control_(std::move(control)),
      start_(start),
      state_{start, evaluator_.objective()},
      mostSteps_(static_cast<Index>(settings_[options::iterationLimit()])) {}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the counterpart of `end`.
Ending RunContext::execute(const std::function<Ending()>& body) {
    try {
        return body();
    } catch (RunEnded& ended) {
        return std::move(ended.ending);
    } catch (const std::length_error& tooLarge) {
        return {.reason = Stall::TooLarge, .refusal = tooLarge.what()};
    }
}

void RunContext::attempt(const std::function<void()>& body) {
    execute([&] {
        body();
        return Ending{};
    });
}

Accuracy RunContext::accuracy() const {
    return settings_.method().accuracy(settings_[options::tolerance()]);
}

Evaluator& RunContext::here() {
    evaluator_.moveTo(state_.x);
    return evaluator_;
}

void RunContext::report(Line line, EventDetail detail, std::shared_ptr<const StepPlan> plan) {
    if (!listening()) return;
    event_.state = state_;
    // Whatever a method does to find its start belongs to the one line that says so.
    event_.line = state_.phase == Phase::FindingStart ? Line::Setup : line;
    event_.detail = std::move(detail);
    event_.plan = std::move(plan);
    if (!control_.observer->notify(event_)) end({Cutoff::Cancelled});
}

void RunContext::advanceTo(const Vector& x) {
    state_.x = x;
    state_.objective = here().objective();
    state_.measures = {};
    ++state_.iteration;
}

double RunContext::secondsLeft() const {
    return control_.seconds - std::chrono::duration<double>(Clock::now() - began_).count();
}

void RunContext::checkTime() {
    if (stopped(control_.cancelled)) end({Cutoff::Cancelled});
    if (secondsLeft() < 0) end({Cutoff::Time});
}

void RunContext::checkLimits() {
    checkTime();
    if (state_.iteration >= mostSteps_) end({Cutoff::Steps, static_cast<double>(mostSteps_)});
}

RunControl RunContext::silentControl() const {
    return {nullptr, control_.cancelled, secondsLeft()};
}

StopCheck RunContext::stopCheck() const {
    return [this] { return stopped(control_.cancelled) || secondsLeft() < 0; };
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): only a running context may be ended.
void RunContext::end(Ending ending) {
    throw RunEnded(std::move(ending));
}

}  // namespace kktlab
