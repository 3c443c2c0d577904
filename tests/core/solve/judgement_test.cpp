#include "core/solve/methods/sensitivity.h"
#include "core/solve/optimality/convexity.h"
#include "core/solve/optimality/refine.h"
#include "core/words/narration/closed_form.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

Judgement judgeText(const std::string& text, const Vector& x) {
    return judge(readProblem(text).problem, x);
}

Judgement judgeLocally(const Problem& problem, const Vector& x) {
    return withProvedVerdict(problem, estimateJudgement(problem, x));
}

/// A problem built so that the origin is a KKT point, with multipliers that are often zero.
struct PlantedKkt {
    explicit PlantedKkt(int seed) : random(seed), n(2 + random.below(2)) {
        Vector slope = Vector::Zero(n);
        for (int i = random.below(static_cast<int>(n) + 1); i > 0; --i) {
            const bool equality = random.below(3) == 0;
            const Vector normal = randomMatrix(random, n, 1);
            slope -= (random.below(3) == 0 ? 0 : random.uniform(equality ? -1 : 0.2, 1)) * normal;
            constraints.emplace_back(curved(normal), equality ? " = 0" : " <= 0");
        }
        objective = curved(slope);
    }

    std::string curved(const Vector& slope) {
        const std::vector<std::string> names = variableNames(n);
        std::string text =
            linearText(slope, names) + " + " + linearText(randomMatrix(random, n, 1), names) + "^3";
        for (const std::string& name : names)
            text += " + " + name + "*" + linearText(randomMatrix(random, n, 1), names);
        return "(" + text + ")";
    }

    Problem problem(const std::string& objectiveFactor = "1",
                    const std::string& constraintFactor = "1") const {
        std::string text = "minimize " + objectiveFactor + "*" + objective;
        for (std::size_t i = 0; i < constraints.size(); ++i) {
            text += (i == 0 ? "\nsubject to " + constraintFactor + "*" : ", ") + constraints[i].first +
                    constraints[i].second;
        }
        return readProblem(text).problem;
    }

    Random random;
    Index n;
    std::string objective;
    std::vector<std::pair<std::string, std::string>> constraints;
};

/// The range of f over feasible points very near the origin, on every face.
Range sampleNearOrigin(const Problem& problem, Random& random) {
    Evaluator at(problem);
    Range values{0, 0};
    for (int sample = 0; sample < 400; ++sample) {
        std::vector<Index> rows;
        for (Index row = 0; row < problem.constraintCount(); ++row) {
            if (problem.isEquality(row) || random.below(2) == 0) rows.push_back(row);
        }
        const auto x = findPointOn(at, rows, 1e-4 * randomMatrix(random, problem.variableCount(), 1), 1e-3);
        if (x && maxAbs(*x) < 1e-3 && at.moveTo(*x) && at.violation() < 1e-18) values.include(at.objective());
    }
    return values;
}

