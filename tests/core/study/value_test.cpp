#include "core/study/value_curve.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

ValueCurve curveOf(const std::string& text, const std::string& subject) {
    return traceValue(text, {}, readValueSubject(subject));
}

std::vector<double> changesIn(const ValueCurve& curve) {
    std::vector<double> places;
    for (const Marker& marker : valueChart(curve).figure.markers) {
        if (marker.symbol == Symbol::Diamond) places.push_back(marker.at.x);
    }
    return places;
}

class ValueTest : public QObject {
    Q_OBJECT

private slots:
    void theCurveAndItsTangentMatchTheClosedForm() {
        // Each is ±b²/2 at the bound b = 2, however the constraint is turned.
        for (const auto& [text, sign] : {std::pair{"min x^2 + y^2 st x + y = 2", 1.0},
                                         {"min x^2 + y^2 st x + y >= 2", 1.0},
                                         {"min x^2 + y^2 st 2 <= x + y", 1.0},
                                         {"max -x^2 - y^2 st 2 = x + y", -1.0},
                                         {"max -x^2 - y^2 st x + y >= 2\nlagrangian plus", -1.0}}) {
            const Problem problem = readProblem(text).problem;
            const ValueCurve curve = curveOf(text, constraintId(problem, 0));
            QCOMPARE(curve.range, (Range{0, 4}));
            for (const ValueSample& sample : curve.samples) {
                QVERIFY(sample.proved);
                VERIFY_NEAR(problem.asTyped(sample.value), sign * sample.at * sample.at / 2, 1e-9);
            }
            VERIFY_NEAR(problem.asTyped(curve.slope), 2 * sign, 1e-8);
            QVERIFY(curve.dual && curve.dual->best && !curve.dual->gap);
        }
    }

    void aParameterHasTheLagrangiansDerivativeAsItsSlope() {
        const ValueCurve curve = curveOf("parameter p = 3 in [1, 5]\nmin p*x + 4y st x^2 + y^2 = 1", "p");
        VERIFY_NEAR(curve.slope, -0.6, 1e-6);
        QVERIFY(!curve.row && !curve.dual);
    }

    void changesOfTheActiveSetAreFoundAndInfeasibilityIsShown() {
        const ValueCurve curve =
            curveOf("max 3x + 2y st wood: x + y <= 4\nx <= 3, y <= 2, x >= 0, y >= 0", "wood=-1:7");
        const std::vector<double> places = changesIn(curve);
        QCOMPARE(places.size(), 2U);
        VERIFY_NEAR(vec({places[0], places[1]}), vec({3, 5}), 0.02);
        QCOMPARE(curve.samples.front().value, kInfinity);
        VERIFY_CONTAINS(describeValue(curve).plain(), "μ(wood) = 2.");
    }

    void aCornerHasNoTangent() {
        QVERIFY(std::isnan(curveOf("max 3x + 2y st x + y <= 5, x <= 3, y <= 2", "g1").slope));
    }

    void aContinuumGivesATangentOnlyIfItsMultipliersAgree() {
        QVERIFY(std::isnan(
            curveOf("parameter c = 1 in [0, 2]\nmax c*x + y st x + y <= 4, x, y >= 0", "c").slope));
        QVERIFY(std::isnan(curveOf("min x*y st x >= 0, y >= 0, x + y <= 2", "g2=-1:1").slope));
        VERIFY_NEAR(curveOf("max x + y st x + y <= 4, x, y >= 0", "g1").slope, -1.0, 1e-9);
    }

    void theDualBoundHoldsBeyondTheChartAndAtAnyScale() {
        for (const double scale : {1.0, 1e-6, 1e5}) {
            // The second valley lies outside the charted range.
            const ValueCurve curve =
                curveOf("min " + formatExact(scale) + "*(x^4 - 4x^2 - 2x) st x <= 0", "g1=-0.5:0.5");
            QVERIFY(curve.dual && curve.dual->best && curve.dual->gap);
            VERIFY_NEAR(curve.dual->value / scale, -4.0, 0.01);
            VERIFY_NEAR(curve.dual->slope / scale, -2.0, 0.01);
        }
    }

    void aConvexProblemShowsNoGap() {
        for (const char* text :
             {"max 2x + 3y st x + y <= 4, x + 2y <= 6, y <= 2, x >= 0, y >= 0", "min x^2 + y^2 st x + y >= 2",
              "min exp(x) + exp(2y) st x + y >= 1", "min x + 2y st x^2 + y^2 <= 5"})
            VERIFY_CONTAINS(describeValue(curveOf(text, "g1")).plain(), "no duality gap");
        // No line attains the dual's supremum.
        VERIFY_CONTAINS(describeValue(curveOf("min x st x^2 <= 0", "g1")).plain(), "was not found");
    }

    void aLevelLineBoundsABoundedObjective() {
        for (const auto& [text, subject] :
             {std::pair{"min sin(x) st x = 1", "h1"}, {"min -exp(-x^2) st x >= 0.5", "g1"}}) {
            const ValueCurve curve = curveOf(text, subject);
            QVERIFY2(curve.dual, text);
            VERIFY_NEAR(curve.dual->value, -1.0, 1e-6);
        }
    }

    void noBoundIsClaimedWhereNoLineFits() {
        const ValueCurve curve = curveOf("max x*y st x + y = 2", "h1");
        VERIFY_NEAR(curve.problem.asTyped(curve.slope), 1.0, 1e-8);
        QVERIFY(!curve.dual);
    }
};

const Suite<ValueTest> kValueTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "value_test.moc"
