#include "core/solve/run/recording.h"

#include "core/words/narration/table.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

Recorder recorderWith(std::size_t budget, Recorder::Depth depth = Recorder::Depth::Inspection) {
    return {readProblem("min x^2").problem, Settings(sqpMethod()), depth, budget};
}

State stateAt(Index iteration, Index size = 1) {
    return {.x = Vector::Constant(size, static_cast<double>(iteration)), .iteration = iteration};
}

/// A run whose k-th iterate is (k, …, k), with a direction and a rejected trial before each step.
Recording recordSteps(Index steps, std::size_t budget, Index size = 1) {
    Recorder recorder = recorderWith(budget);
    recorder.notify({stateAt(0, size), Line::None, event::Started{}});
    for (Index k = 0; k < steps; ++k) {
        const State from = stateAt(k, size);
        const auto plan = std::make_shared<const StepPlan>(StepPlan{from.x, Vector::Ones(size)});
        recorder.notify({from, Line::Direction, event::DirectionFound{StepKind::Sqp}, plan});
        recorder.notify({from, Line::Search, event::TrialRejected{0}, plan});
        recorder.notify({stateAt(k + 1, size), Line::Step, event::StepTaken{StepKind::Sqp, 0.5}, plan});
    }
    recorder.notify({stateAt(steps, size), Line::Test, event::Finished{}});
    return recorder.finish({});
}

class RecordingTest : public QObject {
    Q_OBJECT

private slots:
    void aPathHasTheSameStepsAsAFullRecording() {
        for (const char* method : {"barrier: mu = 1.5", "penalty: inner = gradient, tol = 1e-2", "sqp",
                                   "projected-gradient: step = 0.00001, max_iter = 90"}) {
            const ProblemFile file = readProblem(
                std::string("minimize (1 - x)^2 + 300(y - x^2)^2 st x + y <= 1.5\nstart (-3, 1)\nmethod ") +
                method);
            const auto record = [&](Recorder::Depth depth) {
                Recorder recorder(file.problem, readSettings(file), depth);
                return recorder.finish(solve(file.problem, file.start, readSettings(file), {&recorder}));
            };
            const Recording full = record(Recorder::Depth::Inspection);
            const Recording path = record(Recorder::Depth::Path);
            QVERIFY2(path.events.size() < full.events.size(), method);
            QCOMPARE(path.iterates.size(), full.iterates.size());
            for (std::size_t i = 0; i < full.iterates.size(); ++i) {
                for (const Column& column : tableColumns(full, 17))
                    QCOMPARE(column.cell(path.iterates[i]), column.cell(full.iterates[i]));
            }
        }
    }

    void aPathOfBranchAndBoundKeepsAllItsBoxes() {
        const ProblemFile file = readProblem(exampleText("two-valleys"));
        Recorder recorder(file.problem, readSettings(file), Recorder::Depth::Path);
        const Recording path =
            recorder.finish(solve(file.problem, file.start, readSettings(file), {&recorder}));
        QVERIFY(path.thinned);
        QCOMPARE(countEvents<event::BoxesMarked>(path),
                 countEvents<event::BoxesMarked>(runOf(exampleText("two-valleys"))));
    }

    void withinTheBudgetEverythingIsKept() {
        const Recording run = recordSteps(100, Recorder::kUsualBudget);
        QVERIFY(!run.thinned && run.stride == 1);
        QCOMPARE(std::ssize(run.events), 302);
        QCOMPARE(std::ssize(run.iterates), 101);
        QVERIFY(std::isnan(run.iterates[0].alpha));
        QCOMPARE(run.iterates[40].alpha, 0.5);
        QCOMPARE(run.eventAt(40), 120U);
        QCOMPARE(run.iterateAt(122), 40U);
    }

    void subStepsGoBeforeSteps() {
        Index steps = 50;
        while (!recordSteps(steps, 1U << 20U).thinned) steps += 50;
        const Recording run = recordSteps(steps, 1U << 20U);
        QCOMPARE(std::ssize(run.iterates), steps + 1);
        QVERIFY(run.events[1].as<event::DirectionFound>() && run.events[1].plan);
        for (const Event& event : std::span(run.events).last(20).first(19))
            QVERIFY(event.as<event::StepTaken>() && !event.plan);
    }

