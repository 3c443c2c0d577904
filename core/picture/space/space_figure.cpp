#include "core/picture/space/space_figure.h"

#include <algorithm>
#include <numbers>

#include "core/model/expression/interval.h"
#include "core/model/linalg/dense.h"
#include "core/picture/scene/axis_ticks.h"
#include "core/picture/scene/colour_bar.h"
#include "core/solve/optimality/kkt_error.h"
#include "core/words/narration/table.h"

namespace kktlab {
namespace {

Spot cornerOf(const SpaceBox& box, unsigned bits) {
    return Spot::NullaryExpr([&](Index axis) {
        return ((bits >> static_cast<unsigned>(axis)) & 1U) != 0 ? box[axis].high : box[axis].low;
    });
}

/// Ticks along the edge of the box's outline that lies lowest, or for the upright axis leftmost.
void addAxis(Figure& figure, const Solid& solid, const Perspective& perspective, unsigned axis) {
    const unsigned along = 1U << axis;
    const auto middleOf = [&](unsigned bits) {
        return perspective((cornerOf(solid.box, bits) + cornerOf(solid.box, bits | along)) / 2);
    };
    unsigned best = 0;
    for (unsigned bits = 1; bits < 8; ++bits) {
        if ((bits & along) == 0 &&
            (axis == 2 ? middleOf(bits).x < middleOf(best).x : middleOf(bits).y < middleOf(best).y))
            best = bits;
    }
    Spot spot = cornerOf(solid.box, best);
    const Point edge = perspective(cornerOf(solid.box, best | along)) - perspective(spot);
    if (length(edge) < 40) return;
    Point outward = 1 / length(edge) * Point{edge.y, -edge.x};
    if ((axis == 2 ? outward.x : outward.y) > 0) outward = -1 * outward;
    figure.strokes.push_back({{perspective(spot), perspective(spot) + edge}, {Hue::Level, 1}});
    // In full, since a name that carried their unit might find no room.
    std::vector<double> ticks;
    for (const Tick& tick : chooseTicks({solid.box[axis], {}}, length(edge), 56).ticks)
        ticks.push_back(tick.at);
    const int digits = digitsForScale(ticks);
    addCentredLabel(figure, math(solid.names[axis]), middleOf(best) + (axis == 2 ? 64 : 46) * outward, 16);
    for (const double tick : ticks) {
        spot[axis] = tick;
        const Point at = perspective(spot);
        figure.strokes.push_back({{at, at + 5 * outward}, {Hue::Level, 1}});
        const std::string number = formatNumber(tick, digits);
        const double overhang =
            3 * std::abs(outward.x) * std::max(0.0, static_cast<double>(number.size()) - 4);
        addCentredLabel(figure, {number, Hue::Muted}, at + (20 + overhang) * outward, 13);
    }
}

/// The shares of the way from `a` to `b` between which it is in the box, give or take rounding.
Range sharesInside(const SpaceBox& box, const Spot& a, const Spot& b) {
    Range shares{0, 1};
    for (int axis = 0; axis < 3; ++axis) {
        const Range side = box[axis].scaled(1 + kAnswerNoise);
        const double change = b[axis] - a[axis];
        if (change == 0 && !side.contains(a[axis])) return {};
        if (change != 0)
            shares = interval::intersection(
                shares, interval::between((side.low - a[axis]) / change, (side.high - a[axis]) / change));
    }
    return a.allFinite() && b.allFinite() ? shares : Range{};
}

Pen asHidden(Pen pen) {
    // The run must stay legible behind a surface.
    if (pen.ink.hue == Hue::Run) return {pen.ink, std::min(pen.width, 2.2), Dash::Dashed, 0.85 * pen.opacity};
    return {pen.ink, std::min(pen.width, 1.6), Dash::Dotted, 0.6 * pen.opacity};
}

}  // namespace

Figure drawWalls(const Solid& solid, const Perspective& perspective) {
    Figure figure;
    unsigned back = 0;
    for (unsigned bits = 1; bits < 8; ++bits) {
        if (perspective.seen(cornerOf(solid.box, bits))[2] < perspective.seen(cornerOf(solid.box, back))[2])
            back = bits;
    }
    for (unsigned axis = 0; axis < 3; ++axis) {
        const unsigned u = 1U << ((axis + 1) % 3);
        const unsigned v = 1U << ((axis + 2) % 3);
        Patch wall{{}, Hue::Level, 0.05 + 0.04 * axis, 1};
        for (const unsigned flip : {0U, u, u | v, v})
            wall.outline.push_back(perspective(cornerOf(solid.box, back ^ flip)));
        figure.patches.push_back(std::move(wall));
        addAxis(figure, solid, perspective, axis);
    }
    return figure;
}

Point SpaceSketch::place(const Spot& spot) {
    const Point p = perspective_(spot);
    if (isFinite(p)) spots_.insert_or_assign({p.x, p.y}, spot);
    return p;
}

const Spot* SpaceSketch::spotAt(Point p) const {
    const auto found = isFinite(p) ? spots_.find({p.x, p.y}) : spots_.end();
    return found == spots_.end() ? nullptr : &found->second;
}

Moment SpaceSketch::inSpace(Moment moment) {
    const bool onFloor = solid_.plotted.kind != Reformulation::None;
    moment.projection = [this, onFloor](const Vector& x) {
        return x.size() == 0 ? Point{kNaN, kNaN}
                             : place(onFloor ? Spot(x[0], x[1], solid_.box[2].low) : solid_.spotOf(x));
    };
    moment.bends = solid_.height && !onFloor;
    return moment;
}

void SpaceSketch::addLine(Figure& figure, const std::vector<Spot>& spots, Pen pen) const {
    std::array strokes{Stroke{{}, asHidden(pen)}, Stroke{{}, pen}};
    for (std::size_t i = 1; i < spots.size(); ++i) {
        const Range shares = sharesInside(solid_.box, spots[i - 1], spots[i]);
        if (shares.empty()) continue;
        const Spot along = spots[i] - spots[i - 1];
        const Spot from =
            perspective_.seen(shares.low > 0 ? Spot(spots[i - 1] + shares.low * along) : spots[i - 1]);
        const Spot to =
            perspective_.seen(shares.high < 1 ? Spot(spots[i - 1] + shares.high * along) : spots[i]);
        const int parts = 1 + static_cast<int>((to - from).head<2>().norm() / 4);
        Point begin{from[0], from[1]};
        for (int part = 1; part <= parts; ++part) {
            const Spot end = part == parts ? to : Spot(from + (to - from) * part / parts);
            Polyline& line = strokes[relief_.hides(from + (to - from) * (part - 0.5) / parts) ? 0 : 1].points;
            if (line.empty() || line.back() != begin) line.insert(line.end(), {{kNaN, kNaN}, begin});
            begin = {end[0], end[1]};
            line.push_back(begin);
        }
    }
    figure.strokes.insert(figure.strokes.end(), strokes.begin(), strokes.end());
}

Figure SpaceSketch::resolve(const Figure& figure) {
    Figure result;
    const auto inBox = [&](const Spot* spot) {
        return spot != nullptr && !sharesInside(solid_.box, *spot, *spot).empty();
    };
    for (const Stroke& stroke : figure.strokes) {
        std::vector<Spot> spots;
        for (const Point p : stroke.points)
            spots.push_back(spotAt(p) != nullptr ? *spotAt(p) : Spot::Constant(kNaN));
        addLine(result, spots, stroke.pen);
    }
    for (Arrow arrow : figure.arrows) {
        const Spot* from = spotAt(arrow.from);
        const Spot* to = spotAt(arrow.to);
        if (!inBox(from)) continue;
        if (to != nullptr && !inBox(to)) {
            addLine(result, {*from, *to}, arrow.pen);
            continue;
        }
        if (to != nullptr && relief_.hides(perspective_.seen((*from + *to) / 2)))
            arrow.pen = asHidden(arrow.pen);
        result.arrows.push_back(arrow);
    }
    for (Marker marker : figure.markers) {
        const Spot* spot = spotAt(marker.at);
        lostMarkers_ = lostMarkers_ || !inBox(spot);
        if (!inBox(spot)) continue;
        if (relief_.hides(perspective_.seen(*spot))) marker.opacity *= 0.45;
        result.markers.push_back(marker);
    }
    for (Label label : figure.labels) {
        // A label beside a line stays where some of that line is left, and if possible where that is in
        // front.
        const auto isOnLine = [&](const Anchor& anchor, bool inFront) {
            const auto isNear = [&](Point p) { return length(p - anchor.at) < 4; };
            if (const Spot* spot = spotAt(anchor.at))
                return inBox(spot) && !(inFront && relief_.hides(perspective_.seen(*spot)));
            // addLine gives a hidden stroke and then a visible one.
            for (std::size_t i = inFront ? 1 : 0; i < result.strokes.size(); i += inFront ? 2 : 1) {
                if (std::ranges::any_of(result.strokes[i].points, isNear)) return true;
            }
            return std::ranges::any_of(result.arrows, [&](const Arrow& arrow) { return isNear(arrow.to); });
        };
        const bool inFront =
            std::ranges::any_of(label.anchors, [&](const Anchor& each) { return isOnLine(each, true); });
        std::erase_if(label.anchors, [&](const Anchor& each) { return !isOnLine(each, inFront); });
        if (!inFront) label.text = label.text << TextSpan{" (behind)", Hue::Muted};
        if (!label.anchors.empty()) result.labels.push_back(std::move(label));
    }
    return result;
}

Chart SpaceSketch::drawCurves(const Viewport& view) {
    Chart chart = blankChart(view);
    chart.remarks = solid_.remarks;
    chart.key = solid_.key;
    for (const SpaceCurve& curve : solid_.curves) addLine(chart.figure, curve.points, curve.pen);
    std::vector<double> borders{kNaN};
    borders.insert(borders.end(), solid_.levels.begin(), solid_.levels.end());
    borders.push_back(kNaN);
    if (!solid_.levels.empty()) addColourBar(chart, Hue::Ramp, borders, math(solid_.colouredBy));
    for (const SpaceLabel& label : solid_.labels) {
        chart.figure.labels.push_back({{{label.text}}, {}, Placing::Beside, 17, 4});
        for (const Spot& spot : label.anchors) {
            if (!relief_.hides(perspective_.seen(spot)))
                chart.figure.labels.back().anchors.push_back({perspective_(spot)});
        }
    }
    return chart;
}

void SpaceSketch::addTangents(Figure& figure, const Spot& x, const Matrix& basis, double radius) const {
    if (basis.cols() == 0 || basis.cols() == 3) return;
    const Spot u = radius * basis.col(0);
    std::vector<Spot> outline{x - 1.6 * u, x + 1.6 * u};
    if (basis.cols() == 2) {
        const Spot v = radius * basis.col(1);
        outline = {x + u + v, x + u - v, x - u - v, x - u + v, x + u + v};
        Patch patch{{}, Hue::Path, 0.16};
        for (const Spot& corner : outline) patch.outline.push_back(perspective_(corner));
        figure.patches.push_back(std::move(patch));
    }
    addLine(figure, outline, {Hue::Path, basis.cols() == 1 ? 3.4 : 1.6, Dash::Dashed});
    Label label{
        {{{basis.cols() == 1 ? "tangent line" : "tangent plane", Hue::Path}}}, {}, Placing::Beside, 14, 4};
    for (const Spot& end : {outline[0], outline[1]})
        label.anchors.push_back({perspective_(end), perspective_(end) - perspective_(x)});
    figure.labels.push_back(std::move(label));
}

Figure SpaceSketch::drawForces(const Problem& problem, const Vector& x, const Layers& layers) const {
    Figure figure;
    Evaluator at(problem);
    if (!solid_.holds(x) || !at.moveTo(x) || !at.gradient().allFinite()) return figure;
    const double radius = 0.16 * solid_.box[0].size();
    std::vector<Index> rows = activeRows(at, 0.1 * radius / std::max(1.0, maxAbs(x)));
    rows.resize(std::min<std::size_t>(rows.size(), 4));
    const auto isAtKink = [&](std::optional<Index> row) { return at.hasKink(row, radius / 200); };
    if (std::ranges::any_of(rows, isAtKink)) return figure;
    const Matrix normals = gradientsOf(at, rows);
    if (!normals.allFinite()) return figure;
    const auto isOnSurface = [&](Index row) {
        return std::abs(at.constraints()[row]) <= 0.1 * radius * at.constraintGradient(row).norm();
    };
    if (layers.tangents && std::ranges::all_of(rows, isOnSurface))
        addTangents(figure, x, nullSpace(normals), radius);
    if (!layers.gradients) return figure;
    const auto arrow = [&](const Vector& force, Pen pen, const std::string& name) {
        if (relief_.hides(perspective_.seen(x + force / 2))) pen = {pen.ink, 2, Dash::Dashed, 0.75};
        if (force.norm() > 0.05 * radius)
            figure.addArrow(perspective_(x), perspective_(x + force), pen, name);
    };
    // A gradient that has all but vanished must look it.
    const double scale =
        1.7 * radius / std::max(at.gradient().norm(), 0.2 * radius * maxAbs(at.objectiveHessian()));
    if (!isAtKink(std::nullopt)) arrow(-scale * at.gradient(), {Hue::Text, 2.6}, descentSymbol(problem));
    for (Index i = 0; i < normals.rows(); ++i)
        arrow(1.2 * radius * normals.row(i).normalized().transpose(), {problem.ink(rows[i]), 2.2},
              "∇" + problem.constraintName(rows[i]));
    return figure;
}

/// A line down to the floor, which tells where in the depth a point is.
void SpaceSketch::addDrop(Figure& figure, const Spot& spot, Ink ink) {
    const Point shadow = place({spot[0], spot[1], solid_.box[2].low});
    figure.strokes.push_back({{place(spot), shadow}, {ink, 1.2, Dash::Dotted}});
    if (solid_.holds(spot)) figure.markers.push_back({shadow, Symbol::Dot, 3, ink});
}

Figure SpaceSketch::drawRun(const Moment& moment, const WeightPath& path, const Vector& x,
                            const Layers& layers) {
    const PlottedFunction& plotted = solid_.plotted;
    const Event& event = moment.event();
    Figure run = drawWeightPath(moment, path, {}, layers);
    if (plotted.kind == Reformulation::None) {
        addDrop(run, solid_.spotOf(x), Hue::Muted);
    } else if (const auto minimizer = path.minimizerAt(plotted.weight, plotted.multipliers)) {
        const Point p = place(solid_.spotOf(*minimizer));
        addDrop(run, solid_.spotOf(*minimizer), Hue::Path);
        run.markers.push_back({p, Symbol::Ring, 7, Hue::Path});
        run.labels.insert(run.labels.begin(), {{{math("x*(" + weightSymbol(plotted.kind) + ")", Hue::Path)}},
                                               {{p, {0.3, 1}}},
                                               Placing::Beside,
                                               17,
                                               11});
    }
    if (layers.run && event.plan) {
        if (event.plan->direction.size() > 0 && !event.as<event::StepTaken>())
            run.addArrow(moment.place(event.plan->from),
                         moment.place(event.plan->from + event.plan->direction), {Hue::Text, 2.4}, "Δx");
        if (const auto* rejected = event.as<event::TrialRejected>())
            run.markers.push_back(
                {moment.place(event.plan->search->trials[rejected->trial].x), Symbol::Cross, 7, Hue::Bad});
    }
    run.append(drawTrail(moment, layers));
    Figure figure = solid_.height ? Figure{} : drawForces(moment.run.problem, x, layers);
    figure.append(resolve(run));
    return figure;
}

}  // namespace kktlab
