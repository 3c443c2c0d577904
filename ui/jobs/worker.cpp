#include "ui/jobs/worker.h"

#include <QThread>
#include <chrono>

namespace kktlab {

Worker::Worker(QObject* parent) : QObject(parent), thread_(QThread::create([this] { serve(); })) {
    // Reading recurses once per level of nesting, and some systems give a thread only half a megabyte.
    thread_->setStackSize(16U << 20U);
    thread_->start();
}

Worker::~Worker() {
    discard();
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
    }
    wake_.notify_one();
    thread_->wait();
}

void Worker::submit(std::function<void(const Job&)> job) {
    const bool wasBusy = busy();
    {
        const std::lock_guard lock(mutex_);
        waiting_ = std::move(job);
        ++submitted_;
    }
    wake_.notify_one();
    if (!wasBusy) emit busyChanged(true);
}

void Worker::discard() {
    discarded_ = submitted_.load();
}

void Worker::serve() {
    for (;;) {
        std::unique_lock lock(mutex_);
        wake_.wait(lock, [this] { return closing_ || waiting_; });
        if (closing_) return;
        const auto work = std::exchange(waiting_, nullptr);
        const std::uint64_t number = submitted_;
        lock.unlock();
        run(work, number);
    }
}

void Worker::run(const std::function<void(const Job&)>& work, std::uint64_t number) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point graceEnds = Clock::now() + std::chrono::milliseconds(120);
    Job job;
    job.stop = [=, this] {
        return number <= discarded_ || (number != submitted_ && Clock::now() > graceEnds);
    };
    job.deliver = [&](std::function<void()> action) {
        if (job.stop()) return;
        QMetaObject::invokeMethod(this, [this, number, action = std::move(action)] {
            if (number > discarded_) action();
        });
    };
    work(job);
    QMetaObject::invokeMethod(this, [this, number] {
        finished_ = number;
        if (!busy()) emit busyChanged(false);
    });
}

}  // namespace kktlab
