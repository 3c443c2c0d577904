#include "core/solve/optimality/kkt_error.h"
#include "core/solve/steps/stopping.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

class EndingsTest : public QObject {
    Q_OBJECT

private slots:
    void noMethodClaimsSuccessOnABadProblem_data() {
        QTest::addColumn<QString>("status");
        QTest::newRow("min x + y st x^2 + y^2 <= 1, x >= 2") << "infeasible";
        QTest::newRow("min x^2 st x >= 1, x <= 0") << "infeasible";
        QTest::newRow("min x^2 + y^2 st x + y = 1, x + y = 2") << "infeasible";
        QTest::newRow("min x st x^2 + y^2 = -1") << "infeasible";
        QTest::newRow("min -x - y st x >= 0, y >= 0") << "unbounded";
        QTest::newRow("min x^2 - y st x = 1") << "unbounded";
        QTest::newRow("min x + log(-1 - x^2)") << "domain_error";
    }
    void noMethodClaimsSuccessOnABadProblem() {
        QFETCH(QString, status);
        const std::string text = QTest::currentDataTag();
        QCOMPARE(statusId(outcomeOf(text).status), status.toStdString());
        for (const Method* method : allMethods()) {
            if (method->obstacle(readProblem(text).problem)) continue;
            const Outcome outcome = outcomeOf(text, method->id);
            QVERIFY2(outcome.status != Status::Converged, method->id.c_str());
        }
    }

    void namesTheFunctionThatIsUndefinedAtTheStart() {
        const Outcome outcome = outcomeOf("min x - log(x)\nstart (-1)", "barrier");
        VERIFY_STATUS(outcome, Status::DomainError);
        VERIFY_ENDING(outcome, Undefined::Start);
        QCOMPARE(outcome.ending.failure.cause, DomainFailure::Cause::Logarithm);
        QCOMPARE(outcome.ending.failure.function, FunctionId{});
        QCOMPARE(outcome.ending.failure.operand, -1.0);
    }

    void theStatusFollowsThePointAndNotTheClaim() {
        const auto concluded = [](const char* text, const Vector& x, Reason claim) {
            RunContext run(readProblem(text).problem, x, Settings(sqpMethod()), {});
            return conclude(run, {claim});
        };
        const char* bounded = "min x^2 st x >= 1";
        const Outcome wrong = concluded(bounded, vec({2}), TestMet::SqpStep);
        VERIFY_STATUS(wrong, Status::Stalled);
        VERIFY_ENDING(wrong, Breakdown::NotStationary);
        VERIFY_ENDING(concluded(bounded, vec({2}), NoStep::Moves), NoStep::Moves);
        const Outcome right = concluded(bounded, vec({1}), NoStep::Moves);
        VERIFY_STATUS(right, Status::Converged);
        VERIFY_ENDING(right, TestMet::RoundingFloor);
        VERIFY_NEAR(right.multipliers, vec({2}), 1e-12);
        VERIFY_ENDING(concluded("min |x|", vec({0}), TestMet::SqpStep), Stall::Kink);
    }

    void askingForTheKktConditionsChangesNothing() {
        RunContext run(readProblem("min |y| + x^2 st x >= 1").problem, vec({1, 0}), Settings(sqpMethod()),
                       {});
        run.state().multipliers = vec({7});
        QVERIFY(meetsKkt(run));
        VERIFY_NEAR(run.state().multipliers, vec({7}), 0);
    }

    void aMetTestComesWithItsNumbers() {
        const Outcome outcome = outcomeOf("min x st x >= 1\nstart (2)", "barrier: mu = 10, tol = 2e-6");
        VERIFY_ENDING(outcome, TestMet::BarrierGap);
        VERIFY_NEAR(outcome.ending.value, 1e-6, 1e-18);
        QCOMPARE(outcome.ending.threshold, 2e-6);
    }

    void tinyStepsAreNotConvergence() {
        VERIFY_STATUS(outcomeOf("min (x - 5)^2", "projected-gradient: step = 1e-13, max_iter = 50"),
                      Status::IterationLimit);
    }

