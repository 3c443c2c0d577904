#include "core/solve/proof/survey.h"
#include "core/words/algebra/smooth_text.h"
#include "core/words/narration/answers.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

Survey wholeSurveyOf(const std::string& text) {
    const Problem problem = readProblem(text).problem;
    return surveyKktPoints(problem, VariableBox(problem.variableCount(), interval::kEverything),
                           prove(problem));
}

class ProofTest : public QObject {
    Q_OBJECT

private slots:
    void provesOptima_data() {
        QTest::addColumn<double>("value");
        QTest::addColumn<int>("count");
        QTest::newRow("max x^0.25*y^0.75 st x + 3y = 40") << 10.0 << 1;
        QTest::newRow("min x^2 + y^2 st x^2/400 + y^2 = 4") << 4.0 << 2;
        QTest::newRow("max x*y*z st x^2 + y^2 + z^2 = 3") << 1.0 << 4;
        QTest::newRow("max p^60*(1 - p)^20 st 0 <= p <= 1") << std::pow(0.75, 60) * std::pow(0.25, 20) << 1;
        QTest::newRow("max x^0.8 - 0.002x st x >= 0") << 0.2 * std::pow(400, 4) << 1;
        QTest::newRow("min pi*r^2 + 2pi*r*h st pi*r^2*h = 8pi, r >= 0") << 12 * std::acos(-1) << 1;
        QTest::newRow("max -x*log2(x) - y*log2(y) st x + y = 1") << 1.0 << 1;
        QTest::newRow("max 3sin(x) + 4cos(x)") << 5.0 << 1;
        QTest::newRow("min 27/sin(t) + 64/cos(t) st 0 <= t <= pi/2") << 125.0 << 1;
        QTest::newRow("min r^-12 - 2r^-6 st r >= 0") << -1.0 << 1;
        QTest::newRow("max x*y/(x + y) st x + y <= 8, x, y >= 0") << 2.0 << 1;
        QTest::newRow("min 2x^2 - 1.05x^4 + x^6/6 + x*y + y^2") << 0.0 << 1;
        QTest::newRow("min x^2*(x - 1e-9)^2") << 0.0 << 2;
        QTest::newRow("min ((x + y)^2 - 1)^2 st -1 <= x <= 1") << 0.0 << 2;
        QTest::newRow("min x*y + y*z + x*z st x^2 + y^2 + z^2 = 2") << -1.0 << 1;
        QTest::newRow("max x^2 st -1e-9 <= x <= 1e-9") << 1e-18 << 2;
        QTest::newRow("min y st x^2 = y^3") << 0.0 << 1;
        QTest::newRow("max min(2x, 3y) st x + y <= 5") << 6.0 << 1;
        QTest::newRow("min |x - 1| + |y + 2| + (x - y)^2/10") << 0.9 << 1;
        QTest::newRow("min sqrt(9 - x^2)") << 0.0 << 2;
        QTest::newRow("min cos(3x) st 0 <= x <= 6") << -1.0 << 3;
        QTest::newRow("max exp(-1000(x - 40)^2) st x^2 >= 1") << 1.0 << 1;
        QTest::newRow("min 1e8*(x^3 - 200x^2 + 10000x) st 0 <= x <= 500") << 0.0 << 2;
    }

    void provesOptima() {
        QFETCH(double, value);
        QFETCH(int, count);
        const Problem problem = readProblem(QTest::currentDataTag()).problem;
        const Certificate certificate = prove(problem);
        QCOMPARE(answerId(certificate.answer), "optimum");
        QCOMPARE(std::ssize(certificate.optima), count);
        const Range bounds = valueAsTyped(problem, certificate);
        for (const double end : {bounds.low, bounds.high})
            VERIFY_NEAR(end, value, 1e-9 * (value == 0 ? 1 : std::abs(value)));
        const Outcome outcome = outcomeOf(QTest::currentDataTag());
        VERIFY_STATUS(outcome, Status::Converged);
        QVERIFY(judgeOutcome(problem, outcome).global());
    }

    void aRunThatCreepsTowardAnInflectionIsJudgedThere() {
        const char* text = "max x*y + x st x^2 + 4y^2 = 4, x <= 1.5";
        const Judgement limit =
            judgeOutcome(readProblem(text).problem, outcomeOf(text, "penalty", vec({-1.55, -1.27})));
        VERIFY_NEAR(limit.x, vec({0, -1}), 1e-7);
        QVERIFY(limit.kkt);
    }