    void anyRunFitsItsBudgetAndKeepsBothEnds() {
        Random random(1);
        for (int round = 0; round < 12; ++round) {
            const auto budget = static_cast<std::size_t>(random.uniform(1e5, 1e6));
            const auto steps = static_cast<Index>(random.uniform(3000, 9000));
            const auto size = static_cast<Index>(random.uniform(1, 200));
            const Recording run = recordSteps(steps, budget, size);
            QVERIFY(run.thinned && run.stride > 1);
            const std::size_t held = run.events.size() * (sizeof(Event) + size * sizeof(double)) +
                                     run.iterates.size() * (sizeof(Iterate) + size * sizeof(double));
            QVERIFY(held <= budget + 4096 && held > budget / 4);
            QVERIFY(run.events.front().as<event::Started>() && run.events.back().as<event::Finished>());
            QCOMPARE(run.iterates[1].state.iteration, 1);
            VERIFY_NEAR(run.iterates.back().state.x, stateAt(steps, size).x, 0);
            for (std::size_t row = 1; row < run.iterates.size(); ++row) {
                const Index gap = run.iterates[row].state.iteration - run.iterates[row - 1].state.iteration;
                QVERIFY(gap >= 1 && gap <= run.stride);
                QCOMPARE(run.iterateAt(run.eventAt(row)), row);
            }
        }
    }

    void subproblemsWithoutStepsAreThinnedToo() {
        Recorder recorder = recorderWith(1U << 18U);
        State state = stateAt(0);
        for (state.outer = 1; state.outer <= 20'000; ++state.outer)
            recorder.notify({state, Line::Test, event::SubproblemSolved{}});
        const Recording& run = recorder.soFar();
        QVERIFY(run.minimizers.size() * sizeof(State) < 1U << 18U);
        QVERIFY(run.minimizers.back().outer > 20'000 - run.stride);
        QCOMPARE(std::ssize(run.iterates), 1);
    }

    void inspectionStopsBeforeTheBudgetIsSpent() {
        QVERIFY(!recorderWith(Recorder::kUsualBudget, Recorder::Depth::Steps).inspects());
        Recorder recorder = recorderWith(1U << 18U);
        Index steps = 0;
        while (recorder.inspects())
            recorder.notify({stateAt(++steps), Line::Step, event::StepTaken{StepKind::Sqp}});
        QVERIFY(steps > 10 && !recorder.soFar().thinned);
    }

    void aRowGathersWhatIsMeasuredAtItsIterate() {
        Recorder recorder = recorderWith(Recorder::kUsualBudget);
        State state = stateAt(1);
        state.measures[Measure::Move] = 2;
        recorder.notify({state, Line::Step, event::StepTaken{StepKind::Sqp}});
        state.measures[Measure::Move] = 9;
        state.measures[Measure::Decrement] = 3;
        state.multipliers = vec({4});
        recorder.notify({state, Line::Direction, event::DirectionFound{StepKind::Sqp}});
        ++state.outer;
        state.multipliers = vec({5});
        recorder.notify({state, Line::Update, event::WeightRaised{1}});
        const State& row = recorder.soFar().iterates.at(0).state;
        VERIFY_NEAR(vec({row.measures[Measure::Move], row.measures[Measure::Decrement]}), vec({2, 3}), 0);
        VERIFY_NEAR(row.multipliers, vec({4}), 0);
    }

    void aNewChoiceOfMethodStartsAfresh() {
        Recorder recorder = recorderWith(1U << 16U);
        for (Index k = 0; k < 1000; ++k)
            recorder.notify({stateAt(k), Line::Step, event::StepTaken{StepKind::Sqp}});
        QVERIFY(recorder.soFar().thinned);
        recorder.notify({stateAt(0), Line::None, event::MethodChosen{Settings(barrierMethod())}});
        const Recording& run = recorder.soFar();
        QVERIFY(!run.thinned && run.stride == 1 && run.events.size() == 1 && run.iterates.size() == 1);
        QCOMPARE(run.settings.method().id, "barrier");
    }

    void aLongRunOfAMethodKeepsItsLastIterate() {
        const ProblemFile file =
            readProblem("min (x - 5)^2\nstart (0)\nmethod projected-gradient: step = 1e-6, max_iter = 50000");
        Recorder recorder(file.problem, readSettings(file), Recorder::Depth::Inspection, 1U << 20U);
        const Recording run =
            recorder.finish(solve(file.problem, file.start, readSettings(file), {&recorder, {}, 600}));
        QVERIFY(run.stride > 1 && run.events.size() < 5000);
        QCOMPARE(run.iterates.back().state.iteration, 50'000);
        VERIFY_NEAR(run.iterates.back().state.x[0], 5 * (1 - std::pow(1 - 2e-6, 50'000)), 1e-9);
    }
};

const Suite<RecordingTest> kRecordingTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "recording_test.moc"