    void aHugeForceExcusesNoImbalanceElsewhere() {
        const Problem problem = readProblem("min 1e9x + (y - 1)^2 st x >= 0").problem;
        const auto imbalanceAt = [&](double y) {
            Evaluator at(problem, vec({0, y}));
            return kktError(at, vec({1e9 + 1})).imbalance();
        };
        QVERIFY(imbalanceAt(0) > kNegligibleImbalance);
        QVERIFY(imbalanceAt(1) < kNegligibleImbalance);
        const Outcome outcome = outcomeOf("min sqrt(x) + (y - 1)^2 st x >= 0\nstart (1, 0)", "penalty");
        QVERIFY(outcome.status != Status::Converged || std::abs(outcome.x[1] - 1) < 1e-3);
    }

    void aFlatSpotInPhaseOneIsNotInfeasibility() {
        const Outcome outcome =
            outcomeOf("min x + y st x^2*y >= 1e6, x >= 10, y >= 10\nstart (0, 0)", "barrier");
        QVERIFY2(outcome.status != Status::Infeasible, outcome.message.c_str());
    }

    void anOverflowEndsTheRunAtOnce() {
        const Outcome outcome =
            outcomeOf("min -1e200*(x^2 + y^2) + 1e200*x st x*y <= 1\nstart (1e-3, 1)", "sqp");
        QVERIFY2(outcome.status == Status::Stalled || outcome.status == Status::Unbounded,
                 outcome.message.c_str());
    }

    void aValueThatIsOnlyApproachedIsNoMinimum_data() {
        QTest::addColumn<int>("unused");
        for (const char* text : {"min x^2 st x*y = 1", "min y st y >= exp(x)",
                                 "min x st x*y >= 1, x >= 0, y >= 0", "min x^2 st 1/x <= -1"})
            QTest::newRow(text) << 0;
    }
    void aValueThatIsOnlyApproachedIsNoMinimum() {
        const Outcome outcome = outcomeOf(QTest::currentDataTag());
        VERIFY_STATUS(outcome, Status::Stalled);
        VERIFY_ENDING(outcome, Stall::NeverAttained);
    }

    void aDegenerateLineOfMinimizersIsAttained() {
        VERIFY_STATUS(outcomeOf("min x^2*y^2"), Status::Converged);
    }

    void aPoleThatAttractsTheBarrierIsNoSolution() {
        const Recording run =
            runOf("min x*log(x) + sin(x) - 3exp(-x) st -1/x <= 3, x <= 5\nstart (3)", "barrier");
        QVERIFY(judgeOutcome(run.problem, *run.outcome).verdict != Verdict::LocalMin ||
                run.outcome->x[0] > 1e-3);
    }

    void aTinyMinimizerBesideTheEdgeOfTheDomainStands() {
        const Outcome outcome = outcomeOf("min x*log(x) + 19x\nstart (1)");
        VERIFY_STATUS(outcome, Status::Converged);
        VERIFY_STATUS(outcomeOf("min log(x) st x >= 1e-8, x <= 1\nstart (0.5)"), Status::Converged);
    }

    void theEdgeOfTheDomainIsNoBestCompromise() {
        VERIFY_STATUS(outcomeOf("min sqrt(x*y - 1) + x + y st x = 2y\nstart (3, 3)", "penalty"),
                      Status::Stalled);
    }

    void runsAreBoundedAndCanBeCancelled() {
        const ProblemFile file = readProblem(exampleText("barrier-lens"));
        const Settings settings = readSettings(file);
        QCOMPARE(outcomeOf(exampleText("barrier-lens"), "barrier: max_iter = 3").iterations, 3);
        VERIFY_STATUS(solve(file.problem, file.start, settings, {.seconds = 0}), Status::TimeLimit);
        VERIFY_STATUS(solve(file.problem, file.start, settings, {.cancelled = [] { return true; }}),
                      Status::Cancelled);
    }

    void listeningDoesNotChangeTheRun() {
        for (const char* id : {"barrier-polygon", "maratos", "penalty-lens", "box-projection"}) {
            const ProblemFile file = readProblem(exampleText(id));
            const Outcome silent = solve(file.problem, file.start, readSettings(file));
            const Outcome watched = outcomeOf(exampleText(id));
            VERIFY_NEAR(watched.x, silent.x, 0);
            QCOMPARE(watched.iterations, silent.iterations);
        }
    }
};

const Suite<EndingsTest> kEndingsTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "endings_test.moc"
