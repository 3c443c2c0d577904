#include "core/model/base/parallel.h"
#include "core/model/base/random.h"
#include "core/model/expression/graph.h"
#include "core/model/expression/interval_evaluator.h"
#include "tests/support/plane.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

/// Uses every operation, with no care for poles or domains.
NodeId randomNode(Graph& graph, Random& random, int depth) {
    if (depth == 0)
        return graph.sum({{graph.variable(random.below(2)), random.uniform(-2, 2)}}, random.uniform(-1, 1));
    constexpr int kFirst = static_cast<int>(Op::LogDet);
    constexpr std::array kExponents{2.0, 3.0, 4.0, -1.0, -2.0, 1.5, -0.5, 0.25};
    const auto drawn = static_cast<Op>(kFirst + random.below(static_cast<int>(Op::Abs) - kFirst + 1));
    const Op op = drawn == Op::LogDet ? Op::Sum : drawn;
    const NodeId a = randomNode(graph, random, depth - 1);
    if (op == Op::FixedPower) return graph.raise(a, kExponents[random.below(kExponents.size())]);
    if (op != Op::Sum && !isBinary(op)) return graph.unary(op, a);
    if (op == Op::Multiply && random.below(4) == 0) return graph.binary(op, a, graph.unary(Op::Log, a));
    const NodeId b = randomNode(graph, random, depth - 1);
    return op == Op::Sum ? graph.subtract(a, b) : graph.binary(op, a, b);
}

PlaneFunction randomFunction(Random& random) {
    Graph graph;
    const NodeId output = randomNode(graph, random, 1 + random.below(3));
    return {graph, output};
}

class EnclosureTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void boundsHoldEveryValueAndSlope() {
        Random random(3);
        int slopesChecked = 0;
        for (int trial = 0; trial < 5000; ++trial) {
            const PlaneFunction function = randomFunction(random);
            const double size = std::pow(10, random.uniform(-3, 1));
            const Box box{Range::around(random.uniform(-2, 2), size),
                          Range::around(random.uniform(-2, 2), size)};
            IntervalEvaluator intervals(function.nodes());
            const Enclosure whole = intervals.encloseWithSlopes(box, {true, true});
            const Range negative = intervals.enclose(box, PoleSide::Negative).value;
            const Range positive = intervals.enclose(box, PoleSide::Positive).value;
            for (int i = 0; i < 10; ++i) {
                const Point p{box[0].at(random.uniform(0, 0.9)), box[1].at(random.uniform(0, 0.9))};
                const double value = function(p);
                if (std::isnan(value)) QVERIFY(!whole.continuous() || !interval::isBounded(whole.value));
                if (!std::isfinite(value)) continue;
                QVERIFY(whole.value.contains(value) &&
                        (negative.contains(value) || positive.contains(value)));
                if (!whole.continuous() || !interval::isBounded(whole.value)) continue;
                // By the mean value theorem, a difference quotient is one of the slopes.
                const double step = size / 10;
                const double quotient =
                    (function(p + (i % 2 == 0 ? Point{step, 0} : Point{0, step})) - value) / step;
                const Range allowed =
                    Range::around(quotient, 1e-8 * (1 + std::abs(value) + std::abs(quotient)));
                QVERIFY(!interval::intersection(whole.slopes[i % 2], allowed).empty());
                ++slopesChecked;
            }
        }
        QVERIFY(slopesChecked > 10'000);
    }

    void boundsAreTight() {
        const PlaneFunction function = planeFunction("x^2 + sin(y)");
        const Enclosure bounds =
            IntervalEvaluator(function.nodes()).encloseWithSlopes({Range{-1, 2}, Range{0, 2}}, {true, true});
        VERIFY_NEAR(vec({bounds.value.low, bounds.value.high}), vec({0, 5}), 1e-14);
        VERIFY_NEAR(vec({bounds.slopes[1].low, bounds.slopes[1].high}), vec({std::cos(2), 1}), 1e-14);
    }

    void batchesMatchSinglePoints() {
        Random random(4);
        for (int trial = 0; trial < 2000; ++trial) {
            const PlaneFunction function = randomFunction(random);
            Quartet x;
            Quartet y;
            for (double& value : x) value = random.uniform(-2, 2);
            for (double& value : y) value = random.uniform(-2, 2);
            std::vector<double> scratch(4 * static_cast<std::size_t>(function.nodes().size()));
            const Quartet values = function.evaluate(x, y, scratch.data());
            for (Index i = 0; i < values.size(); ++i) {
                const double single = function({x[i], y[i]});
                QVERIFY(values[i] == single || (std::isnan(values[i]) && std::isnan(single)));
            }
        }
    }

    void aSumOfLogarithmsKeepsItsDomainAndItsRange() {
        const PlaneFunction function = planeFunction("x - log(x) - log(y) - log(x*y + 1) + 2log(y^2 + 3)");
        const auto truth = [](double x, double y) {
            return x - std::log(x) - std::log(y) - std::log(x * y + 1) + 2 * std::log(y * y + 3);
        };
        for (const double x : {1e-300, 1e-140, 0.3, 7.0}) {
            for (const double y : {1e-300, 1e-140, 2.0, 1e140})
                VERIFY_NEAR(function({x, y}), truth(x, y), 1e-11);
        }
        QVERIFY(std::isnan(function({-1, -2})));
        QCOMPARE(function({0, 1}), kInfinity);
    }

    void parallelWorkIsDoneOnceAndFailuresReachTheCaller() {
        std::vector<int> visits(1000);
        parallelFor(visits.size(), [&](std::size_t i) { ++visits[i]; });
        QCOMPARE(std::ranges::count(visits, 1), 1000);
        bool caught = false;
        try {
            parallelFor(100, [](std::size_t) { throw std::length_error("full"); });
        } catch (const std::length_error&) {
            caught = true;
        }
        QVERIFY(caught);
    }
};

const Suite<EnclosureTest> kEnclosureTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "enclosure_test.moc"
