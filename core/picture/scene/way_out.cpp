#include "core/model/base/tolerances.h"
#include "core/picture/scene/run_figure.h"
#include "core/solve/optimality/convexity.h"

namespace kktlab {
namespace {

/// Whether samples ever farther out are feasible, and the far ones ever better. That takes a convex set.
bool leadsOut(const Problem& problem, const Ray& ray) {
    Evaluator at(problem);
    const double size = std::max(1.0, maxAbs(ray.origin));
    double last = kInfinity;
    for (const double distance : {0.0, 0.1, 1.0, 10.0, 1e2, 1e4}) {
        // Only a fall without bound may overflow.
        if (!at.moveTo(ray.origin + distance * size * ray.direction.normalized()))
            return distance > 0 && at.objective() == -kInfinity;
        if (at.violationBeyondRounding() > kNearlyFeasible * (1 + distance * size) ||
            (distance > 10 && !(at.objective() < last)))
            return false;
        last = at.objective();
    }
    return true;
}

/// The ray itself often starts far out of the view, so parallel ones from the iterates are tried too.
std::vector<Ray> waysOut(const Moment& moment, const Ray& ray) {
    constexpr std::size_t kMostTried = 20;
    const std::vector<Iterate>& rows = moment.run.iterates;
    std::vector<Ray> ways{ray};
    const auto& [origin, direction] = ray;
    for (std::size_t i = rows.size(); i-- > 0 && ways.size() < 2 * kMostTried;) {
        const Vector& x = rows[i].state.x;
        if (!moment.view.contains(moment.place(x))) continue;
        ways.push_back({x, direction});
        ways.push_back(
            {origin + (x - origin).dot(direction) / direction.squaredNorm() * direction, direction});
    }
    std::erase_if(ways, [&](const Ray& way) { return !leadsOut(moment.run.problem, way); });
    return ways;
}

}  // namespace

Figure drawWayOut(const Moment& moment, const Ray& ray) {
    if (!hasConvexConstraints(moment.run.problem)) return {};
    constexpr double kDirectionProbe = 1e-3;  // In pixels: so short that its image shows the direction alone.
    const Viewport& view = moment.view;
    const std::vector<Ray> ways = waysOut(moment, ray);
    for (const double share : {0.3, 0.15, 0.05}) {
        for (const auto& [origin, direction] : ways) {
            const Point from = moment.place(origin);
            const Point along =
                moment.place(origin + kDirectionProbe * view.pixelWidth() * direction.normalized()) - from;
            const Point to = from + withPixelLength(along, share * view.height, view);
            if (!(length(along) > 0) || !view.contains(from) || !view.contains(to)) continue;
            Figure figure;
            figure.addArrow(from, to, {Hue::Bad, 3.2}, "");
            figure.addLabel({"no bound this way", Hue::Bad}, to, {-along.y, along.x}, 10);
            return figure;
        }
    }
    return {};
}

}  // namespace kktlab
