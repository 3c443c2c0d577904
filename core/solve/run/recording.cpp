#include "core/solve/run/recording.h"

#include <algorithm>
#include <utility>

namespace kktlab {
namespace {

constexpr Index kMostInspectedSteps = 1000;
constexpr Index kFullStepsOfPath = 20;
/// Moving the steps as they grow would take a tenth of the run, and room that stays unused costs nothing.
constexpr std::size_t kRoomForPath = 2048;

/// With the allocator's overhead.
std::size_t bytesOf(Index numbers) {
    return numbers == 0 ? 0 : 24 + sizeof(double) * numbers;
}

std::size_t bytesOf(const State& state) {
    return bytesOf(state.x.size()) + bytesOf(state.multipliers.size()) + bytesOf(state.shifting.size());
}

std::size_t bytesOf(const StepPlan& plan) {
    std::size_t bytes = sizeof(plan) + 2 * bytesOf(plan.from.size());
    if (plan.system)
        bytes += bytesOf(plan.system->matrix.size() + 2 * plan.system->rightSide.size() +
                         std::ssize(plan.system->rows) + plan.system->pattern.side() * 4);
    if (plan.model) bytes += bytesOf(plan.model->hessian.size());
    if (plan.search) {
        bytes += plan.search->profile.size() * sizeof(Point) +
                 plan.search->trials.size() * (sizeof(Trial) + 2 * bytesOf(plan.from.size()));
    }
    return bytes;
}

/// A step's event also answers for its plan and its row of the table.
std::size_t bytesOf(const Event& event) {
    const std::size_t own = sizeof(event) + bytesOf(event.state);
    if (const auto* step = event.as<event::StepTaken>()) {
        return 2 * (own + bytesOf(step->via.size())) + (event.plan ? bytesOf(*event.plan) : 0);
    }
    if (const auto* boxes = event.as<event::BoxesMarked>())
        return own + boxes->marks.size() * (sizeof(boxes->marks[0]) + bytesOf(2 * event.state.x.size()));
    return event.as<event::SubproblemSolved>() ? 2 * own : own;
}

}  // namespace

std::size_t Recording::iterateAt(std::size_t event) const {
    const auto after = std::ranges::upper_bound(iterates, events[event].state.iteration, {},
                                                [](const Iterate& row) { return row.state.iteration; });
    return std::max<std::ptrdiff_t>(0, after - iterates.begin() - 1);
}

std::size_t Recording::eventAt(std::size_t iterate) const {
    const auto first = std::ranges::lower_bound(events, iterates[iterate].state.iteration, {},
                                                [](const Event& event) { return event.state.iteration; });
    return std::min<std::size_t>(first - events.begin(), events.size() - 1);
}

Recorder::Recorder(Problem problem, Settings settings, Depth depth, std::size_t budgetBytes)
    : recording_{std::move(problem), std::move(settings)}, depth_(depth), budget_(budgetBytes) {}

bool Recorder::inspects() const {
    return depth_ != Depth::Steps && !recording_.thinned && fullSteps_ < kMostInspectedSteps &&
           bytes_ < budget_ / 3;
}

bool Recorder::keeps(Index iteration) const {
    return iteration <= fullSteps_ || iteration % recording_.stride == 0;
}

bool Recorder::keeps(const Event& event) const {
    if (!recording_.thinned || event.state.iteration < fullSteps_ || event.as<event::Finished>()) return true;
    // The boxes are that method's path. Only a lack of memory drops them.
    if (event.as<event::BoxesMarked>()) return depth_ == Depth::Path && recording_.stride == 1;
    if (event.as<event::SubproblemSolved>()) return event.state.outer % recording_.stride == 0;
    return event.as<event::StepTaken>() && keeps(event.state.iteration);
}

bool Recorder::notify(const Event& event) {
    if (const auto* choice = event.as<event::MethodChosen>()) {
        *this = Recorder(recording_.problem, choice->settings, depth_, budget_);
    }
    if (!recording_.thinned && bytes_ < budget_ / 3 && event.state.outer <= kMostInspectedSteps) {
        fullSteps_ = std::min(event.state.iteration, kMostInspectedSteps);
    }
    if (depth_ == Depth::Path && fullSteps_ >= kFullStepsOfPath && !std::exchange(recording_.thinned, true)) {
        recording_.events.reserve(kRoomForPath);
        recording_.iterates.reserve(kRoomForPath);
    }
    recordIterate(event);
    if (!keeps(event)) return true;
    recording_.events.push_back(event);
    if (recording_.thinned) recording_.events.back().plan.reset();
    if (event.as<event::SubproblemSolved>()) recording_.minimizers.push_back(event.state);
    bytes_ += bytesOf(recording_.events.back());
    if (bytes_ > budget_) thin();
    return true;
}

void Recorder::recordIterate(const Event& event) {
    std::vector<Iterate>& rows = recording_.iterates;
    if (!rows.empty() && rows.back().state.iteration == event.state.iteration) {
        State& row = rows.back().state;
        if (row.iteration == 0 && row.outer == 0) {
            row.outer = event.state.outer;
            row.weight = event.state.weight;
            row.phase = event.state.phase;
        }
        if (row.outer != event.state.outer) return;
        row.measures.fillBlanksFrom(event.state.measures);
        if (event.state.multipliers.size() > 0) row.multipliers = event.state.multipliers;
    } else if (keeps(event.state.iteration) || event.as<event::Finished>()) {
        const auto* step = event.as<event::StepTaken>();
        rows.push_back(step ? Iterate{event.state, step->alpha, step->via, isJump(step->kind)}
                            : Iterate{event.state});
    }
}

void Recorder::thin() {
    if (recording_.thinned) recording_.stride *= 2;
    recording_.thinned = true;
    std::erase_if(recording_.events, [&](const Event& event) { return !keeps(event); });
    std::erase_if(recording_.iterates, [&](const Iterate& row) { return !keeps(row.state.iteration); });
    std::erase_if(recording_.minimizers, [&](const State& state) {
        return state.iteration >= fullSteps_ && state.outer % recording_.stride != 0;
    });
    bytes_ = 0;
    for (Event& event : recording_.events) {
        if (event.state.iteration > fullSteps_) event.plan.reset();
        bytes_ += bytesOf(event);
    }
}

Recording Recorder::finish(Outcome outcome) {
    recording_.outcome = std::move(outcome);
    return std::move(recording_);
}

}  // namespace kktlab
