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

void sortByLevel(std::vector<Crossing>& crossings) {
    std::ranges::sort(crossings, [](const Crossing& a, const Crossing& b) {
        return a.level != b.level ? a.level < b.level : a.order < b.order;
    });
}

/// Calls visit(crossings) for each level, with its crossings in order round the border, until one fails.
template <class Visit>
bool forEachLevel(Cell& cell, Visit visit) {
    for (Crossing& crossing : cell.crossings) crossing.order = placeOnBorder(cell.box, crossing.at);
    sortByLevel(cell.crossings);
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
    for (Crossing& crossing : crossings) crossing.order = coordinate(crossing.at, base);
    sortByLevel(crossings);
    for (std::size_t i = 0; i < crossings.size(); i += 2) {
        if (i + 1 == crossings.size() || crossings[i].level != crossings[i + 1].level) return false;
    }
    for (std::size_t i = 0; i < crossings.size(); i += 2) {
        LevelArc& arc = arcs_->emplace_back();
        arc.level = crossings[i].level;
        arc.points.reserve(12);
        arc.points.push_back(crossings[i].at);
        bendToCurve(crossings[i].at, crossings[i + 1].at, ramp, arc);
    }
    return true;
}

/// How far along the ramp the curve is from `p`. Within the tolerance that is an estimate.
std::optional<double> CellArcs::offsetToCurve(Point p, const Ramp& ramp, double level) {
    const FieldLine line{field_, ramp.axis, coordinate(p, 1 - ramp.axis)};
    const double place = coordinate(p, ramp.axis);
    const auto inCell = [&](double along) { return std::clamp(along, ramp.extent.low, ramp.extent.high); };
    const Quartet places = (place + kChordTolerance * Quartet(-4, -1, 1, 4)).unaryExpr(inCell);
    const Quartet values = line(places);
    const auto passes = [&](Sample from, Sample to) { return (from.value > level) != (to.value > level); };
    const auto known = [&](Eigen::Index i) { return Sample{places[i], values[i]}; };
    const auto secantOf = [&](Sample a, Sample b) {
        return (level - b.value) / (b.value - a.value) * (b.at - a.at);
    };
    const bool rises = ramp.slope.low > 0;
    const Eigen::Index before = rises ? (values <= level).count() : (values > level).count();
    if (before % 4 != 0) {
        // Rounding may have put the values out of order.
        if (!passes(known(before - 1), known(before))) return std::nullopt;
        return solveBetween(line, known(before - 1), known(before), level, 1.01 * kChordTolerance) - place;
    }
    const Sample close = known(before == 0 ? 0 : 3);
    const double secant = secantOf(known(before == 0 ? 3 : 0), close);
    const double farthest = (level - close.value) / (rises ? ramp.slope.low : ramp.slope.high);
    const auto at = [&](double offset) { return line.sample(inCell(close.at + offset)); };
    // A little beyond the secant's root is nearly always a tight bracket.
    Sample far = at(secant / farthest > 0 && secant / farthest < 1 ? 1.05 * secant : 1.01 * farthest);
    if (!passes(close, far)) far = at(1.01 * farthest);
    if (!passes(close, far)) return std::nullopt;
    return solveBetween(line, close, far, level, kChordTolerance / 4) - place;
}

/// Whether the curve passes within the tolerance of both points.
bool CellArcs::passesNear(Point a, Point b, const Ramp& ramp, double level) {
    const double first = coordinate(a, ramp.axis);
    const double second = coordinate(b, ramp.axis);
    const Quartet along = (Quartet(first, second, first, second) + kChordTolerance * Quartet(-1, -1, 1, 1))
                              .max(ramp.extent.low)
                              .min(ramp.extent.high);
    const Quartet values = ramp.axis == 0 ? field_->values(along, {a.y, b.y, a.y, b.y})
                                          : field_->values({a.x, b.x, a.x, b.x}, along);
    return (values[0] > level) != (values[2] > level) && (values[1] > level) != (values[3] > level);
}

void CellArcs::bendToCurve(Point from, Point to, const Ramp& ramp, LevelArc& arc) {
    const double span = std::abs(coordinate(to - from, 1 - ramp.axis));
    if (span > 2 * kChordTolerance && !field_->hasStopped()) {
        const int samples =
            span <= ramp.boundedChord ? 1 : std::max(2, static_cast<int>(span / ramp.sampleSpacing));
        // The middle comes first, so that a bent curve is cut at once. Steps of the golden ratio spread
        // the others, and keep time with no ripple.
        const auto sample = [&](int i) {
            const double place = 0.5 + i * std::numbers::phi;
            return from + (place - static_cast<int>(place)) * (to - from);
        };
        for (int i = 0; i < samples; ++i) {
            const Point onChord = sample(i);
            if (i % 2 == 0 && passesNear(onChord, sample(i + 1), ramp, levels_[arc.level])) {
                ++i;
                continue;
            }
            const double bend = offsetToCurve(onChord, ramp, levels_[arc.level]).value_or(0);
            if (!(std::abs(bend) > kChordTolerance)) continue;
            if (i == 0 && followParabola(from, to, bend, ramp, arc)) return;
            const Point onCurve = onChord + pointOn(ramp.axis, bend, 0);
            bendToCurve(from, onCurve, ramp, arc);
            return bendToCurve(onCurve, to, ramp, arc);
        }
    }
    arc.points.push_back(to);
}