    void provesThatThereIsNoOptimum_data() {
        QTest::addColumn<QString>("answer");
        for (const char* text :
             {"min y st y >= exp(x), y <= 0", "min x st 1/x = 0", "min x*y st z - z^2 >= 2",
              "min x st x >= 1e-9, x <= 0", "min x st x*y >= 2, x + y <= 1, x >= 0"})
            QTest::newRow(text) << "infeasible";
        for (const char* text :
             {"min x + y st x*y = 4", "max 1/x st 0 <= x <= 2", "min log(x)", "max y st x = exp(-y)"})
            QTest::newRow(text) << "unbounded";
        for (const char* text :
             {"min x^2 + 5 st x*y = 2", "max -exp(x)", "min (x - 3)^2 st 1/(x - 3) <= -1", "max atan(x)"})
            QTest::newRow(text) << "not_attained";
    }

    void provesThatThereIsNoOptimum() {
        QFETCH(QString, answer);
        const Problem problem = readProblem(QTest::currentDataTag()).problem;
        QCOMPARE(answerId(prove(problem).answer).c_str(), answer);
        for (const Method* method : allMethods()) {
            if (method->obstacle(problem)) continue;
            const Outcome outcome =
                outcomeOf(QTest::currentDataTag(),
                          method->id + (Settings(*method).has("max_iter") ? ": max_iter = 200" : ""));
            QVERIFY2(!judgeOutcome(problem, outcome).global(), method->id.c_str());
            QVERIFY2(outcome.status != Status::Infeasible || answer == "infeasible", method->id.c_str());
            QVERIFY2(outcome.status != Status::Unbounded || answer == "unbounded", method->id.c_str());
        }
    }

    void aContinuumIsOnePointOfIt() {
        for (const char* text :
             {"min (x^2 + y^2 - 4)^2", "min (x^2 + y^2 - 1e-7)^2", "min ((x - 3)^2 + y^2 - 1e-8)^2",
              "max x + y st x + y <= 3, x, y >= 0", "min x*y st x, y >= 0"}) {
            const Certificate certificate = prove(readProblem(text).problem);
            QVERIFY2(certificate.answer == Answer::Optimum, text);
            QCOMPARE(certificate.optima.size(), 1U);
            QCOMPARE(certificate.optima[0].spread, Spread::Continuum);
        }
    }

    void aPointThatTiesOnlyByRoundingIsNoOptimizer() {
        for (const auto& [text, x] : {std::pair{"max tanh(x) st 20 <= x <= 30", 30.0},
                                      {"max x^500*(1 - x)^600 st 0 <= x <= 1", 5.0 / 11}}) {
            const Certificate certificate = prove(readProblem(text).problem);
            QCOMPARE(certificate.optima.size(), 1U);
            VERIFY_NEAR(certificate.optima[0].x[0], x, 1e-9);
        }
    }

    void aRingAroundAnOptimizerIsNotLost() {
        const Certificate certificate = prove(readProblem("min (x^2 + y^2)(x^2 + y^2 - 1e-7)^2").problem);
        QVERIFY(certificate.optima.size() != 1 || certificate.optima[0].spread != Spread::Isolated);
    }

    void aPointBesideZeroIsNotTakenForZero() {
        const Survey survey = wholeSurveyOf("min x st sqrt(x) >= 1e-8");
        QCOMPARE(survey.points.size(), 1U);
        VERIFY_NEAR(survey.points[0].judgement.x[0] / 1e-16, 1.0, 1e-3);
    }

    void aStoppedProofClaimsNothingFalse() {
        const Problem problem = readProblem("min x^4 + y^4 - 4x*y + x").problem;
        const double best = prove(problem).value.low;
        for (int patience = 0; patience < 3000; patience = 1 + patience * 3 / 2) {
            int asked = 0;
            const Certificate certificate = prove(problem, [&] { return ++asked > patience; });
            QVERIFY(certificate.answer == Answer::Unknown || certificate.answer == Answer::Optimum);
            QVERIFY(certificate.value.low <= best + 1e-12 && best <= certificate.value.high);
        }
    }

    void autoEndsOnTheOptimizerAtFullPrecision() {
        VERIFY_NEAR(outcomeOf("max x^0.25*y^0.75 st x + 3y = 40").x, vec({10, 10}), 1e-13);
        VERIFY_NEAR(outcomeOf("min |x - 1| + |y + 2|").x, vec({1, -2}), 0);
    }

    void aMissingSignIsNamed() {
        const Outcome outcome = outcomeOf("variables r, h\nmin 2pi*r^2 + 2pi*r*h st pi*r^2*h = 2pi");
        VERIFY_STATUS(outcome, Status::Converged);
        QCOMPARE(outcome.certificate->answer, Answer::Unbounded);
        VERIFY_NEAR(outcome.x, vec({1, 2}), 1e-6);
        QCOMPARE(outcome.missingSigns, std::vector<Index>{0});
        QVERIFY(outcomeOf("min 1/x st -2 <= x <= 3").missingSigns.empty());
    }

