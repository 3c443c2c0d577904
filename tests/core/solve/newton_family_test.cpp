#include <Eigen/LU>

#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

/// A strictly convex problem with affine equalities, and a point on them.
struct RandomConvex {
    explicit RandomConvex(int seed)
        : random(seed),
          n(3 + random.below(4)),
          slopes(randomMatrix(random, n + 2, n)),
          a(randomMatrix(random, 1 + random.below(2), n)),
          feasible(2 * randomMatrix(random, n, 1)) {}

    /// With each variable replaced by an expression.
    std::string text(const std::vector<std::string>& names) const {
        std::string problem = "minimize 0";
        for (const std::string& name : names) problem += " + 0.1*" + name + "^2";
        for (Index i = 0; i < slopes.rows(); ++i) problem += " + exp" + linearText(slopes.row(i), names);
        problem += "\nsubject to";
        for (Index i = 0; i < a.rows(); ++i)
            problem += "\n" + linearText(a.row(i), names) + " = " + formatExact(a.row(i).dot(feasible));
        return problem;
    }
    std::string text() const { return text(variableNames(n)); }

    Random random;
    Index n;
    Matrix slopes;
    Matrix a;
    Vector feasible;
};

/// The largest distance between the runs' iterates, the second's mapped by `map`.
double iterateDistance(const Recording& first, const Recording& second, const Matrix& map) {
    if (first.iterates.size() != second.iterates.size() || first.iterates.size() < 2) return kNaN;
    Vector distances(first.iterates.size());
    for (Index k = 0; k < distances.size(); ++k)
        distances[k] = maxAbs(first.iterates[k].state.x - map * second.iterates[k].state.x);
    return maxAbs(distances);
}

constexpr int kNewtonSeeds = 25;

class NewtonFamilyTest : public QObject {
    Q_OBJECT

private slots:
    void eliminationGivesTheSameIterates() {
        const std::string line = exampleText("newton-line");
        VERIFY_NEAR(
            iterateDistance(runOf(line, "newton"), runOf(line, "newton-reduced"), Matrix::Identity(2, 2)),
            0.0, 1e-10);
        for (int seed = 0; seed < kNewtonSeeds; ++seed) {
            const RandomConvex p(seed);
            VERIFY_NEAR(
                iterateDistance(runOf(p.text(), "newton", p.feasible),
                                runOf(p.text(), "newton-reduced", p.feasible), Matrix::Identity(p.n, p.n)),
                0.0, 1e-9);
        }
    }

    void newtonIsAffineInvariant() {
        for (int seed = 0; seed < kNewtonSeeds; ++seed) {
            RandomConvex p(seed);
            const Matrix map = randomMatrix(p.random, p.n, p.n) + 3 * Matrix::Identity(p.n, p.n);
            std::vector<std::string> names;
            for (Index i = 0; i < p.n; ++i) names.push_back(linearText(map.row(i), variableNames(p.n)));
            VERIFY_NEAR(iterateDistance(runOf(p.text(), "newton", p.feasible),
                                        runOf(p.text(names), "newton", map.inverse() * p.feasible), map),
                        0.0, 1e-8);
        }
    }

    void newtonStaysFeasibleAndDescends() {
        for (int seed = 0; seed < kNewtonSeeds; ++seed) {
            const RandomConvex p(seed);
            const Recording run = runOf(p.text(), "newton", p.feasible);
            VERIFY_STATUS(*run.outcome, Status::Converged);
            for (std::size_t k = 1; k < run.iterates.size(); ++k) {
                VERIFY_NEAR(p.a * run.iterates[k].state.x, p.a * p.feasible, 1e-12);
                QVERIFY(run.iterates[k].state.objective <= run.iterates[k - 1].state.objective + 1e-14);
            }
        }
    }

    void newtonTakesOneStepOnAQuadratic() {
        const Outcome outcome = outcomeOf(exampleText("least-squares"), "newton", vec({0, 1}));
        QCOMPARE(outcome.iterations, 1);
        VERIFY_NEAR(outcome.x, vec({16.0 / 15, 11.0 / 15}), 1e-13);
    }

    void infeasibleStartLowersTheResidualAndStaysFeasibleOnceItIs() {
        for (int seed = 0; seed <= kNewtonSeeds; ++seed) {
            RandomConvex p(seed);
            const Recording run =
                seed == 0 ? runOf(exampleText("newton-off-line"))
                          : runOf(p.text(), "newton-infeasible", 3 * randomMatrix(p.random, p.n, 1));
            VERIFY_STATUS(*run.outcome, Status::Converged);
            bool landed = false;
            for (std::size_t k = 1; k < run.iterates.size(); ++k) {
                const State& state = run.iterates[k].state;
                QVERIFY(state.measures[Measure::Residual] <
                        run.iterates[k - 1].state.measures[Measure::Residual]);
                landed = landed || run.iterates[k].alpha == 1;
                QCOMPARE(Evaluator(run.problem, state.x).violation() < 1e-11, landed);
            }
        }
    }

    void bothKktRoutesGiveTheSameSteps() {
        for (int seed = 0; seed < kNewtonSeeds; ++seed) {
            const RandomConvex p(seed);
            const Recording ldl = runOf(p.text(), "newton: kkt = ldl", p.feasible);
            const Recording block = runOf(p.text(), "newton: kkt = block", p.feasible);
            QCOMPARE(ldl.events[1].plan->system->route, KktRoute::Ldl);
            QCOMPARE(block.events[1].plan->system->route, KktRoute::Block);
            VERIFY_NEAR(iterateDistance(ldl, block, Matrix::Identity(p.n, p.n)), 0.0, 1e-10);
        }
    }

