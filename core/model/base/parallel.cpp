#include "core/model/base/parallel.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/model/base/wakeup.h"

#ifdef __linux__
#include <pthread.h>
#endif

namespace kktlab {

/// One call's work.
struct ParallelLoop::Batch {
    std::size_t count;
    std::function<void(std::size_t)> work;
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::atomic<bool> offered = false;
    std::exception_ptr failure{};
    int helping = 0;  ///< Under the helpers' lock.

    void takeWork() {
        try {
            for (std::size_t i = next++; i < count && !failed; i = next++) work(i);
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
    }
};

namespace {

using Batch = ParallelLoop::Batch;

// Past this, waking a thread costs more than its share of a frame.
constexpr unsigned kMostThreads = 8;

void (*turnTaker)() = nullptr;

/// Threads that sleep until there is a batch. A frame has several, and a new thread starts with cold memory.
class Helpers {
public:
    /// They are never ended, since a job may still use them as the program exits.
    explicit Helpers(std::size_t count) {
        try {
            for (std::size_t i = 0; i < count; ++i) std::thread([this] { serve(); }).detach();
        } catch (const std::system_error&) {
            return;  // The threads that did start do it all.
        }
    }

    void offer(Batch& batch) {
        std::unique_lock lock(mutex_);
        open_.push_back(&batch);
        offered_.wakeAll(lock);
    }

    void finish(Batch& batch) {
        std::unique_lock lock(mutex_);
        takePart(batch, lock);
        left_.wait(lock, [&] { return batch.helping == 0; });
    }

private:
    [[noreturn]] void serve() {
#ifdef __linux__
        // Such a thread waits for a free core, and does not take that of the window as it wakes.
        const sched_param usual{};
        pthread_setschedparam(pthread_self(), SCHED_BATCH, &usual);
#endif
        std::unique_lock lock(mutex_);
        for (;;) {
            offered_.wait(lock, [this] { return !open_.empty(); });
            takePart(*open_.back(), lock);
        }
    }

    void takePart(Batch& batch, std::unique_lock<std::mutex>& lock) {
        ++batch.helping;
        lock.unlock();
        batch.takeWork();
        lock.lock();
        std::erase(open_, &batch);
        --batch.helping;
        left_.notify_all();
    }

    std::mutex mutex_;
    Wakeup offered_;
    std::condition_variable left_;
    std::vector<Batch*> open_;
};

/// Null in a program with one thread. With one core there are none, but two threads may still share a loop.
Helpers* helpers() {
    if (turnTaker != nullptr) return nullptr;
    static Helpers& all = *new Helpers(std::clamp(std::thread::hardware_concurrency(), 1U, kMostThreads) - 1);
    return &all;
}

}  // namespace

void shareOneThread(void (*takeTurns)()) {
    turnTaker = takeTurns;
}

void giveWay() {
    if (turnTaker != nullptr) turnTaker();
}

ParallelLoop::ParallelLoop(std::size_t count, std::function<void(std::size_t)> work)
    : batch_(new Batch{count, std::move(work)}) {}

void ParallelLoop::begin() {
    if (helpers() != nullptr && !batch_->offered.exchange(true)) helpers()->offer(*batch_);
}

ParallelLoop::~ParallelLoop() {
    batch_->next = batch_->count;
    if (helpers() != nullptr) helpers()->finish(*batch_);
}

void ParallelLoop::finish() {
    if (batch_->count > 1) begin();
    helpers() != nullptr ? helpers()->finish(*batch_) : batch_->takeWork();
    if (batch_->failure) std::rethrow_exception(batch_->failure);
}

void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work) {
    if (count == 1) work(0);
    if (count > 1) ParallelLoop(count, [&work](std::size_t i) { work(i); }).finish();
}

StopCheck sharedAmongThreads(const StopCheck& stop) {
    if (!stop) return {};
    struct State {
        std::mutex mutex;
        bool hasStopped = false;
    };
    return [stop, state = std::make_shared<State>()] {
        const std::lock_guard lock(state->mutex);
        state->hasStopped = state->hasStopped || stop();
        return state->hasStopped;
    };
}

}  // namespace kktlab
