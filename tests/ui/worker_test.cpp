#include <QSemaphore>
#include <QThread>

#include "tests/support/suite.h"
#include "ui/jobs/worker.h"

namespace kktlab::test {
namespace {

class WorkerTest : public QObject {
    Q_OBJECT

private slots:
    void resultsArriveInOrderAndTheNewestAlwaysDoes() {
        Worker worker;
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
        Worker worker;
        worker.submit([&arrived](const Job& job) {
            for (; !job.stop(); QThread::msleep(1)) job.deliver([&arrived] { ++arrived; });
        });
        QTRY_VERIFY_WITH_TIMEOUT(arrived >= 50, 60'000);
        QVERIFY(worker.busy());
    }

    void aNewRequestStopsAnEndlessJob() {
        Worker worker;
        QSemaphore begun;
        QString delivered;
        worker.submit([&](const Job& job) {
            begun.release();
            while (!job.stop()) QThread::msleep(1);
            job.deliver([&] { delivered += "old"; });
        });
        begun.acquire();
        worker.submit([&](const Job& job) { job.deliver([&] { delivered += "new"; }); });
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QCOMPARE(delivered, "new");
    }

    void discardingDropsWhatIsOnItsWay() {
        Worker worker;
        QSemaphore sent;
        bool delivered = false;
        worker.submit([&](const Job& job) {
            job.deliver([&] { delivered = true; });
            sent.release();
        });
        sent.acquire();
        worker.discard();
        QTRY_VERIFY_WITH_TIMEOUT(!worker.busy(), 60'000);
        QVERIFY(!delivered);
    }
};

const Suite<WorkerTest> kWorkerTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "worker_test.moc"
