#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/picture/scene/run_figure.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

constexpr std::size_t kMostShownConstraints = 4;

struct Nearby {
    Index row;
    Point foot;
    double pixels;
};

/// There the slope of one side would pass for the gradient.
bool isAtKink(Evaluator& at, std::optional<Index> row, const Viewport& view) {
    return at.hasKink(row, view.pixelWidth() / 2);
}

std::vector<Nearby> nearbyConstraints(const Section& section, const Viewport& view, Evaluator& at, Point p,
                                      const Judgement* ending) {
    const double reach = 0.16 * std::min(view.width, view.height);
    std::vector<Nearby> nearby;
    for (Index row = 0;
         row < section.problem().constraintCount() && nearby.size() < 4 * kMostShownConstraints; ++row) {
        if (section.problem().structure(row).degree == Degree::Constant) continue;
        if (ending != nullptr && std::ranges::count(ending->active, row) == 0) continue;
        const double estimate =
            std::abs(at.constraints()[row]) / at.constraintGradient(row).norm() / view.pixelWidth();
        const auto foot =
            estimate > 3 * reach || isAtKink(at, row, view) ? std::nullopt : section.footOn(row, p);
        if (foot && pixelLength(*foot - p, view) <= reach)
            nearby.push_back({row, *foot, pixelLength(*foot - p, view)});
    }
    std::ranges::stable_sort(nearby, {}, &Nearby::pixels);
    nearby.resize(std::min(nearby.size(), kMostShownConstraints));
    return nearby;
}

Point asPoint(const Vector& v) {
    return {v[0], v[1]};
}

void addTangent(Figure& figure, const Section& section, const Viewport& view, const Nearby& near) {
    Evaluator at(section.problem(), section.frame().coordinates(near.foot));
    const Point normal = asPoint(at.constraintGradient(near.row));
    if (section.problem().isAffine(near.row) || isAtKink(at, near.row, view) ||
        !(length(normal) > kIterateNoise))
        return;
    const Point along =
        withPixelLength({-normal.y, normal.x}, 0.22 * std::min(view.width, view.height), view);
    figure.strokes.push_back(
        {{near.foot - along, near.foot + along}, {section.problem().ink(near.row), 1.4, Dash::Dashed, 0.85}});
}

Figure drawSlope(const Section& section, const Viewport& view, const Vector& x) {
    Figure figure;
    const Point p = section.place(x);
    Evaluator at(section.problem(), section.frame().coordinates(p));
    if (isAtKink(at, std::nullopt, view)) return figure;
    const Point along = withPixelLength({1, section.problem().asTyped(at.gradient()[0])}, 80, view);
    figure.strokes.push_back({{p - along, p + along}, {Hue::Text, 1.4, Dash::Dashed}});
    return figure;
}

}  // namespace

double forceScale(Evaluator& at, const Viewport& view) {
    const double longest = 0.2 * std::min(view.width, view.height) * view.pixelWidth();
    const double nearbySlope = 0.2 * longest * maxAbs(at.objectiveHessian());
    return longest / std::max(at.gradient().norm(), std::isfinite(nearbySlope) ? nearbySlope : 0);
}

Figure drawGradients(const Section& section, const Viewport& view, const Vector& x, const Vector& multipliers,
                     const Layers& layers, const Judgement* ending) {
    if (section.frame().isGraph()) return layers.tangents ? drawSlope(section, view, x) : Figure{};
    Figure figure;
    const Problem& problem = section.problem();
    const Point p = section.frame().toPlane(x);
    Evaluator at(problem);
    if (!at.moveTo(section.frame().coordinates(p))) return figure;
    const std::vector<Nearby> nearby = nearbyConstraints(section, view, at, p, ending);
    for (const Nearby& near : nearby) {
        if (layers.tangents) addTangent(figure, section, view, near);
    }
    if (!layers.gradients) return figure;

    const double longest = 0.2 * std::min(view.width, view.height);
    const Point descent = -1 * asPoint(at.gradient());
    const double scale = forceScale(at, view);
    const bool smooth = !isAtKink(at, std::nullopt, view);
    if (pixelLength(scale * descent, view) > 6 && smooth) {
        figure.addArrow(p, p + scale * descent, {Hue::Text, 2.2}, descentSymbol(problem));
    }
    std::vector<Point> forces;
    for (const Nearby& near : nearby) {
        const Point gradient = asPoint(at.constraintGradient(near.row));
        const Point force = (smooth && multipliers.size() > 0 ? scale * multipliers[near.row] : 0) * gradient;
        const std::string name = "∇" + problem.constraintName(near.row);
        const Pen pen{problem.ink(near.row), 2.2};
        if (Range{14, 2 * longest}.contains(pixelLength(force, view))) {
            figure.addArrow(p, p + force, pen, problem.forceName(near.row) + name);
            forces.push_back(force);
        } else if (length(gradient) > kIterateNoise) {
            figure.addArrow(p, p + withPixelLength(gradient, longest / 2, view), {pen.ink, 1.5}, name);
        }
    }
    // A single force that balances −∇f would hide it.
    if (forces.size() == 1 && pixelLength(forces[0] - scale * descent, view) < 3)
        figure.arrows.front().pen.width = 5;
    if (forces.size() == 2) {
        figure.strokes.push_back(
            {{p + forces[0], p + forces[0] + forces[1], p + forces[1]}, {Hue::Text, 1, Dash::Dotted}});
    }
    return figure;
}

}  // namespace kktlab