    void dualAndPrimalOptimaAgree() {
        for (int seed = 0; seed < kNewtonSeeds; ++seed) {
            const RandomConvex p(seed);
            const Outcome primal = outcomeOf(p.text(), "newton", p.feasible);
            const Recording dual = runOf(p.text(), "newton-dual", p.feasible);
            VERIFY_STATUS(*dual.outcome, Status::Converged);
            VERIFY_NEAR(dual.iterates.back().state.measures[Measure::DualValue], primal.objective, 1e-8);
            VERIFY_NEAR(dual.outcome->multipliers, primal.multipliers, 1e-4);
        }
    }

    void inspectedSystemsAreTheOnesSolved() {
        for (const char* method : {"newton", "newton-reduced", "newton-infeasible", "newton-dual",
                                   "lagrange-newton", "sqp", "barrier", "penalty"}) {
            int systems = 0;
            for (const Event& event : runOf(exampleText("newton-line"), method).events) {
                if (!event.plan || !event.plan->system) continue;
                const LinearSystem& system = *event.plan->system;
                VERIFY_NEAR(system.matrix * system.solution, system.rightSide, 1e-11 * maxAbs(system.matrix));
                ++systems;
            }
            QVERIFY2(systems > 1, method);
        }
    }

    void qpSolvesAnIndefiniteSystem() {
        const Outcome outcome = outcomeOf("min x1x2 + x2x3 + x1x3 st x1 + x2 + x3 = 3", "qp");
        VERIFY_NEAR(outcome.x, vec({1, 1, 1}), 1e-13);
        VERIFY_NEAR(outcome.multipliers, vec({-2}), 1e-13);
    }

    void qpReturnsATrueRay() {
        const Recording run = runOf(exampleText("unbounded-qp"));
        VERIFY_STATUS(*run.outcome, Status::Unbounded);
        const Ray ray = run.outcome->ray.value_or(Ray{});
        VERIFY_NEAR(ray.direction, vec({0, 1}), 1e-14);
        const Evaluator far(run.problem, ray.origin + 1e9 * ray.direction);
        QVERIFY(far.violation() < 1e-6 && far.objective() < -9e8);
    }

    void correctionCuresTheMaratosEffect() {
        const Vector start = vec({std::cos(0.2), std::sin(0.2)});
        const Recording plain = runOf(exampleText("maratos"), "sqp: correction = off", start);
        const Recording corrected = runOf(exampleText("maratos"), "sqp: correction = on", start);
        QVERIFY(plain.iterates[1].alpha < 1);
        for (std::size_t k = 1; k < corrected.iterates.size(); ++k)
            QCOMPARE(corrected.iterates[k].alpha, 1.0);
        QVERIFY(corrected.iterates.size() < plain.iterates.size());
    }

    void everySqpHessianConverges() {
        for (const char* hessian : {"exact", "bfgs", "identity"}) {
            const Outcome outcome =
                outcomeOf(exampleText("barrier-lens"), std::string("sqp: hessian = ") + hessian);
            VERIFY_STATUS(outcome, Status::Converged);
            VERIFY_NEAR(outcome.multipliers, vec({2.0 / 3, 2.0 / 3}), 1e-5);
        }
    }

    void lagrangeNewtonReachesEveryStationaryPoint() {
        for (const Vector& point :
             {vec({1, 0}), vec({-1, 0}), vec({0, std::sqrt(0.5)}), vec({0, -std::sqrt(0.5)})}) {
            const Outcome outcome =
                outcomeOf(exampleText("ellipse-norm"), "lagrange-newton", 1.1 * point + vec({0.1, 0.1}));
            VERIFY_NEAR(outcome.x, point, 1e-9);
            VERIFY_NEAR(outcome.multipliers[0], point[1] == 0 ? -1.0 : -0.5, 1e-9);
        }
    }

    void aStartOnALineOfSymmetryDoesNotCreepAlongIt() {
        for (const std::string scale : {"0.5", "1", "100"}) {
            const Outcome outcome =
                outcomeOf("max " + scale + "(x^2 + y^2) st x^2 + 4y^2 <= 4\nstart (0, 0.5)", "barrier");
            VERIFY_STATUS(outcome, Status::Converged);
            VERIFY_NEAR(outcome.x.cwiseAbs(), vec({2, 0}), 1e-6);
            QVERIFY(outcome.iterations < 200);
        }
    }

    void namesWhatMakesASystemDegenerate() {
        const Outcome contradiction = outcomeOf("min x^2 + y^2 st x + y = 1, x + y = 2", "newton");
        VERIFY_ENDING(contradiction, Infeasibility::Contradiction);
        QCOMPARE(contradiction.ending.function, FunctionId{1});
        QCOMPARE(contradiction.ending.rows, std::vector<Index>{0});
        VERIFY_ENDING(outcomeOf("min x^2 + y^3 + y^4 + y st x = 1\nstart (1, 0)", "newton"),
                      NoStep::FlatObjective);
        VERIFY_ENDING(outcomeOf("min x st x^2 + y^2 = 1\nstart (0, 0)", "lagrange-newton"),
                      NoStep::DependentGradients);
    }

    void saysWhyAMethodDoesNotApply() {
        const Problem problem = readProblem("min x + y st x = y, x^2 + y^2 = 1").problem;
        QCOMPARE(newtonMethod().obstacle(problem), (Obstacle{Obstacle::Kind::CurvedEquality, 1}));
        QVERIFY(!sqpMethod().obstacle(problem));
    }
};

const Suite<NewtonFamilyTest> kNewtonFamilyTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "newton_family_test.moc"
