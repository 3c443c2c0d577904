#include <set>
#include <tuple>

#include "core/model/expression/graph.h"
#include "core/picture/geometry/contours.h"
#include "core/picture/geometry/polyline.h"
#include "core/picture/geometry/region.h"
#include "core/picture/geometry/zero_set.h"

namespace kktlab {
namespace {

constexpr std::size_t kMostLimits = 256;
constexpr double kShortestPiece = 0.5;  ///< In pixels.
constexpr double kLongestPiece = 16;
constexpr double kEdgeProbeDistance = 0.3;

/// An operand, the value at which it leaves its operation's domain, and +1 if it does so upward or else −1.
using Limit = std::tuple<NodeId, double, double>;

/// Those that may be reached in the view.
std::set<Limit> findLimits(const PlaneFunction& function, const Viewport& view) {
    const NodeList& nodes = function.nodes();
    IntervalEvaluator intervals(nodes);
    const Enclosure whole = intervals.enclose({view.x, view.y});
    std::set<Limit> limits;
    if (whole.value.empty() || !whole.partial) return limits;
    for (NodeId id = 0; id < nodes.size() && limits.size() < kMostLimits; ++id) {
        const Node& node = nodes[id];
        if (node.op != Op::Power && node.op < Op::FixedPower) continue;
        const Range operand = intervals.nodeValue(node.a);
        const Range allowed =
            interval::withinDomain(node.op == Op::Power ? Op::Sqrt : node.op, operand, node.constant);
        if (allowed.low != operand.low) limits.emplace(node.a, allowed.low, -1);
        if (allowed.high != operand.high) limits.emplace(node.a, allowed.high, 1);
    }
    return limits;
}

/// Adds the parts of a segment on one limit that the other limits do not cut off.
void addExposedParts(Field& field, Point a, Point b, std::vector<Polyline>& parts) {
    if (field.hasStopped() || a == b) return;
    const Point along = b - a;
    const double size = length(along);
    const Point normal = (kEdgeProbeDistance / size) * Point{-along.y, along.x};
    const auto undefinedSides = [&](Point p) {
        return (std::isnan(field.value(p + normal)) ? 1 : 0) + (std::isnan(field.value(p - normal)) ? 1 : 0);
    };
    const Point middle = a + 0.5 * along;
    const int sides = undefinedSides(middle);
    if (sides == 1 && size <= kLongestPiece && undefinedSides(a) == 1 && undefinedSides(b) == 1) {
        return parts.push_back({a, b});
    }
    const Box box{Range::around(middle.x, std::abs(along.x) + kEdgeProbeDistance),
                  Range::around(middle.y, std::abs(along.y) + kEdgeProbeDistance)};
    if (sides == 2 && field.enclose(box).value.empty()) return;
    if (size > kShortestPiece) {
        addExposedParts(field, a, middle, parts);
        addExposedParts(field, middle, b, parts);
    } else if (sides > 0) {
        parts.push_back({a, b});
    }
}

}  // namespace

std::vector<Polyline> traceDomainEdge(const PlaneFunction& function, const Viewport& view,
                                      const StopCheck& stop) {
    if (!isDrawable(view)) return {};
    const Viewport grid = offGrid(view);
    Field field(function, grid, stop);
    std::vector<Polyline> parts;
    for (const auto& [operand, limit, outward] : findLimits(function, view)) {
        if (stopped(stop)) break;
        const Contours contours =
            traceContours({function.nodes(), operand}, std::array{limit}, grid, TraceRigour::Proof, stop);
        for (const Polyline& curve : contours.curves[0]) {
            for (std::size_t i = 1; i < curve.size(); ++i)
                addExposedParts(field, curve[i - 1], curve[i], parts);
        }
    }
    std::vector<Polyline> edges = join(parts);
    for (Polyline& edge : edges) edge = simplify(edge, 0.01);
    return toPlane(edges, grid);
}

Coverage coverDomain(const PlaneFunction& function, const Viewport& view, const StopCheck& stop) {
    Graph graph;
    const std::vector<NodeId> copies = graph.import(function.nodes(), graph.variables(2), {});
    std::vector<PlaneFunction> conditions;
    for (const auto& [operand, limit, outward] : findLimits(function, view)) {
        const NodeId excess = graph.sum({{copies[operand], outward}}, -outward * limit);
        conditions.emplace_back(graph, excess);
    }
    return coverFeasibleRegion(conditions, view, stop);
}

}  // namespace kktlab
