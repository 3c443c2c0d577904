#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "core/model/base/stop.h"

namespace kktlab {

/// Calls work(0) to work(count − 1) on all cores, and rethrows the first exception.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same, for an owner that has something else to do first.
class ParallelLoop {
public:
    ParallelLoop(std::size_t count, std::function<void(std::size_t)> work);
    /// Waits for the calls that have begun, and drops the others.
    ~ParallelLoop();
    ParallelLoop(const ParallelLoop&) = delete;
    ParallelLoop& operator=(const ParallelLoop&) = delete;

    /// Lets the other cores begin.
    void begin();
    /// Joins in until all is done. Several threads may do so, if the work never gives way.
    void finish();

    struct Batch;

private:
    std::unique_ptr<Batch> batch_;
};

/// For a program with one thread. From now on all work stays on the calling thread, and `giveWay` calls this.
void shareOneThread(void (*takeTurns)());

/// Long work calls this now and then, so that a window on the same thread goes on. It may throw.
void giveWay();

/// A check that many threads may poll: `stop` is asked by one at a time, and not again once it says true.
StopCheck sharedAmongThreads(const StopCheck& stop);

}  // namespace kktlab
