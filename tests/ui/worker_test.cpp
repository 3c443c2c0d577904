#include "ui/jobs/worker.h"

#include <QSemaphore>
#include <QThread>

#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

class WorkerTest : public QObject {
    Q_OBJECT

private slots:
    void resultsArriveInOrderAndTheNewestAlwaysDoes() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        std::vector<int> delivered;
        for (int i = 0; i < 500; ++i) {
            worker.submit([&delivered, i](const Job& job) {
                job.deliver([&delivered, i] { delivered.push_back(i); });
            });
        }
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QVERIFY(std::ranges::is_sorted(delivered));
        QCOMPARE(delivered.back(), 499);
    }

    void resultsArriveWhileTheJobStillRuns() {
        int arrived = 0;
        JobFailures failures;
        Worker worker(failures, "Counting");
        worker.submit([&arrived](const Job& job) {
            for (; !job.stop(); QThread::msleep(1)) job.deliver([&arrived] { ++arrived; });
        });
        QTRY_VERIFY_WITH_TIMEOUT(arrived >= 50, 60'000);
        QVERIFY(worker.busy());
    }

    void aNewRequestStopsAnEndlessJob() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        QSemaphore begun;
        QString delivered;
        worker.submit([&](const Job& job) {
            begun.release();
            while (!job.stop()) QThread::msleep(1);
            job.deliver([&] { delivered += "old"; });
        });
        QTRY_VERIFY_WITH_TIMEOUT(begun.available() > 0, 60'000);
        worker.submit([&](const Job& job) { job.deliver([&] { delivered += "new"; }); });
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QCOMPARE(delivered, "new");
    }

    void discardingDropsWhatIsOnItsWay() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        QSemaphore sent;
        bool delivered = false;
        worker.submit([&](const Job& job) {
            job.deliver([&] {
                sent.acquire();
                worker.discard();
            });
            job.deliver([&] { delivered = true; });
            sent.release();
        });
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QVERIFY(!delivered);
    }

    void aJobEndsWhenItsWorkerIsGone() {
        const auto phase = std::make_shared<std::atomic<int>>(0);
        JobFailures failures;
        auto worker = std::make_unique<Worker>(failures, "Counting");
        worker->submit([phase](const Job& job) {
            for (*phase = 1; !job.stop();) QThread::msleep(1);
            job.deliver([] { QFAIL("It was delivered to no one"); });
            *phase = 2;
        });
        QTRY_VERIFY_WITH_TIMEOUT(*phase == 1, 60'000);
        worker.reset();
        QTRY_VERIFY_WITH_TIMEOUT(*phase == 2, 60'000);
    }

    void aFailureIsReportedUntilAJobSucceeds() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        const auto reportAfter = [&](const Worker::Work& work) {
            worker.submit(work);
            return QTest::qWaitFor([&] { return !worker.busy(); }, 60'000) ? failures.messages().join('|')
                                                                           : "No end";
        };
        QCOMPARE(reportAfter([](const Job&) { throw std::bad_alloc(); }),
                 "Counting failed. The problem needs more memory than there is.");
        QCOMPARE(reportAfter([](const Job&) { throw std::runtime_error("Too many."); }),
                 "Counting failed. Too many.");
        QCOMPARE(reportAfter([](const Job&) {}), "");
    }

    void anOwnerMayTakeTheFailureItself() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        QString told;
        worker.submit([](const Job&) { throw std::runtime_error("Too many."); },
                      [&](const QString& reason) { told = reason; });
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QCOMPARE(told, "Too many.");
        QVERIFY(failures.messages().isEmpty());
    }

    void theFailureOfADiscardedJobIsNotReported() {
        JobFailures failures;
        Worker worker(failures, "Counting");
        worker.submit([](const Job&) { throw std::bad_alloc(); });
        worker.discard();
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QVERIFY(failures.messages().isEmpty());
    }
};

const Suite<WorkerTest> kWorkerTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "worker_test.moc"
