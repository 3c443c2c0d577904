#include "ui/jobs/playback.h"

#include <algorithm>

namespace kktlab {
namespace {

constexpr double kMillisecondsPerEvent = 800;
constexpr double kShortestTick = 25;

std::size_t firstEventOf(const Recording& run, Index iteration) {
    const auto found = std::ranges::lower_bound(run.events, iteration, {},
                                                [](const Event& event) { return event.state.iteration; });
    return std::min<std::size_t>(found - run.events.begin(), run.events.size() - 1);
}

}  // namespace

Playback::Playback(QObject* parent) : QObject(parent) {
    setSpeed(speed_);
    connect(&timer_, &QTimer::timeout, this, &Playback::tick);
}

void Playback::setRun(std::shared_ptr<const Recording> run, Place place) {
    if (place == Place::End) pause();
    if (!run_ || place == Place::End || index_ == last()) {
        index_ = run->events.size() - 1;
    } else if (run != run_) {
        const Index iteration = run_->events[index_].state.iteration;
        const std::size_t within = index_ - firstEventOf(*run_, iteration);
        const std::size_t first = firstEventOf(*run, iteration);
        index_ = std::min(first + within, run->events.size() - 1);
        while (index_ > first && run->events[index_].state.iteration > iteration) --index_;
    }
    run_ = std::move(run);
}

void Playback::moveTo(std::size_t index) {
    if (!run_) return;
    index_ = std::min(index, last());
    emit moved();
}

void Playback::seek(std::size_t index) {
    pause();
    moveTo(index);
}

void Playback::seekIteration(Index iteration) {
    if (run_) seek(firstEventOf(*run_, iteration));
}

void Playback::subStep(Way way) {
    seek(way == Way::Forward ? index_ + 1 : index_ - std::min<std::size_t>(index_, 1));
}

void Playback::step(Way way) {
    if (!run_) return;
    const std::size_t iterate = run_->iterateAt(index_);
    if (way == Way::Forward)
        return seek(iterate + 1 < run_->iterates.size() ? run_->eventAt(iterate + 1) : last());
    const bool arrived = run_->eventAt(iterate) == index_;
    seek(run_->eventAt(arrived && iterate > 0 ? iterate - 1 : iterate));
}

void Playback::play() {
    if (!run_) return;
    if (index_ == last()) moveTo(0);
    timer_.start();
    emit playingChanged();
}

void Playback::pause() {
    if (!playing()) return;
    timer_.stop();
    emit playingChanged();
}

void Playback::setSpeed(double speed) {
    speed_ = std::clamp(speed, 0.5, 1024.0);
    timer_.setInterval(static_cast<int>(std::max(kMillisecondsPerEvent / speed_, kShortestTick)));
    emit playingChanged();
}

void Playback::tick() {
    moveTo(index_ + static_cast<std::size_t>(std::max(1.0, speed_ * kShortestTick / kMillisecondsPerEvent)));
    if (index_ == last()) pause();
}

}  // namespace kktlab
