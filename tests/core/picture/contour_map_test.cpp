#include <numeric>

#include "core/model/base/random.h"
#include "core/picture/geometry/level_choice.h"
#include "core/picture/geometry/level_sets.h"
#include "core/picture/geometry/line_graph.h"
#include "core/picture/geometry/region.h"
#include "tests/support/plane.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

const Viewport kView = viewAround({0, 0}, 4);  // 100 pixels to the unit.

std::vector<PlaneFunction> planeFunctions(std::initializer_list<std::string> formulas) {
    std::vector<PlaneFunction> functions;
    for (const std::string& formula : formulas) functions.push_back(planeFunction(formula));
    return functions;
}

double areaInPixels(std::initializer_list<std::string> formulas, const Viewport& view = kView) {
    const Coverage coverage = coverFeasibleRegion(planeFunctions(formulas), view);
    return std::accumulate(coverage.values.begin(), coverage.values.end(), 0.0) / 255;
}

class ContourMapTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void levelsAreRoundAndTrue() {
        const ContourMap contourMap = traceContourMap(planeFunction("exp(3*(x^2 + y^2))"), kView, {});
        QVERIFY(contourMap.levels.size() >= 12 && !contourMap.flat);
        double lastRadius = 0;
        for (const LevelSet& set : contourMap.levels) {
            const double radius = std::sqrt(std::log(set.level) / 3);
            VERIFY_SAME_CURVES(set.curves, {circle({0, 0}, radius)}, kView);
            QVERIFY(set.level == roundToDigits(set.level, 2) && radius > lastRadius &&
                    radius < lastRadius + 0.5);
            lastRadius = radius;
        }
    }

    void aLevelFollowsRipplesOfEveryLength() {
        // From the samples' spacing of 8 pixels upward. Some match the size of the cells.
        for (int step = 0; step <= 32; ++step) {
            const double period = 8 * std::exp2(step / 8.0);
            const double frequency = 200 * kPi / period;
            const Polyline ripple = sampled(
                [&](double x) {
                    return Point{x, 0.1 - 0.03 * std::sin(frequency * x)};
                },
                {-2, 2}, 4000);
            const PlaneFunction function = planeFunction("y + 0.03sin(" + formatExact(frequency) + "x)");
            VERIFY_SAME_CURVES(traceLevel(function, 0.1, kView), {ripple}, kView);
        }
    }

    void aLinearFunctionGetsEvenLevelsAndShade() {
        const ContourMap contourMap = traceContourMap(planeFunction("7 + 3*y"), viewAround({1, 1}, 1e-9), {});
        const std::vector<LevelSet>& levels = contourMap.levels;
        QVERIFY(levels.size() >= 8);
        for (std::size_t i = 1; i < levels.size(); ++i)
            VERIFY_NEAR(levels[i].level - levels[i - 1].level, 2e-10, 1e-14);
        QCOMPARE(std::ssize(contourMap.shade), contourMap.rows * contourMap.columns);
        QCOMPARE(contourMap.shade.front(), 1.0F);
        QCOMPARE(contourMap.shade.back(), 0.0F);
    }

    void mostLevelsSurviveASmallPan() {
        const PlaneFunction function = planeFunction("100*(y - x^2)^2 + (1 - x)^2");
        const ContourMap before = traceContourMap(function, kView, {});
        const ContourMap after = traceContourMap(function, viewAround({0.02, 0.01}, 4), {});
        const auto survives = [&](const LevelSet& set) {
            return std::ranges::count(after.levels, set.level, &LevelSet::level) == 1;
        };
        QVERIFY(std::ranges::count_if(before.levels, survives) >= 11);
    }

    void drawsNoNoisePolesOrUndefinedParts() {
        const ContourMap noise = traceContourMap(planeFunction("sin(x)^2 + cos(x)^2"), kView, {});
        QVERIFY(noise.flat && noise.levels.empty());
        const std::vector<Polyline> offThePole{{{-3, -4}, {3, 2}}};
        VERIFY_SAME_CURVES(traceLevel(planeFunction("1/(x - y)"), 1, kView), offThePole, kView);
        const std::vector<Polyline> ending{{{0, 1}, {3, 1}}};
        VERIFY_SAME_CURVES(traceLevel(planeFunction("y + x*log(x)/1000000"), 1, kView), ending, kView);
        const ContourMap logarithm = traceContourMap(planeFunction("-log(x) - log(y)"), kView, {});
        QVERIFY(std::isnan(logarithm.shade.front()) && logarithm.levels.size() >= 10);
    }

    void aBarriersLevelRunsAlongTheBoundary() {
        const std::vector<Polyline> curves =
            traceLevel(planeFunction("y - (log(1 - x^2 - y^2) + log(x))/1000000"), 0.5, kView);
        Polyline truth = sampled(
            [](double t) {
                return Point{std::cos(t), std::sin(t)};
            },
            {-kPi / 2, kPi / 6});
        truth.insert(truth.end(), {{0, 0.5}, {0, -1}});
        VERIFY_SAME_CURVES(curves, {truth}, kView);
        QVERIFY(curves.size() == 1 && curves[0].front() == curves[0].back() && curves[0].size() < 100);
    }

    void aLandscapeLeavesTheBoundaryToItsOwnLine() {
        const ContourMap map = traceContourMap(planeFunction("y - log(1 - x^2 - y^2)/1000000"), kView, {});
        QVERIFY(map.levels.size() >= 10);
        for (const auto& [level, curves] : map.levels) {
            double across = 0;
            double elsewhere = 0;
            for (const Polyline& curve : curves) {
                for (std::size_t i = 1; i < curve.size(); ++i) {
                    const bool isLevel =
                        std::abs(curve[i].y - level) + std::abs(curve[i - 1].y - level) < 0.01;
                    (isLevel ? across : elsewhere) += length(curve[i] - curve[i - 1]);
                }
            }
            VERIFY_NEAR(across, 2 * std::sqrt(1 - level * level), 0.04);
            VERIFY_NEAR(elsewhere, 0, 0.1);
        }
    }

    void quantilesAreThoseOfTheSortedValues() {
        Random random(9);
        for (const double kinds : {1.0, 2.0, 7.0, 1e9}) {
            std::vector<double> values(64 * 20 + 1);
            for (double& value : values) value = std::floor(random.uniform(0, kinds));
            const Distribution shuffled(values);
            std::ranges::sort(values);
            const Distribution ascending(values);
            for (std::size_t i = 0; i <= 64; ++i) {
                QCOMPARE(shuffled.quantile(static_cast<double>(i) / 64), values[20 * i]);
                QCOMPARE(ascending.quantile(static_cast<double>(i) / 64), values[20 * i]);
            }
        }
    }

    void aPenaltyValleyStaysInOnePiece() {
        for (const double rho : {1e4, 1e8}) {
            const std::vector<Polyline> curves =
                traceLevel(planeFunction("y + " + formatExact(rho) + "*(x^2 + y^2 - 1)^2"), 0, kView);
            const Polyline floor = sampled(
                [](double t) {
                    return Point{std::cos(t), std::sin(t)};
                },
                {-kPi, 0});
            VERIFY_SAME_CURVES(curves, {floor}, kView);
            QCOMPARE(curves.size(), 1U);
        }
    }

    void theFocusGetsLevelsOnTheValleyFloor() {
        const ContourMap contourMap =
            traceContourMap(planeFunction("y + 1e6*(x^2 + y^2 - 1)^2"), kView, {.focus = {{0, -1}}});
        QVERIFY(std::ranges::count_if(contourMap.levels, [](const LevelSet& set) { return set.level < 1; }) >=
                2);
    }

    void aLevelFloorGetsNoLevel() {
        const ContourMap contourMap =
            traceContourMap(planeFunction("x*y - log(x) - log(y)"), kView, {.focus = {{1, 1}, {1.6, 0.625}}});
        QVERIFY(contourMap.levels.front().level > 1 + 1e-6);
    }

    void regionsHaveTheirArea() {
        VERIFY_NEAR(areaInPixels({}), 400 * 300, 0);
        VERIFY_NEAR(areaInPixels({"x^2 + y^2 - 1", "x - y"}), kPi / 2 * 1e4, 10);
        VERIFY_NEAR(areaInPixels({"-sqrt(1 - x^2 - y^2)"}), kPi * 1e4, 10);
        VERIFY_NEAR(areaInPixels({"1/(x - 0.503)"}), 250.3 * 300, 20);
        VERIFY_NEAR(areaInPixels({"sin(x)^2 + cos(x)^2 - 1"}), 400 * 300, 0);
        VERIFY_NEAR(areaInPixels({"x^2 + y^2 - 25", "3 - x"}, viewAround({3, 4}, 1e-9)), 200 * 150 / 2, 10);
        VERIFY_NEAR(areaInPixels({"x - y", "y - x + 0.000001"}), 0, 0);
    }

    void domainsHaveTheirArea() {
        const auto areaOf = [](const std::string& formula) {
            const Coverage domain = coverDomain(planeFunction(formula), kView);
            return std::accumulate(domain.values.begin(), domain.values.end(), 0.0) / 255;
        };
        VERIFY_NEAR(areaOf("sqrt(1 - x^2 - y^2) + log(x - y)"), kPi / 2 * 1e4, 10);
        VERIFY_NEAR(areaOf("asin(2x) + sqrt(log(y + 1))"), 100 * 150, 10);
    }

    void cornersAreSharp() {
        const Coverage coverage = coverFeasibleRegion(planeFunctions({"0.005 - x", "0.005 - y"}), kView);
        VERIFY_NEAR(coverage.at(200, 149), 255 / 4.0, 1);
        VERIFY_NEAR(coverage.at(201, 148), 255, 0);
        VERIFY_NEAR(coverage.at(199, 149) + coverage.at(200, 150), 0, 0);
    }

    void thinPartsStayVisible() {
        for (const auto& strip : {planeFunctions({"x/3 + 0.001 - y", "y - x/3 - 0.00101"}),
                                  planeFunctions({"(y - x/3)^2 - 1e-10"})}) {
            const Coverage coverage = coverFeasibleRegion(strip, kView);
            for (int x = 1; x + 1 < coverage.width; ++x) {
                int visible = 0;
                for (int y = 0; y < coverage.height; ++y) visible += coverage.at(x, y) >= 128 ? 1 : 0;
                QVERIFY(visible >= 1 && visible <= 3);
            }
        }
        VERIFY_NEAR(areaInPixels({"(x - 0.123)^2 + (y - 0.456)^2 - 1e-8"}), 1, 0.5);
        // Disks that touch share a point, not a sliver.
        VERIFY_NEAR(areaInPixels({"(x - 9)^2 + y^2 - 81", "(x + 9)^2 + y^2 - 81"}), 2, 1.5);
    }

    void onlyARegionThatIsThinEverywhereIsWidened() {
        const auto shown = [](const std::vector<PlaneFunction>& region) {
            return widenedIfThin(coverFeasibleRegion(region, kView));
        };
        const Coverage strip = shown(planeFunctions({"0.001 - y", "y - 0.002"}));
        QVERIFY(strip.widened);
        QCOMPARE(std::ranges::count(strip.values, 255) / strip.width, 11);
        QVERIFY(!shown(planeFunctions({"y^2 - x^3"})).widened);
        QVERIFY(!shown(planeFunctions({"x^2 + 1"})).widened);
    }

    void feasibleIntervalsIncludeSinglePoints() {
        const std::vector<Range> parts =
            feasibleIntervals(planeFunctions({"(x + 1)^2*(1 - x)", "-sqrt(2 - x)"}), {-3, 3}, 400);
        QCOMPARE(parts.size(), 2U);
        VERIFY_NEAR(vec({parts[0].low, parts[0].high, parts[1].low, parts[1].high}), vec({-1, -1, 1, 2}),
                    1e-9);
        const std::vector<Range> point =
            feasibleIntervals(planeFunctions({"3*x - 1", "1/3 - x"}), {-3, 3}, 400);
        QCOMPARE(point.size(), 1U);
        VERIFY_NEAR(vec({point[0].low, point[0].high}), vec({1.0 / 3, 1.0 / 3}), 1e-12);
    }
};

const Suite<ContourMapTest> kContourMapTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "contour_map_test.moc"
