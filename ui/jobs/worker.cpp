#include "ui/jobs/worker.h"

#include <atomic>
#include <chrono>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "core/model/base/parallel.h"

namespace kktlab {
namespace {

/// Why the work failed, if it did.
std::optional<QString> attempt(const Worker::Work& work, const Job& job) {
    try {
        work(job);
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return "The problem needs more memory than there is.";
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    } catch (...) {
        return "The cause is unknown.";
    }
}

}  // namespace

/// What the worker shares with the job under way. Results cross under our own lock, because the thread
/// sanitizer cannot see the lock of Qt's event queue.
struct Worker::Desk {
    struct Request {
        Work work;
        FailureHandler onFailure;
        std::uint64_t number;
    };
    using Result = std::function<void(Worker&)>;

    explicit Desk(Worker& worker) : owner(&worker) {}

    void serve();
    void post(Result result);

    std::mutex mutex;
    Worker* owner;
    std::optional<Request> waiting;
    std::deque<Result> outbox;
    std::atomic<std::uint64_t> newest = 0;
    std::atomic<std::uint64_t> discarded = 0;
};

void Worker::Desk::serve() {
    std::unique_lock lock(mutex);
    const std::optional<Request> request = std::exchange(waiting, std::nullopt);
    lock.unlock();
    if (!request) return;
    using Clock = std::chrono::steady_clock;
    const Clock::time_point graceEnds = Clock::now() + std::chrono::milliseconds(120);
    const std::uint64_t number = request->number;
    const auto unwanted = [=, this] {
        return number <= discarded || (number != newest && Clock::now() > graceEnds);
    };
    const auto deliver = [&](Result result) {
        if (unwanted()) return;
        post([this, number, result = std::move(result)](Worker& worker) {
            if (number > discarded) result(worker);
        });
    };
    const Job job{
        [&] {
            giveWay();
            return unwanted();
        },
        [&](std::function<void()> action) { deliver([action = std::move(action)](Worker&) { action(); }); }};
    deliver([reason = attempt(request->work, job), onFailure = request->onFailure](Worker& worker) {
        if (!reason) return worker.failures_.withdraw(worker);
        onFailure ? onFailure(*reason)
                  : worker.failures_.report(worker, worker.task_ + " failed. " + *reason);
    });
    post([number](Worker& worker) {
        worker.finished_ = number;
        if (!worker.busy()) emit worker.busyChanged(false);
    });
}

void Worker::Desk::post(Result result) {
    const std::lock_guard lock(mutex);
    if (owner == nullptr) return;
    outbox.push_back(std::move(result));
    emit owner->posted(QPrivateSignal());
}

Worker::Worker(JobFailures& failures, QString task)
    : failures_(failures),
      task_(std::move(task)),
      desk_(std::make_shared<Desk>(*this)),
      background_([desk = desk_] { desk->serve(); }) {
    connect(this, &Worker::posted, this, &Worker::collect, Qt::QueuedConnection);
}

Worker::~Worker() {
    discard();
    const std::lock_guard lock(desk_->mutex);
    desk_->owner = nullptr;
    desk_->outbox.clear();
}

void Worker::submit(Work work, FailureHandler onFailure) {
    const bool wasBusy = busy();
    {
        const std::lock_guard lock(desk_->mutex);
        desk_->waiting = Desk::Request{std::move(work), std::move(onFailure), ++desk_->newest};
    }
    background_.request();
    if (!wasBusy) emit busyChanged(true);
}

bool Worker::busy() const {
    return finished_ != desk_->newest;
}

void Worker::discard() {
    desk_->discarded = desk_->newest.load();
    failures_.withdraw(*this);
}

void Worker::collect() {
    std::unique_lock lock(desk_->mutex);
    const auto result = std::move(desk_->outbox.front());
    desk_->outbox.pop_front();
    lock.unlock();
    result(*this);
}

}  // namespace kktlab