class JudgementTest : public QObject {
    Q_OBJECT

private slots:
    void givesVerdicts_data() {
        QTest::addColumn<QString>("point");
        QTest::addColumn<QString>("verdict");
        QTest::addColumn<bool>("global");
        const auto row = [](const char* text, const char* point, const char* verdict, bool global = false) {
            QTest::newRow(text) << point << verdict << global;
        };
        row("min x^2 + y^2", "0, 0", "local_min", true);
        row("max x^2 + y^2", "0, 0", "local_min");
        row("max -x^2 - y^4", "0, 0", "local_max", true);
        row("min x^2 - y^2", "0, 0", "saddle");
        row("min x^3", "0", "saddle");
        row("min x^3 + 0", "1e-7", "saddle");
        row("min x^3 st x >= 0", "0", "local_min", true);
        row("min y^3 - x^2", "0, 0", "saddle");
        row("min x^2 - x^4", "0", "local_min");
        row("min 1e6 x^2 + 1e-3 y", "0, 0", "not_kkt");
        row("min x y st x, y >= 0", "0, 0", "local_min", true);
        row("min x^2 + 3x y + y^2 st x, y >= 0", "0, 0", "local_min", true);
        row("min x^2 - 3x y + y^2 st x, y >= 0", "0, 0", "saddle");
        row("min -x^2 st x >= 0", "0", "local_max");
        row("min x + y st x >= 0, y >= 0, x - y >= 0", "0, 0", "local_min", true);
        row("min -x st x >= 0, 2x >= 0", "0", "not_kkt");
        row("min x st y^2 <= x^3", "0, 0", "local_min", true);
        row("min abs(x)", "0", "local_min", true);
        row("min x - log(x)", "-1", "not_kkt");
        row("min x st x >= 1", "0", "not_kkt");
        row("min x - y st x^2 + y^2 = 1", "-0.707107, 0.707107", "local_min", true);
        row("min y - x^2 + x^3 st y = x^2", "0, 0", "saddle");
        row("min x^4 - x^6", "0", "local_min");
        row("min x^3 - 3x y^2", "0, 0", "saddle");
        row("min (x^2 + y^2 - 1)^2", "0.6, 0.8", "local_min", true);
        row("min x^1.5 - x st x >= 0", "0", "not_kkt");
        row("min x^1.5 + x st x >= 0", "0", "local_min", true);
        row("max exp(-x^2)", "40", "not_kkt");
    }
    void givesVerdicts() {
        QFETCH(QString, point);
        QFETCH(QString, verdict);
        QFETCH(bool, global);
        const Judgement judgement = judgeText(QTest::currentDataTag(), readPoint(point.toStdString()));
        QCOMPARE(verdictId(judgement.verdict).c_str(), verdict);
        QCOMPARE(judgement.global(), global);
    }

    void noMultiplierIsGivenWhereRoundingHidesASingularity() {
        for (const auto& [text, x] : {std::pair{"min sqrt(2 - x^2) st x <= sqrt(2)", 1.41421356},
                                      {"min sqrt(2 - x^2) st x <= sqrt(2)", 1.414213562373095},
                                      {"min sqrt(cos(x)) st x <= pi/2", std::acos(0.0)},
                                      {"max tan(x) st x <= pi/2", std::acos(0.0)}}) {
            const Judgement judgement = judgeText(text, vec({x}));
            QVERIFY2(judgement.feasible && !judgement.kkt && !judgement.hasSlopes(), text);
        }
        VERIFY_NEAR(judgeText("max log(x) st x <= 1e-8", vec({1e-8})).multipliers[0] / 1e8, 1.0, 1e-9);
    }

    void aRidgeIsNoMinimizerHoweverLow() {
        QVERIFY(!judgeText("min 1e-18(x^2 + y^2)(x^2 + y^2 - 1)^2", vec({0, 0.57735026919})).global());
    }

    void aSteepConstraintIsNotTakenForAFlatOne() {
        const Judgement judgement = judgeText("min x st log10(x) >= -14", vec({1e-14}));
        QVERIFY(judgement.regular || !judgement.hasSlopes());
    }

    void aStationaryPointIsNotDeniedForLackOfProof() {
        const Judgement judgement = judgeText("min x*abs(x)", vec({0}));
        QVERIFY(judgement.kkt && judgement.verdict != Verdict::NotKkt);
    }

    void judgesTheLimitOfARun() {
        const Recording run = runOf("min x^3\nstart (1)", "newton");
        VERIFY_STATUS(*run.outcome, Status::Converged);
        QCOMPARE(judgeOutcome(run.problem, *run.outcome).verdict, Verdict::Saddle);
    }