/// A smooth arc is nearly a parabola, which tells how many chords it takes and where they will end.
bool CellArcs::followParabola(Point from, Point to, double bend, const Ramp& ramp, LevelArc& arc) {
    constexpr double kAim = 0.9 * kChordTolerance;
    const double span = std::abs(coordinate(to - from, 1 - ramp.axis));
    const auto chords = static_cast<int>(std::min(std::ceil(std::sqrt(std::abs(bend) / kAim)), span));
    if (chords <= 2) return false;
    // What the parabola misses changes slowly, too.
    double miss = 0;
    double drift = 0;
    for (int i = 1; i < chords; ++i) {
        const double share = 1.0 * i / chords;
        miss += drift;
        const Point guess =
            from + share * (to - from) + pointOn(ramp.axis, 4 * share * (1 - share) * bend + miss, 0);
        const std::optional<double> offset = offsetToCurve(guess, ramp, levels_[arc.level]);
        if (!offset && i == 1) return false;
        if (!offset) continue;
        miss += *offset;
        drift += *offset;
        bendToCurve(arc.points.back(), guess + pointOn(ramp.axis, *offset, 0), ramp, arc);
    }
    bendToCurve(arc.points.back(), to, ramp, arc);
    return true;
}

bool CellArcs::connectChords(Cell& cell, double tolerance) {
    const std::size_t before = arcs_->size();
    const bool connected = forEachLevel(cell, [&](std::span<const Crossing> crossings) {
        return connectLevelByChords(crossings, tolerance);
    });
    if (!connected) arcs_->resize(before);
    return connected;
}

bool CellArcs::connectLevelByChords(std::span<const Crossing> crossings, double tolerance) {
    const std::size_t count = crossings.size();
    if (count != 2 && count != 4) return false;
    const auto gap = [&](std::size_t i) { return length(crossings[i].at - crossings[(i + 1) % count].at); };
    // Four crossings are the two banks of a valley, which run the long way.
    const std::size_t first = count == 4 && gap(1) + gap(3) > gap(0) + gap(2) ? 1 : 0;
    for (std::size_t i = first; i < count; i += 2) {
        const Crossing& from = crossings[i];
        const Crossing& to = crossings[(i + 1) % count];
        // A curve that leaves by the side it came in through may reach any depth in between.
        if (static_cast<int>(from.order) == static_cast<int>(to.order)) return false;
        const Chord chord = judgeChord(from, to, tolerance);
        if (chord == Chord::Astray) return false;
        if (chord == Chord::OnCurve || keepsEdge_) arcs_->push_back({from.level, {from.at, to.at}});
    }
    return true;
}

CellArcs::Chord CellArcs::judgeChord(const Crossing& from, const Crossing& to, double tolerance) {
    const auto isNear = [&](Point a, Point b) {
        return std::abs(a.x - b.x) + std::abs(a.y - b.y) <= tolerance / 4;
    };
    if (alongEdge_ && isNear(from.at, alongEdge_->first) && isNear(to.at, alongEdge_->second))
        return Chord::AlongEdge;
    const Point chord = to.at - from.at;
    const double chordLength = std::sqrt(chord.x * chord.x + chord.y * chord.y);
    if (chordLength <= tolerance) return Chord::OnCurve;
    const Point normal = (1 / chordLength) * Point{-chord.y, chord.x};
    const double level = levels_[from.level];
    bool alongEdge = true;
    // An S passes through the middle of its chord, so look on both sides of that.
    const Quartet fractions(0.3, 0.7, 0.3, 0.7);
    const Quartet offsets = tolerance * Quartet(-1, -1, 1, 1);
    const Quartet values = field_->values(from.at.x + fractions * chord.x + offsets * normal.x,
                                          from.at.y + fractions * chord.y + offsets * normal.y);
    for (const int i : {0, 1}) {
        const auto across = [&](double offset) {
            return field_->value(from.at + fractions[i] * chord + offset * normal);
        };
        const double left = values[i];
        const double right = values[i + 2];
        if (std::isnan(left) != std::isnan(right)) continue;
        if (std::isnan(left)) return Chord::Astray;
        alongEdge = false;
        if ((left > level) != (right > level)) continue;
        // Both banks of a very narrow valley fit between the two samples. Then the lower one slopes inward.
        const double toLevel = left > level ? -1 : 1;
        const int lower = toLevel * left > toLevel * right ? i : i + 2;
        if (toLevel * across(0.999 * offsets[lower]) < toLevel * values[lower]) return Chord::Astray;
        const Sample turn = findExtreme(across, -tolerance, tolerance, toLevel, level, kValleyResolution);
        if (!turn.defined() || (turn.value > level) == (left > level)) return Chord::Astray;
    }
    if (alongEdge) alongEdge_ = {from.at, to.at};
    return alongEdge ? Chord::AlongEdge : Chord::OnCurve;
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