    void findsEveryKktPointAndInventsNone() {
        for (const auto& [text, count] : {std::pair("min x^2 + y^2 st x^2/1e6 + y^2 = 1", 4),
                                          {"max exp(-x^2 - y^4)", 1},
                                          {"min (x - 2)^2*(x - 2.0001)^2", 3},
                                          {"min x^3 - 3e12x", 2},
                                          {"min exp(x)", 0}}) {
            const Survey survey = wholeSurveyOf(text);
            QVERIFY2(survey.complete, text);
            QCOMPARE(std::ssize(survey.points), count);
        }
        for (const char* flat : {"min x^4 - 4x^3 + 6x^2 - 4x", "min x^5 - 5x^4 + 10x^3 - 10x^2 + 5x"}) {
            const Survey survey = wholeSurveyOf(flat);
            QVERIFY2(survey.points.size() == 1 && survey.points[0].continuum.empty(), flat);
        }
        QCOMPARE(wholeSurveyOf("max x*y/(x + y) st x + y <= 4, x, y >= 0").points.size(), 1U);
        QCOMPARE(wholeSurveyOf("min sqrt(1 - x^2)").points.size(), 3U);
        QVERIFY(!wholeSurveyOf("min (x^2 + y^2 - 1e-7)^2").complete);
        QVERIFY(!wholeSurveyOf("min x^y st -2 <= x <= 2, y = 3").complete);
        const Survey periodic = wholeSurveyOf("min sin(x)");
        QVERIFY(!periodic.complete && !periodic.unresolved.empty());
    }

    void constraintsThatTouchGiveOnePoint() {
        for (const auto& [text, x] : {std::pair{"min x st cos(x) <= -1, 0 <= x <= 4", std::acos(-1.0)},
                                      {"min x + y st x^2 + y^2 <= 2, x + y >= 2", 1.0}}) {
            const Survey survey = wholeSurveyOf(text);
            QCOMPARE(survey.points.size(), 1U);
            QVERIFY2(!survey.points[0].judgement.regular, text);
            VERIFY_NEAR(survey.points[0].judgement.x[0], x, 1e-12);
        }
    }

    void theSmoothFormHasTheSameOptimum() {
        for (const char* text :
             {"min |x - 1| + 2|x + y| + (y - 3)^2", "max min(x, 2y) st x + 3y <= 10",
              "min x st max(|x|, t^2) <= 1 + t/2", "variables x(2)\nmin norm(x - [3; 4]) + sum(x.^2)"}) {
            const ProblemFile file = readProblem(text);
            const std::string smooth = smoothText(file).value_or("");
            const Outcome outcome = outcomeOf(smooth, "sqp");
            VERIFY_STATUS(outcome, Status::Converged);
            VERIFY_NEAR(outcome.objective, prove(file.problem).value.centre(), 1e-6);
            QVERIFY(!smoothText(readProblem(smooth)));
        }
        QVERIFY(!smoothText(readProblem("max |x| st -1 <= x <= 2")));
    }

    void branchAndBoundEndsOnAFeasiblePointEvenIfItHalvesNothing() {
        const Outcome outcome = outcomeOf("min (x + y)/1000 st x^2 + y^2 = 2", "branch-and-bound");
        VERIFY_STATUS(outcome, Status::Converged);
        VERIFY_NEAR(outcome.x.squaredNorm(), 2.0, 1e-9);
    }

    void branchAndBoundNeverDiscardsTheMinimizer() {
        const std::string text = exampleText("two-valleys");
        const Certificate certificate = prove(readProblem(text).problem);
        const Vector best = certificate.optima.at(0).x;
        const Recording run = runOf(text);
        VERIFY_STATUS(*run.outcome, Status::Converged);
        VERIFY_NEAR(run.outcome->objective, certificate.value.low, 1e-2);
        std::map<event::BoxesMarked::Fate, int> fates;
        for (const Event& event : run.events) {
            const auto* boxes = event.as<event::BoxesMarked>();
            if (boxes == nullptr) continue;
            QVERIFY(event.state.measures[Measure::LowerBound] <= certificate.value.high);
            for (const auto& mark : boxes->marks) {
                ++fates[mark.fate];
                QVERIFY(mark.fate <= event::BoxesMarked::Fate::Split || !mark.box[0].contains(best[0]) ||
                        !mark.box[1].contains(best[1]));
            }
        }
        QCOMPARE(fates.size(), 4U);
        QVERIFY(outcomeOf(text, "sqp").objective > certificate.value.high + 0.1);
    }
};

const Suite<ProofTest> kProofTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "proof_test.moc"
