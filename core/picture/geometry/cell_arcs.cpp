#include "core/picture/geometry/cell_arcs.h"

#include <numbers>

namespace kktlab {
namespace {

/// How finely the bottom of a valley between two samples is sought.
constexpr double kValleyResolution = 1e-6;

/// In pixels: the bound on how far a curve strays from its chord. A smooth curve stays within a third of it.
constexpr double kMostBend = 2;
constexpr double kChordTolerance = 0.1;

/// Grows once round the border of `box`, by 1 on each side.
double placeOnBorder(const Box& box, Point p) {
    const double x = (p.x - box[0].low) / box[0].size();
    const double y = (p.y - box[1].low) / box[1].size();
    return y == 0 ? x : x == 1 ? 1 + y : y == 1 ? 3 - x : 4 - y;
}

/// Calls visit(crossings) for each level, with its crossings in order round the border, until one fails.
template <class Visit>
bool forEachLevel(Cell& cell, Visit visit) {
    std::ranges::sort(cell.crossings, [&](const Crossing& a, const Crossing& b) {
        return a.level != b.level ? a.level < b.level
                                  : placeOnBorder(cell.box, a.at) < placeOnBorder(cell.box, b.at);
    });
    for (auto first = cell.crossings.begin(); first != cell.crossings.end();) {
        const auto last = std::find_if(first, cell.crossings.end(),
                                       [&](const Crossing& c) { return c.level != first->level; });
        if (!visit(std::span<const Crossing>(first, last))) return false;
        first = last;
    }
    return true;
}

/// Rounding can make two crossings of one touch. The cells on both sides drop the same one of them.
std::vector<Crossing> withoutDoubledTouch(std::span<const Crossing> found) {
    constexpr double kSamePlace = 0.01;
    std::vector<Crossing> crossings(found.begin(), found.end());
    for (std::size_t i = 1; i < crossings.size() && crossings.size() % 2 == 1; ++i) {
        const Point step = crossings[i].at - crossings[i - 1].at;
        if ((step.x != 0 && step.y != 0) || std::abs(step.x + step.y) > kSamePlace) continue;
        crossings.erase(crossings.begin() + static_cast<std::ptrdiff_t>(step.x + step.y > 0 ? i : i - 1));
    }
    return crossings;
}

}  // namespace

bool CellArcs::connectGraphs(Cell& cell, const Box& slopes, std::optional<double> sampleSpacing) {
    using namespace interval;
    const int axis = smallestMagnitude(slopes[0]) > smallestMagnitude(slopes[1]) ? 0 : 1;
    const int base = 1 - axis;
    if (slopes[axis].contains(0)) return false;
    const Range incline = multiply(slopes[base], reciprocal(slopes[axis]));
    // Along an axis the size may be −0.
    const double bounded = 4 * kMostBend / std::abs(incline.size());
    if (!(cell.box[base].size() <= bounded) && !sampleSpacing) return false;
    const Ramp ramp{axis, cell.box[axis], slopes[axis], bounded, sampleSpacing.value_or(kInfinity)};

    // A graph enters and leaves the cell by turns.
    std::vector<Crossing>& crossings = cell.crossings;
    std::ranges::sort(crossings, {},
                      [&](const Crossing& c) { return std::pair(c.level, coordinate(c.at, base)); });
    for (std::size_t i = 0; i < crossings.size(); i += 2) {
        if (i + 1 == crossings.size() || crossings[i].level != crossings[i + 1].level) return false;
    }
    for (std::size_t i = 0; i < crossings.size(); i += 2) {
        LevelArc& arc = arcs_->emplace_back();
        arc.level = crossings[i].level;
        arc.points.reserve(8);
        arc.points.push_back(crossings[i].at);
        bendToCurve(crossings[i].at, crossings[i + 1].at, ramp, arc);
    }
    return true;
}

/// The curve's point along the ramp from this one, unless that is near enough.
std::optional<Point> CellArcs::offChord(Point onChord, const Ramp& ramp, double level) {
    const FieldLine line{field_, ramp.axis, coordinate(onChord, 1 - ramp.axis)};
    const Sample near = line.sample(coordinate(onChord, ramp.axis));
    const double farthest = (level - near.value) / (ramp.slope.low > 0 ? ramp.slope.low : ramp.slope.high);
    if (!(std::abs(farthest) > kChordTolerance)) return std::nullopt;
    const auto passes = [&](Sample from, Sample to) { return (from.value > level) != (to.value > level); };
    const auto at = [&](double offset) {
        return line.sample(std::clamp(near.at + offset, ramp.extent.low, ramp.extent.high));
    };
    const Sample close = at(std::copysign(kChordTolerance, farthest));
    if (passes(near, close)) return std::nullopt;
    // A little beyond the secant's root is nearly always a tight bracket.
    const double secant = (level - near.value) / (close.value - near.value) * (close.at - near.at);
    Sample far = at(secant / farthest > 0 && secant / farthest < 1 ? 1.05 * secant : 1.01 * farthest);
    if (!passes(close, far)) far = at(1.01 * farthest);
    if (!passes(close, far)) return std::nullopt;
    return pointOn(ramp.axis, solveBetween(line, close, far, level, kChordTolerance / 4), line.across);
}

void CellArcs::bendToCurve(Point from, Point to, const Ramp& ramp, LevelArc& arc) {
    const double span = std::abs(coordinate(to - from, 1 - ramp.axis));
    if (span > 2 * kChordTolerance && !field_->hasStopped()) {
        const int samples =
            span <= ramp.boundedChord ? 1 : std::max(2, static_cast<int>(span / ramp.sampleSpacing));
        // The middle comes first, so that a bent curve is halved at once. Steps of the golden ratio spread
        // the others, and keep time with no ripple.
        for (int i = 0; i < samples; ++i) {
            const double place = 0.5 + i * std::numbers::phi;
            const auto onCurve =
                offChord(from + (place - std::floor(place)) * (to - from), ramp, levels_[arc.level]);
            if (!onCurve) continue;
            bendToCurve(from, *onCurve, ramp, arc);
            return bendToCurve(*onCurve, to, ramp, arc);
        }
    }
    arc.points.push_back(to);
}

bool CellArcs::connectChords(Cell& cell, double tolerance) {
    const std::size_t before = arcs_->size();
    const bool connected = forEachLevel(cell, [&](std::span<const Crossing> crossings) {
        return connectLevelByChords(cell.box, crossings, tolerance);
    });
    if (!connected) arcs_->resize(before);
    return connected;
}

bool CellArcs::connectLevelByChords(const Box& box, std::span<const Crossing> crossings, double tolerance) {
    const std::size_t count = crossings.size();
    if (count != 2 && count != 4) return false;
    const auto gap = [&](std::size_t i) { return length(crossings[i].at - crossings[(i + 1) % count].at); };
    // Four crossings are the two banks of a valley, which run the long way.
    const std::size_t first = count == 4 && gap(1) + gap(3) > gap(0) + gap(2) ? 1 : 0;
    for (std::size_t i = first; i < count; i += 2) {
        const Crossing& from = crossings[i];
        const Crossing& to = crossings[(i + 1) % count];
        // A curve that leaves by the side it came in through may reach any depth in between.
        if (std::floor(placeOnBorder(box, from.at)) == std::floor(placeOnBorder(box, to.at))) return false;
        if (!followsCurve(from, to, tolerance)) return false;
        arcs_->push_back({from.level, {from.at, to.at}});
    }
    return true;
}

bool CellArcs::followsCurve(const Crossing& from, const Crossing& to, double tolerance) {
    const auto isNear = [&](Point a, Point b) {
        return std::abs(a.x - b.x) + std::abs(a.y - b.y) <= tolerance / 4;
    };
    if (alongEdge_ && isNear(from.at, alongEdge_->first) && isNear(to.at, alongEdge_->second)) return true;
    const Point chord = to.at - from.at;
    const double chordLength = std::sqrt(chord.x * chord.x + chord.y * chord.y);
    if (chordLength <= tolerance) return true;
    const Point normal = (1 / chordLength) * Point{-chord.y, chord.x};
    const double level = levels_[from.level];
    bool alongEdge = true;
    // An S passes through the middle of its chord, so look on both sides of that.
    for (const double fraction : {0.3, 0.7}) {
        const auto across = [&](double offset) {
            return field_->value(from.at + fraction * chord + offset * normal);
        };
        const double left = across(-tolerance);
        const double right = across(tolerance);
        if (std::isnan(left) != std::isnan(right)) continue;
        if (std::isnan(left)) return false;
        alongEdge = false;
        if ((left > level) != (right > level)) continue;
        // Both banks of a very narrow valley fit between the two samples.
        const Sample turn =
            findExtreme(across, -tolerance, tolerance, left > level ? -1 : 1, level, kValleyResolution);
        if (!turn.defined() || (turn.value > level) == (left > level)) return false;
    }
    if (alongEdge) alongEdge_ = {from.at, to.at};
    return true;
}

void CellArcs::connectThroughMiddle(Cell& cell) {
    forEachLevel(cell, [&](std::span<const Crossing> found) {
        const std::vector<Crossing> crossings = withoutDoubledTouch(found);
        const int level = crossings.front().level;
        const std::size_t pairs = crossings.size() / 2;
        Point middle;
        for (const Crossing& crossing : crossings) middle = middle + crossing.at;
        middle = pairs == 0 ? centreOf(cell.box) : (1 / static_cast<double>(crossings.size())) * middle;
        // Opposite crossings belong together where curves cross.
        for (std::size_t i = 0; i < pairs; ++i) {
            arcs_->push_back({level, {crossings[i].at, middle, crossings[i + pairs].at}});
        }
        if (crossings.size() % 2 == 1) arcs_->push_back({level, {crossings.back().at, middle}});
        return true;
    });
}

}  // namespace kktlab
