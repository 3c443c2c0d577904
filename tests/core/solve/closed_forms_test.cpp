#include "core/picture/scene/weight_path.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

Vector diskCentre(double t) {
    // The radius (√(1 + 2t²) − 1)/(√2 t), in a form that does not cancel for a small t.
    return t / (std::sqrt(1 + 2 * t * t) + 1) * vec({-1, 1});
}

class ClosedFormsTest : public QObject {
    Q_OBJECT

private slots:
    void centresLieOnTheCentralPath() {
        const Recording run = runOf(exampleText("barrier-disk"));
        QVERIFY(run.minimizers.size() > 5);
        for (const State& centre : run.minimizers) VERIFY_NEAR(centre.x, diskCentre(centre.weight), 1e-6);
    }

    void drawnPathIsTheExactOne() {
        const WeightPath path(runOf(exampleText("barrier-disk")), {});
        QVERIFY(path.points().front().weight < 1e-6 && path.points().back().weight > 1e10);
        for (const PathPoint& point : path.points()) VERIFY_NEAR(point.x, diskCentre(point.weight), 1e-6);
        VERIFY_NEAR(path.minimizerAt(3.7).value_or(Vector()), diskCentre(3.7), 1e-7);
    }

    void aPointJammedAtARootsEdgeIsNoMinimizer() {
        // On the edge x = 0, the barrier's centre solves 2(y − 1)(3 − y) + 1/t = 0.
        const Recording run = runOf("min sqrt(x) + (y - 1)^2 st x + y <= 3\nstart (0.5, 2)", "barrier");
        QVERIFY(run.outcome && !run.iterates.empty());
        for (const State& centre : run.minimizers)
            VERIFY_NEAR(2 * (centre.x[1] - 1) * (3 - centre.x[1]), -1 / centre.weight, 1e-4);
    }

    void centresAreWithinTheGapBound() {
        for (const auto& [id, best] :
             {std::pair{"barrier-lens", 1.0}, {"barrier-polygon", -8.8}, {"barrier-disk", -std::sqrt(2)}}) {
            const Recording run = runOf(exampleText(id));
            QVERIFY(!run.minimizers.empty());
            for (const State& centre : run.minimizers) {
                const double bound = static_cast<double>(run.problem.inequalityCount()) / centre.weight;
                QVERIFY2(centre.objective > best && centre.objective - best <= bound * (1 + 1e-3), id);
            }
        }
    }

    void phaseOneFindsTheInteriorAndTheBarrierStaysThere() {
        const Recording run = runOf(exampleText("barrier-polygon"));
        QCOMPARE(countEvents<event::PhaseOneFinished>(run), 1);
        for (const Event& event : run.events) {
            if (event.state.outer > 0 && event.state.phase == Phase::Main)
                QVERIFY(Evaluator(run.problem, event.state.x).constraints().maxCoeff() < 0);
        }
    }

    void penalizedMinimizersFollowTheirFormula() {
        for (const char* inner : {"newton", "gradient"}) {
            const Recording run =
                runOf(exampleText("nearest-point"), std::string("penalty: tol = 0.01, inner = ") + inner);
            QVERIFY(run.minimizers.size() > 4);
            for (const State& state : run.minimizers) {
                const double rho = state.weight;
                VERIFY_NEAR(state.x, Vector::Constant(2, rho / (1 + 2 * rho)), 1e-3);
                VERIFY_NEAR(state.multipliers[0], 2 * rho * (state.x.sum() - 1), 1e-9);
            }
        }
    }

    void eachProjectedStepNormalizes() {
        const Recording run = runOf(exampleText("sphere-projection"));
        Matrix q(2, 2);
        q << 3, 1, 1, 3;
        QVERIFY(run.iterates.size() > 10);
        for (std::size_t k = 1; k < run.iterates.size(); ++k) {
            const Vector& x = run.iterates[k - 1].state.x;
            const Vector out = x - run.iterates[k].alpha * q * x;
            VERIFY_NEAR(run.iterates[k].via, out, 1e-14);
            VERIFY_NEAR(run.iterates[k].state.x, out.normalized(), 1e-14);
        }
    }

    void projectedGradientEndsWhateverIsAddedToTheObjective() {
        for (const std::string offset : {"0", "5", "1000"}) {
            const Outcome outcome =
                outcomeOf("min " + offset + " + (x - 1)^2 + 2(y - 2)^2 st x + y = 1", "projected-gradient");
            VERIFY_STATUS(outcome, Status::Converged);
            VERIFY_NEAR(outcome.x, vec({-1.0 / 3, 4.0 / 3}), 1e-6);
        }
    }

    void projectionsMatchTheirFormulas_data() {
        QTest::addColumn<double>("x");
        QTest::addColumn<double>("y");
        QTest::newRow("-1 <= x <= 1, 0 <= y <= 5") << 1.0 << 4.0;
        QTest::newRow("2x^2 + 2y^2 <= 2") << 0.6 << 0.8;
        QTest::newRow("x + y <= 1") << 0.0 << 1.0;
        QTest::newRow("x = y") << 3.5 << 3.5;
        QTest::newRow("x + y <= 1, y <= x") << 0.5 << 0.5;
        QTest::newRow("(x - 3)^4 + y^4 <= 1") << 3.0 << 1.0;
    }
    void projectionsMatchTheirFormulas() {
        QFETCH(double, x);
        QFETCH(double, y);
        const Recording run = runOf(std::string("min x^2 + y^2 st ") + QTest::currentDataTag(),
                                    "projected-gradient", vec({3, 4}));
        VERIFY_NEAR(run.iterates.at(1).state.x, vec({x, y}), 1e-7);
    }
};

const Suite<ClosedFormsTest> kClosedFormsTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "closed_forms_test.moc"
