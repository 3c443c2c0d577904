#include "ui/plot/damage.h"

#include <algorithm>

namespace kktlab {
namespace {

// In pixels.
constexpr int kStrip = 96;
constexpr double kFarOutside = 2e4;

/// A break in a line is the same as another, though it is not a number.
bool samePoint(Point a, Point b) {
    return a == b || (!isFinite(a) && !isFinite(b));
}

bool looksTheSame(const Stroke& a, const Stroke& b) {
    return a.pen == b.pen && std::ranges::equal(a.points, b.points, samePoint);
}

bool looksTheSame(const PlacedLabel& a, const PlacedLabel& b) {
    return a.centre == b.centre && a.degrees == b.degrees && a.size == b.size && a.text.spans == b.text.spans;
}

template <class Part>
bool looksTheSame(const Part& a, const Part& b) {
    return a == b;
}

bool shadesAlikeOutside(const ProblemPlot& a, const ProblemPlot& b) {
    const auto sameRank = [](float one, float other) {
        return one == other || (std::isnan(one) && std::isnan(other));
    };
    if (a.endsAtRegion() || b.endsAtRegion()) return a.endsAtRegion() == b.endsAtRegion();
    return a.domain.values == b.domain.values && a.contourMap.columns == b.contourMap.columns &&
           std::ranges::equal(a.contourMap.shade, b.contourMap.shade, sameRank);
}

}  // namespace

Damage::Damage(const Viewport& view)
    : view_(view), whole_(0, 0, view.width + 1, view.height + 1), strips_(view.height / kStrip + 1) {}

void Damage::add(const QRectF& area) {
    if (area.width() * area.height() > largest_.width() * largest_.height()) largest_ = area;
    // Antialiasing and outlines reach a little farther.
    const QRect box = area.toAlignedRect().adjusted(-2, -2, 2, 2) & whole_;
    for (int strip = box.top() / kStrip; !box.isEmpty() && strip <= box.bottom() / kStrip; ++strip)
        strips_[strip] |= box & QRect(0, strip * kStrip, whole_.width(), kStrip);
}

void Damage::addEverything() {
    add(QRectF(whole_));
}

/// Parts are matched in order, since a part that changes places in the stack may look different.
template <class Part>
void Damage::compareParts(const std::vector<Part>& before, const std::vector<Part>& after) {
    if (largest_ == whole_) return;
    constexpr std::ptrdiff_t kFarthestMatch = 64;
    auto next = after.begin();
    for (const Part& part : before) {
        const auto end = next + std::min(kFarthestMatch, after.end() - next);
        const auto match =
            std::find_if(next, end, [&](const Part& other) { return looksTheSame(part, other); });
        if (match == end) {
            add(part);
            continue;
        }
        for (; next != match; ++next) add(*next);
        ++next;
    }
    for (; next != after.end(); ++next) add(*next);
}

void Damage::compare(const Figure& before, const Figure& after) {
    compareParts(before.patches, after.patches);
    compareParts(before.strokes, after.strokes);
    compareParts(before.arrows, after.arrows);
    compareParts(before.markers, after.markers);
}

void Damage::compare(const ProblemPlot& before, const ProblemPlot& after) {
    if (before.view != view_ || after.view != view_ || !shadesAlikeOutside(before, after))
        return addEverything();
    for (const auto& [x, y] : {before.feasible->reach, after.feasible->reach}) {
        if (!x.empty()) add(QRectF(x.low, y.low, x.size(), y.size()));
    }
    compare(before.figure, after.figure);
}

void Damage::compare(const std::vector<PlacedLabel>& before, const std::vector<PlacedLabel>& after) {
    compareParts(before, after);
}

QRegion Damage::region() const {
    QRegion all;
    for (const QRect& box : strips_) all += box;
    return all;
}

void Damage::add(const Patch& patch) {
    QPolygonF outline;
    for (const Point p : patch.outline) {
        if (isFinite(p)) outline << inPixels(p);
    }
    add(outline.boundingRect());
}

void Damage::add(const Stroke& stroke) {
    for (std::size_t i = 1; i < stroke.points.size(); ++i)
        addLine(stroke.points[i - 1], stroke.points[i], stroke.pen.width);
}

void Damage::add(const Arrow& arrow) {
    addLine(arrow.from, arrow.to, 3 + 1.5 * arrow.pen.width);
}

void Damage::add(const Marker& marker) {
    addLine(marker.at, marker.at, 1.5 * marker.radius);
}

void Damage::add(const PlacedLabel& label) {
    add(label.bounds());
}

void Damage::addLine(Point from, Point to, double margin) {
    if (!isFinite(from) || !isFinite(to)) return;
    const QLineF line(inPixels(from), inPixels(to));
    const auto around = [&](QPointF a, QPointF b) {
        return QRectF(a, b).normalized().adjusted(-margin, -margin, margin, margin);
    };
    const QRectF box = around(line.p1(), line.p2());
    if (largest_.contains(box)) return;
    // An end that was brought in from far away leaves only the box to go by.
    if (std::max({-box.left(), -box.top(), box.right(), box.bottom()}) >= kFarOutside) return add(box);
    const int pieces = 1 + static_cast<int>(4 * std::abs(line.dy()) / kStrip);
    for (int i = 0; i < pieces; ++i)
        add(around(line.pointAt(1.0 * i / pieces), line.pointAt((i + 1.0) / pieces)));
}

QPointF Damage::inPixels(Point p) const {
    const Point pixels = view_.toPixels(p);
    return {std::clamp(pixels.x, -kFarOutside, kFarOutside), std::clamp(pixels.y, -kFarOutside, kFarOutside)};
}

}  // namespace kktlab
