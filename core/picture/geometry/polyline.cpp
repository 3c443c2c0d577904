#include "core/picture/geometry/polyline.h"

#include <algorithm>
#include <tuple>

namespace kktlab {
namespace {

double squaredDistanceToSegment(Point p, Point a, Point b) {
    const Point along = b - a;
    const Point offset = p - a;
    const double squaredLength = along.x * along.x + along.y * along.y;
    const double fraction = squaredLength > 0 ? (offset.x * along.x + offset.y * along.y) / squaredLength : 0;
    const Point gap = offset - std::clamp(fraction, 0.0, 1.0) * along;
    return gap.x * gap.x + gap.y * gap.y;
}

/// The points of `line` that Douglas and Peucker's method keeps, judged by their places in `measured`.
Polyline essentialPoints(const Polyline& line, const Polyline& measured, double tolerance) {
    // Longer stretches are halved first, or a zigzag would take quadratic time.
    constexpr std::size_t kLongestStretch = 4096;
    if (line.size() <= 2) return line;
    Polyline kept{line.front()};
    std::vector<std::size_t> ends{line.size() - 1};
    for (std::size_t first = 0; !ends.empty();) {
        const std::size_t last = ends.back();
        std::size_t split = last - first > kLongestStretch ? (first + last) / 2 : first;
        double farthest = tolerance * tolerance;
        for (std::size_t i = first + 1; i < last && last - first <= kLongestStretch; ++i) {
            const double distance = squaredDistanceToSegment(measured[i], measured[first], measured[last]);
            if (distance <= farthest) continue;
            farthest = std::isnan(distance) ? kInfinity : distance;
            split = i;
        }
        if (split != first) {
            ends.push_back(split);
        } else {
            kept.push_back(line[last]);
            first = last;
            ends.pop_back();
        }
    }
    return kept;
}

/// Moves the ends of a segment into `range` on one axis. False if the segment lies outside.
bool clipOnAxis(Point& a, Point& b, double Point::*along, double Point::*across, Range range) {
    if (std::max(a.*along, b.*along) < range.low || std::min(a.*along, b.*along) > range.high) return false;
    for (Point* end : {&a, &b}) {
        const double edge = std::clamp(end->*along, range.low, range.high);
        if (edge == end->*along) continue;
        // Measuring from the nearer end keeps the digits, and halves cannot overflow.
        const bool fromA = std::abs(a.*along - edge) < std::abs(b.*along - edge);
        const Point from = fromA ? a : b;
        const Point half = 0.5 * (fromA ? b : a) - 0.5 * from;
        end->*across = from.*across + (edge / 2 - from.*along / 2) / half.*along * 2 * half.*across;
        end->*along = edge;
    }
    return true;
}

/// End 2i is the front of piece i, and end 2i + 1 its back. Gives each the end that it meets, or itself.
std::vector<std::size_t> matchEnds(const std::vector<Polyline>& pieces) {
    std::vector<std::tuple<double, double, std::size_t>> ends;
    std::vector<std::size_t> partners(2 * pieces.size());
    for (std::size_t end = 0; end < partners.size(); ++end) {
        partners[end] = end;
        const Polyline& piece = pieces[end / 2];
        if (piece.empty()) continue;
        const Point p = end % 2 == 0 ? piece.front() : piece.back();
        if (isFinite(p)) ends.emplace_back(p.x, p.y, end);
    }
    std::ranges::sort(ends);
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
        const auto [x, y, end] = ends[i];
        const auto [nextX, nextY, next] = ends[i + 1];
        if (x == nextX && y == nextY && partners[end] == end) std::swap(partners[end], partners[next]);
    }
    return partners;
}

}  // namespace

double distanceToSegment(Point p, Point a, Point b) {
    return std::sqrt(squaredDistanceToSegment(p, a, b));
}

Polyline simplify(const Polyline& line, double tolerance) {
    return essentialPoints(line, line, tolerance);
}

Polyline simplify(const Polyline& line, const Viewport& view, double tolerancePixels) {
    Polyline pixels = line;
    for (Point& p : pixels) p = view.toPixels(p);
    return essentialPoints(line, pixels, tolerancePixels);
}

std::vector<Polyline> clip(const Polyline& line, const Viewport& view, double marginPixels) {
    const Point margin = marginPixels * Point{view.pixelWidth(), view.pixelHeight()};
    const Range x{view.x.low - margin.x, view.x.high + margin.x};
    const Range y{view.y.low - margin.y, view.y.high + margin.y};
    const auto isInside = [&](Point p) { return isFinite(p) && x.contains(p.x) && y.contains(p.y); };
    if (line.size() > 1 && std::ranges::all_of(line, isInside)) return std::vector(1, line);
    std::vector<Polyline> parts;
    bool continues = false;
    for (std::size_t i = 1; i < line.size(); ++i) {
        Point a = line[i - 1];
        Point b = line[i];
        const bool visible = isFinite(a) && isFinite(b) && clipOnAxis(a, b, &Point::x, &Point::y, x) &&
                             clipOnAxis(a, b, &Point::y, &Point::x, y);
        if (visible && !continues) parts.push_back({a});
        if (visible) parts.back().push_back(b);
        continues = visible && b == line[i];
    }
    // A closed line has no reason to break where it happens to begin.
    if (parts.size() > 1 && continues && line.front() == line.back()) {
        parts.back().insert(parts.back().end(), parts.front().begin() + 1, parts.front().end());
        parts.erase(parts.begin());
    }
    return parts;
}

std::vector<Polyline> join(const std::vector<Polyline>& pieces) {
    const std::vector<std::size_t> partners = matchEnds(pieces);
    std::vector<bool> used(pieces.size());
    std::vector<Polyline> chains;
    const auto follow = [&](std::size_t end) {
        if (used[end / 2] || pieces[end / 2].empty()) return;
        Polyline& chain = chains.emplace_back();
        for (; !used[end / 2]; end = partners[end ^ 1U]) {
            used[end / 2] = true;
            const Polyline& piece = pieces[end / 2];
            if (!chain.empty()) chain.pop_back();
            if (end % 2 == 0) {
                chain.insert(chain.end(), piece.begin(), piece.end());
            } else {
                chain.insert(chain.end(), piece.rbegin(), piece.rend());
            }
        }
    };
    // Open chains go first, from a loose end. What remains are loops.
    for (std::size_t end = 0; end < partners.size(); ++end) {
        if (partners[end] == end) follow(end);
    }
    for (std::size_t end = 0; end < partners.size(); end += 2) follow(end);
    return chains;
}

}  // namespace kktlab
