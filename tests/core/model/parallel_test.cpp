#include "core/model/base/parallel.h"

#include <atomic>
#include <numeric>
#include <thread>

#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

class ParallelTest : public QObject {
    Q_OBJECT

private slots:
    void doesEachPieceOnceAndAsksTheStopCheckOneAtATime() {
        std::vector<int> visits(5000);
        int polls = 0;
        const StopCheck stop = sharedAmongThreads([&polls] { return ++polls >= 3000; });
        parallelFor(visits.size(), [&](std::size_t i) { visits[i] += stop() ? 1 : 2; });
        QCOMPARE(polls, 3000);
        QCOMPARE(std::accumulate(visits.begin(), visits.end(), 0), 5000 + 2999);
    }

    void twoThreadsMayFinishOneLoop() {
        std::vector<int> visits(5000);
        ParallelLoop loop(visits.size(), [&](std::size_t i) { ++visits[i]; });
        loop.begin();
        std::thread other([&] { loop.finish(); });
        loop.finish();
        const auto once = std::ranges::count(visits, 1);
        other.join();
        QCOMPARE(once, 5000);
    }

    void aLoopThatIsDroppedLeavesNoCallUnderWay() {
        for (int round = 0; round < 200; ++round) {
            std::atomic<int> underWay = 0;
            {
                ParallelLoop loop(100'000, [&](std::size_t /*i*/) {
                    ++underWay;
                    std::this_thread::yield();
                    --underWay;
                });
                loop.begin();
                std::this_thread::yield();
            }
            QCOMPARE(underWay, 0);
        }
    }

    void passesAnExceptionOn() {
        const auto failing = [](std::size_t i) {
            if (i == 70) throw std::length_error("too long");
        };
        QVERIFY_THROWS_EXCEPTION(std::length_error, parallelFor(100, failing));
    }
};

const Suite<ParallelTest> kParallelTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "parallel_test.moc"
