#include "core/solve/optimality/judgement.h"
#include "core/solve/optimality/kkt_error.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

/// Convex unless `bent`, and feasible at the origin.
std::string randomProgram(Random& random, bool bent) {
    const std::vector<std::string> names = variableNames(2 + random.below(3));
    const auto linear = [&] { return linearText(randomMatrix(random, std::ssize(names), 1), names); };
    std::string text = "min 3*" + linear() + (bent ? " - " + linear() + "^2" : "");
    for (const std::string& name : names) text += " + cosh(" + name + ")";
    text += "\nst " + linear() + (bent ? " + sin(x1*x2)" : "") + " = 0";
    for (int i = random.below(4); i >= 0; --i)
        text += "\n" + linear() + " + " + linear() + "^2 <= " + formatExact(random.uniform(0.05, 1));
    return text;
}

class RobustnessTest : public QObject {
    Q_OBJECT

private slots:
    void autoMendsEachKindOfFault_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<double>("best");
        const auto row = [](const char* kind, const char* text, double best) {
            QTest::newRow(kind) << text << best;
        };
        row("start outside the domain", "min x - 2log(x)\nstart -3", 2 - 2 * std::log(2.0));
        row("start on a pole", "min x + 4/x st x >= 0.5\nstart 0", 4);
        row("start at a maximizer", "min cos(x) + cos(y) st x^2 + y^2 <= 50\nstart (0, 0)", -2);
        row("zero gradients", "max x*y st x^2 + 4y^2 = 8\nstart (0, 0)", -2);
        row("flat inflection", "min x^3 + y^2 st x >= -2\nstart (0, 1)", -8);
        row("worse local minimizer", "min (x^2 - 4)^2 + x + 3 st x >= -2\nstart 3", 1);
        row("surplus equalities", "min x + y st x*y = 6, x - y = 1, 2x - 2y = 2, x >= 0", 5);
        row("no interior", "min (x-3)^2 + y^2 st x + y <= 1, x + y >= 1", 2);
        row("inconsistent linearization", "min (x-3)^2 st x^2 = 4, x <= 2.5\nstart 0.01", 1);
        row("no multiplier", "min (x-1)^2 + y^2 st (x + y)^2 = 0", 0.5);
        row("badly scaled variables", "min (x/1e6 - 1)^2 + (1e6*y - 2)^2 st x*y >= 2\nstart (1e5, 1e-7)", 0);
    }
    void autoMendsEachKindOfFault() {
        QFETCH(QString, text);
        QFETCH(double, best);
        const Recording run = runOf(text.toStdString());
        const Outcome outcome = run.outcome.value_or(Outcome{});
        VERIFY_STATUS(outcome, Status::Converged);
        VERIFY_NEAR(outcome.objective, best, 2e-4);
        // What is shown is the run that gave the answer, from the user's own start.
        VERIFY_NEAR(run.iterates.back().state.x, outcome.x, 0);
        VERIFY_NEAR(run.iterates.front().state.x, readProblem(text.toStdString()).start, 0);
    }

    void autoSaysWhyThereIsNoMinimum() {
        for (const char* text : {"min -x st y >= x^2", "min x^3", "min log(x) st x <= 1",
                                 "max x*y st x*y*z = 1, z >= 0, x >= 1"})
            VERIFY_STATUS(outcomeOf(text), Status::Unbounded);
        VERIFY_ENDING(outcomeOf("min exp(x)"), Stall::NeverAttained);
        VERIFY_STATUS(outcomeOf("min x + y st x^2 + y^2 <= 1, x + y >= 3"), Status::Infeasible);
        QVERIFY(outcomeOf("variables X(2, 2) symmetric\nmin logdet(X) st trace(X) = 2").status !=
                Status::Converged);
    }

    void aPointBesideASingularityIsNotStationary() {
        for (const char* text : {"min -log(x)", "min log(x)", "min -x^(2/3)", "min 1/x^2"})
            QCOMPARE(judge(readProblem(text).problem, vec({1e-9})).verdict, Verdict::NotKkt);
        const Judgement root = judge(readProblem("min x^(2/3)").problem, vec({1e-9}));
        QVERIFY(!root.stationary && root.verdict == Verdict::LocalMin);
        VERIFY_NEAR(root.provedAt.value_or(root.x), vec({0}), 0);
        for (const char* text : {"min x^2", "min x^4", "min x^10"})
            QVERIFY(judge(readProblem(text).problem, vec({1e-9})).kkt);
    }

    void aTinyObjectiveIsStillMinimized() {
        VERIFY_NEAR(outcomeOf("min 1e-12*((x-3)^4 + (x-3)^2 + sin(y)^2) st y^2 <= 1").x, vec({3, 0}), 1e-3);
    }

    void aRestartIsShownAndCanBeSwitchedOff() {
        const ProblemFile file = readProblem("min (x^2 - 4)^2 + x\nstart 3");
        Settings settings = readSettings(file);
        Recorder recorder(file.problem, settings, Recorder::Depth::Steps);
        const Recording run = recorder.finish(
            solve(file.problem, file.start, settings, {.observer = &recorder, .certificate = noProofYet()}));
        QVERIFY(run.iterates.at(1).restarted && run.iterates.back().state.x[0] < 0);
        QCOMPARE(run.outcome->restart.value().cause, Restart::Cause::SeededStart);
        settings.set("restarts", "0");
        QVERIFY(solve(file.problem, file.start, settings, {.certificate = noProofYet()}).x[0] > 0);
        QVERIFY(solve(file.problem, file.start, settings).x[0] < 0);
    }

    void aConflictIsNamedThoughAConstraintHasAKink() {
        for (const char* text : {"min x + y st y <= 5, abs(x) + abs(y) <= 1, x >= 2",
                                 "min x + y st x <= 9, x^2 + 100y^2 <= 1, y >= 0.5 + abs(x)",
                                 "min x st y >= -9, max(x, y) <= 0, x + y >= 1"})
            QCOMPARE(outcomeOf(text, "auto").conflict, (std::vector<Index>{1, 2}));
    }

    void anInfeasibleProblemNamesAMinimalConflict() {
        for (const char* method : {"auto", "sqp", "barrier", "penalty", "primal-dual", "augmented-lagrangian",
                                   "projected-gradient"}) {
            const Outcome outcome =
                outcomeOf("min x st y <= 7, x^2 + y^2 <= 1, x >= -5, x + y >= 3, y >= -9", method);
            VERIFY_STATUS(outcome, Status::Infeasible);
            QCOMPARE(outcome.conflict, (std::vector<Index>{1, 3}));
        }
    }

    void aConflictHoldsFarFromTheCompromiseToo() {
        QCOMPARE(outcomeOf("min x st x^2 >= 4, x >= -1, x <= 1, x <= 7", "auto").conflict,
                 (std::vector<Index>{0, 1, 2}));
        QCOMPARE(outcomeOf("min x + y st x^2 + y^2 = 9, 0 <= x <= 1, 0 <= y <= 2", "auto").conflict.size(),
                 5U);
        QCOMPARE(outcomeOf("min x + y st sqrt(x) + sqrt(y) <= 1, x >= 4", "auto").conflict,
                 (std::vector<Index>{0, 1}));
    }

    void theAugmentedLagrangianKeepsItsWeightBounded() {
        const Recording run = runOf(exampleText("shifted-valley"));
        QVERIFY(run.minimizers.size() > 5);
        // On this problem each update shrinks the multiplier's error by 1/(1 + 2ρ).
        for (const State& state : run.minimizers) {
            VERIFY_NEAR(state.weight, 2.0, 0);
            VERIFY_NEAR(state.multipliers[0] + 1, std::pow(5.0, -static_cast<double>(state.outer)), 1e-12);
        }
        QVERIFY(runOf(exampleText("shifted-valley"), "penalty").minimizers.back().weight > 1e6);
    }

    void primalDualNeedsNoPhaseOneAndFewerSteps() {
        const Recording run = runOf(exampleText("primal-dual-lens"));
        QCOMPARE(countEvents<event::PhaseOneStarted>(run), 0);
        VERIFY_NEAR(run.iterates.back().state.multipliers, vec({2.0 / 3, 2.0 / 3}), 1e-7);
        for (const Iterate& row : run.iterates) QVERIFY(row.state.multipliers.minCoeff() > 0);
        QVERIFY(5 * run.iterates.size() < runOf(exampleText("primal-dual-lens"), "barrier").iterates.size());
    }

    void methodsAgreeOnConvexProblemsAndNeverClaimFalseSuccess() {
        Random random(11);
        for (int i = 0; i < 40; ++i) {
            const bool bent = i % 2 == 1;
            const std::string text = randomProgram(random, bent);
            const Problem problem = readProblem(text).problem;
            const Vector start = 3 * randomMatrix(random, problem.variableCount(), 1);
            const double best = outcomeOf(text, "auto", start).objective;
            for (const char* method : {"auto", "sqp", "primal-dual", "augmented-lagrangian", "penalty"}) {
                const Outcome outcome = outcomeOf(text, method, start);
                if (!bent) VERIFY_NEAR(outcome.objective, best, 1e-5);
                if (outcome.status != Status::Converged) continue;
                Evaluator at(problem, outcome.x);
                VERIFY_NEAR(at.violation(), 0.0, 1e-6);
                VERIFY_NEAR(kktError(at, outcome.multipliers).imbalance(), 0.0, 1e-4);
            }
        }
    }
};

const Suite<RobustnessTest> kRobustnessTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "robustness_test.moc"