    void samplingNeverContradictsAVerdict() {
        std::map<Verdict, int> seen;
        for (int seed = 0; seed < 200; ++seed) {
            PlantedKkt planted(seed);
            const Problem problem = planted.problem();
            const Judgement judgement = judgeLocally(problem, Vector::Zero(planted.n));
            const Range values = sampleNearOrigin(problem, planted.random);
            const bool falls = values.low < -1e-17;
            const bool rises = values.high > 1e-17;
            ++seen[judgement.verdict];
            QVERIFY2(judgement.kkt, qPrintable(QString::number(seed)));
            const bool agrees = judgement.verdict == Verdict::LocalMin   ? !falls
                                : judgement.verdict == Verdict::LocalMax ? !rises
                                                                         : rises && falls;
            QVERIFY2(agrees || judgement.verdict == Verdict::Inconclusive, qPrintable(QString::number(seed)));
        }
        QVERIFY(seen[Verdict::LocalMin] > 20 && seen[Verdict::LocalMax] > 5 && seen[Verdict::Saddle] > 20 &&
                seen[Verdict::Inconclusive] < 20);
    }

    void scalingChangesNoVerdict() {
        for (int seed = 0; seed < 100; ++seed) {
            PlantedKkt planted(seed);
            for (const Vector& x : {Vector(Vector::Zero(planted.n)),
                                    Vector(1e-3 * randomMatrix(planted.random, planted.n, 1))}) {
                const Verdict verdict = judgeLocally(planted.problem(), x).verdict;
                for (const char* factor : {"1e6", "1e-6"}) {
                    QCOMPARE(judgeLocally(planted.problem(factor, "1"), x).verdict, verdict);
                    QCOMPARE(judgeLocally(planted.problem("1", factor), x).verdict, verdict);
                }
            }
        }
    }

    void provesConvexityAndNothingMore() {
        for (const char* text : {"x^2 + x y + y^2 + exp(x)", "-log(1 - x^2 - y^2)", "1/x + y^3 st x, y >= 0",
                                 "x log(x)", "sqrt(1 + x^2 + y^2)", "log(exp(x) + exp(-y))", "max(x^2, |y|)",
                                 "exp(x^2)", "-sqrt(x) st x^2 + y^2 <= 1"}) {
            QVERIFY2(isConvex(readProblem(std::string("min ") + text).problem), text);
        }
        for (const char* text :
             {"x^2 + 3x y + y^2", "1/x", "x^3", "(x^2 - 1)^2", "(x^2 - 1)^1.5", "exp(-x^2)", "sqrt(|x|)",
              "1e20 x^2 - y^2", "x^-2", "x st x^2 >= 1", "x st x^2 + y^2 = 1", "sqrt(x^2 - y^2)",
              "min(x^2, (x - 1)^2)", "-1/x st x >= 1"}) {
            QVERIFY2(!isConvex(readProblem(std::string("min ") + text).problem), text);
        }
    }

    void aMultiplierIsTheSlopeOfTheOptimalValue() {
        const Problem problem = readProblem(exampleText("barrier-lens")).problem;
        const Judgement base = judge(problem, vec({1, 1}));
        for (const Index row : {0, 1}) {
            const Sensitivity sensitivity = followRelaxation(problem, base, row, 1e-4);
            QVERIFY(sensitivity.reached() != nullptr);
            VERIFY_NEAR((sensitivity.reached()->objective - base.objective) / 1e-4, -2.0 / 3, 1e-3);
        }
    }

    void closedFormsNeedFullPrecision() {
        QCOMPARE(closedForm(-std::sqrt(0.5)), "−√2/2");
        QCOMPARE(closedForm(-std::sqrt(0.5) + 4e-14), "−√2/2");
        QCOMPARE(closedForm(std::sqrt(3) / 6), "√3/6");
        QCOMPARE(closedForm(16.0 / 15), "16/15");
        QVERIFY(!closedForm(kNaN) && !closedForm(kInfinity));
        QCOMPARE(closedForm(2000.0 / 7), "2000/7");
        QVERIFY(!closedForm(20'000.0 / 7) && !closedForm(2000 * std::sqrt(2) / 7));
        QCOMPARE(closedForm((1 + std::sqrt(5)) / 2), "(1 + √5)/2");
        QVERIFY(!closedForm(0.7071067812));
        Random random(3);
        for (int i = 0; i < 2000; ++i) QVERIFY(!closedForm(random.uniform(-5, 5)));
    }
};

const Suite<JudgementTest> kJudgementTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "judgement_test.moc"
