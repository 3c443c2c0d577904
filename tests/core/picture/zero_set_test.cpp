#include "core/picture/geometry/zero_set.h"

#include "core/model/base/random.h"
#include "core/picture/geometry/contour_tile.h"
#include "core/picture/geometry/line_graph.h"
#include "tests/support/plane.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

struct Picture {
    const char* formula;
    Viewport view;
    std::vector<Polyline> curves{};
    std::vector<Point> points{};
};

Polyline graphOf(const std::function<double(double)>& function, Range x) {
    return sampled([&](double t) { return Point{t, function(t)}; }, x);
}

std::vector<Polyline> tangentBranches() {
    std::vector<Polyline> branches;
    for (int k = -2; k <= 2; ++k) {
        branches.push_back(sampled([&](double y) { return Point{k * kPi + std::atan(y), y}; }, {-9, 9}));
    }
    return branches;
}

std::vector<Picture> pictures() {
    const Viewport near = viewAround({0, 0}, 4);
    const Viewport wide = viewAround({0, 0}, 12);
    const Polyline diagonal{{-9, -9}, {9, 9}};
    const auto eight = [](double t) { return Point{std::sin(t), std::sin(t) * std::cos(t)}; };
    return {
        {"(x^2 + y^2 - 2)^2", near, {circle({0, 0}, std::sqrt(2))}},
        {"(x^2 + y^2)^2 - 2*(x^2 + y^2) + 1", near, {circle({0, 0}, 1)}},
        {"x^2 - 2*x*y + y^2", near, {diagonal}},
        {"-abs(x - y)*(3 + x)", near, {diagonal}},
        {"(x - y)^2 + 0.000000000001", near},
        {"(x - 0.3)^2 + 5*(y + 1)^2", near, {}, {{0.3, -1}}},
        {"abs(x - 1) + abs(y)", near, {}, {{1, 0}}},
        {"(x - 1)^2 + y^2 - 0.000001", near, {}, {{1, 0}}},
        {"(x - 1)^2 + y^2 - 0.000001", viewAround({1, 0}, 0.01), {circle({1, 0}, 0.001)}},
        {"x^2 + y^2 + 0.000001", near},
        {"y^2 - x^2*(x - 1)",
         near,
         {sampled(
             [](double t) {
                 return Point{1 + t * t, t * (1 + t * t)};
             },
             {-2, 2})},
         {{0, 0}}},
        {"(x - y)/(x + y - 1) - 2", wide, {{{-10, 4}, {11, -3}}}},
        {"1/(x^2 + y^2 - 1)", near},
        {"2*atan(y/(sqrt(x^2 + y^2) + x)) - pi/4", near, {{{0, 0}, {3, 3}}}},
        {"1/x - sqrt(x)", near, {{{1, -2}, {1, 2}}}},
        {"atan(1/x) + sqrt(-x)/10", near},
        {"asin(x - 1) - 1/x", viewAround({0, 0}, 0.002)},
        {"y - tan(x)", wide, tangentBranches()},
        {"y - abs(x)/x", near, {{{-3, -1}, {0, -1}}, {{0, 1}, {3, 1}}}},
        {"y - 1/x", viewAround({0, 0}, 1e6), {{{-1e6, 0}, {1e6, 0}}, {{0, -1e6}, {0, 1e6}}}},
        {"y + sqrt(16 - x^2)",
         wide,
         {sampled(
             [](double t) {
                 return 4 * Point{std::cos(t), -std::sin(t)};
             },
             {0, kPi})}},
        {"y - log(x)",
         viewAround({0, 0}, 200),
         {sampled(
             [](double y) {
                 return Point{std::exp(y), y};
             },
             {-80, 5})}},
        {"y*sqrt(x)", near, {{{0, -2}, {0, 2}}, {{0, 0}, {3, 0}}}},
        {"x^4 - x^2 + y^2", near, {sampled(eight, {0, 2 * kPi})}},
        {"x^2 - (y + 1)^3",
         near,
         {sampled(
             [](double t) {
                 return Point{t * t * t, t * t - 1};
             },
             {-2, 2})}},
        {"y - sin(40*x)/10", near, {graphOf([](double x) { return std::sin(40 * x) / 10; }, {-2.1, 2.1})}},
        {"y*exp(-x^2)", viewAround({0, 0}, 200), {{{-200, 0}, {200, 0}}}},
        {"x^2 + y^2 - 25", viewAround({3, 4}, 1e-9), {{{3 - 4e-9, 4 + 3e-9}, {3 + 4e-9, 4 - 3e-9}}}},
    };
}

class ZeroSetTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void drawsTheTruth_data() {
        QTest::addColumn<int>("index");
        int index = 0;
        for (const Picture& picture : pictures()) {
            QTest::addRow("%s, %g wide", picture.formula, picture.view.x.size()) << index++;
        }
    }

    void drawsTheTruth() {
        QFETCH(int, index);
        const Picture truth = pictures()[index];
        const ZeroSet zeros = traceZeros(planeFunction(truth.formula), truth.view);
        VERIFY_SAME_CURVES(zeros.curves, truth.curves, truth.view);
        QCOMPARE(zeros.points.size(), truth.points.size());
        for (std::size_t i = 0; i < truth.points.size(); ++i) {
            VERIFY_NEAR(length(zeros.points[i] - truth.points[i]), 0, truth.view.pixelWidth());
        }
        QVERIFY(zeros.unresolved.empty() && !zeros.everywhere);
    }

    void drawsRandomConics() {
        Random random(7);
        for (int trial = 0; trial < 60; ++trial) {
            const Point centre{random.uniform(-1, 1), random.uniform(-1, 1)};
            const double angle = random.uniform(0, kPi);
            const Point major{std::cos(angle), std::sin(angle)};
            const Point minor{-major.y, major.x};
            const double a = random.uniform(0.1, 2);
            const double b = a * std::pow(10, random.uniform(-4, 0));
            const bool isEllipse = trial % 2 == 0;
            const auto squareAlong = [&](Point axis, double radius) {
                return "(((" + formatExact(axis.x) + ")*(x - (" + formatExact(centre.x) + ")) + (" +
                       formatExact(axis.y) + ")*(y - (" + formatExact(centre.y) + ")))/" +
                       formatExact(radius) + ")^2";
            };
            std::vector<Polyline> truth;
            for (const double side : {-1.0, 1.0}) {
                truth.push_back(sampled(
                    [&](double t) {
                        return centre + side * a * (isEllipse ? std::cos(t) : std::cosh(t)) * major +
                               b * (isEllipse ? std::sin(t) : std::sinh(t)) * minor;
                    },
                    {-5, 5}));
            }
            const Viewport view = viewAround({0, 0}, 5);
            const ZeroSet zeros = traceZeros(
                planeFunction(squareAlong(major, a) + (isEllipse ? "+" : "-") + squareAlong(minor, b) + "-1"),
                view);
            VERIFY_SAME_CURVES(zeros.curves, truth, view);
            QVERIFY(zeros.points.empty() && zeros.unresolved.empty());
        }
    }

    void joinsAndSimplifiesLoops() {
        for (const char* formula :
             {"x^2 + y^2 - 1", "x^4 - x^2 + y^2", "(x^2 + y^2)^2 - 2*(x^2 + y^2) + 1"}) {
            const ZeroSet zeros = traceZeros(planeFunction(formula), viewAround({0, 0}, 4));
            QCOMPARE(zeros.curves.size(), 1U);
            QVERIFY(zeros.curves[0].front() == zeros.curves[0].back() && zeros.curves[0].size() < 200);
        }
    }

    void crossesATileInOneArcAlongAnAxis() {
        const Viewport grid = offGrid(viewAround({0, 0}, 4));
        for (const char* formula : {"x - 0.1", "0.1 - x", "y - 0.1", "0.1 - y"}) {
            const PlaneFunction function = planeFunction(formula);
            Field field(function, grid, {});
            const Box tile{Range{0, 1024}, Range{0, 1024}};
            QCOMPARE(traceTile(field, std::array{0.0}, tile, grid, TraceRigour::Proof).arcs.size(), 1U);
        }
    }

    void tellsIdentitiesFromNoise() {
        QVERIFY(traceZeros(planeFunction("0*(2*x + y)"), viewAround({0, 0}, 4)).everywhere);
        QVERIFY(traceZeros(planeFunction("sin(x)^2 + cos(x)^2 - 1"), viewAround({0, 0}, 4)).everywhere);
        const ZeroSet noise = traceZeros(planeFunction("x^2 - 2*x*y + y^2"), viewAround({1, 1}, 1e-9));
        QVERIFY(!noise.everywhere && noise.curves.empty() && !noise.unresolved.empty());
    }

    void marksWhatItCannotResolve() {
        const ZeroSet dense = traceZeros(planeFunction("sin(5000*(x + y))"), viewAround({0, 0}, 4));
        QVERIFY(dense.curves.empty() && dense.unresolved.size() > 1000);
        const ZeroSet underflow =
            traceZeros(planeFunction("exp(-x^2) + exp(-2*x^2)"), viewAround({0, 0}, 200));
        QVERIFY(underflow.curves.empty() && underflow.points.empty() && !underflow.unresolved.empty());
    }

    void stopsWhenAsked() {
        int polls = 0;
        const ZeroSet zeros =
            traceZeros(planeFunction("x - y"), viewAround({0, 0}, 4), [&] { return ++polls > 4; });
        QVERIFY(zeros.curves.empty() && polls < 10);
    }

    void tracesTheEdgeOfTheDomain() {
        const Viewport view = viewAround({0, 0}, 4);
        const Polyline arc = sampled([](double t) { return Point{std::cos(t), std::sin(t)}; }, {0, kPi / 2});
        const std::vector<Polyline> sector{arc, {{0, 1}, {0, 0}, {1, 0}}};
        VERIFY_SAME_CURVES(traceDomainEdge(planeFunction("log(x) + sqrt(y) + asin(x^2 + y^2)"), view), sector,
                           view);
        QVERIFY(traceDomainEdge(planeFunction("log(1 + x^2 - 2*x*y + y^2) + 1/x"), view).empty());
    }

    void tracesGraphsUpToTheirBreaks() {
        const Viewport view = viewAround({0, 0}, 12);
        VERIFY_SAME_CURVES(traceGraph(planeFunction("tan(x)"), view), tangentBranches(), view);
        const std::vector<Polyline> steps{{{-7, -1}, {1, -1}}, {{1, 1}, {7, 1}}};
        VERIFY_SAME_CURVES(traceGraph(planeFunction("abs(x - 1)/(x - 1)"), view), steps, view);
        const Viewport far = viewAround({0, 0}, 1e6);
        const std::vector<Polyline> axes{{{-1e6, 0}, {1e6, 0}}, {{0, -1e6}, {0, 1e6}}};
        VERIFY_SAME_CURVES(traceGraph(planeFunction("1/x"), far), axes, far);
        const std::vector<Polyline> wall{{{1, -9}, {1, 0}, {7, 0}}};
        VERIFY_SAME_CURVES(traceGraph(planeFunction("log(x - 1)/1000000"), view), wall, view);
        const std::vector<Polyline> spike{{{-7, 0}, {1, 0}, {1, 3}, {1, 0}, {7, 0}}};
        VERIFY_SAME_CURVES(traceGraph(planeFunction("3*exp(-1e12*(x - 1)^2)"), view), spike, view);
    }

    void findsRootsButNotPoles() {
        const std::vector<double> roots =
            findRoots(planeFunction("(x^2 - 2*x + 1)*(x + 2)/(x - 2)"), {-3, 3}, 400);
        QCOMPARE(roots.size(), 2U);
        VERIFY_NEAR(roots[0], -2, 1e-12);
        VERIFY_NEAR(roots[1], 1, 1e-6);
        QCOMPARE(findRoots(planeFunction("2*exp(-1e14*(x - 1)^2) - 1"), {-3, 3}, 400).size(), 2U);
        QCOMPARE(findRoots(planeFunction("(x - 1)*(x - 1.000001)"), {-3, 3}, 400).size(), 2U);
    }

    void clipsHugeAndBrokenLines() {
        const Viewport view{{-1, 1}, {-1, 1}, 100, 100};
        const std::vector<Polyline> expected{{{-1, 0.5}, {1, 0.5}}, {{0, 0}, {1, 1}}};
        QVERIFY(clip({{-1e308, 0.5}, {1e308, 0.5}, {kNaN, 0}, {0, 0}, {0x1p900, 0x1p900}, {0, kInfinity}},
                     view, 0) == expected);
    }
};

const Suite<ZeroSetTest> kZeroSetTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "zero_set_test.moc"
