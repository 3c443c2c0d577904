#include "ui/plot/sheet.h"

#include <algorithm>

#include "ui/plot/figure_painter.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

QRectF remarkArea(const TypesetBox& box, std::size_t line) {
    return {8, 8 + 28 * static_cast<double>(line), box.width() + 16, 24};
}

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

/// What the parts that are not in both of two sheets cover: one box in each strip of the view.
class Damage {
public:
    explicit Damage(const Viewport& view) : view_(view), strips_(view.height / kStrip + 1) {}

    /// Parts are matched in order, since a part that changes places in the stack may look different.
    template <class Part>
    void compare(const std::vector<Part>& before, const std::vector<Part>& after) {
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

    void add(const QRectF& area) {
        // Antialiasing and outlines reach a little farther.
        const QRect box =
            area.toAlignedRect().adjusted(-2, -2, 2, 2) & QRect(0, 0, view_.width + 1, view_.height + 1);
        for (int strip = box.top() / kStrip; !box.isEmpty() && strip <= box.bottom() / kStrip; ++strip)
            strips_[strip] |= box & QRect(0, strip * kStrip, view_.width + 1, kStrip);
    }

    QRegion region() const {
        QRegion all;
        for (const QRect& box : strips_) all += box;
        return all;
    }

private:
    // In pixels.
    static constexpr int kStrip = 96;
    static constexpr double kFar = 2e4;

    void add(const Patch& patch) {
        QPolygonF outline;
        for (const Point p : patch.outline) {
            if (isFinite(p)) outline << inPixels(p);
        }
        add(outline.boundingRect());
    }

    void add(const Stroke& stroke) {
        for (std::size_t i = 1; i < stroke.points.size(); ++i)
            add(stroke.points[i - 1], stroke.points[i], stroke.pen.width);
    }

    void add(const Arrow& arrow) { add(arrow.from, arrow.to, 3 + 1.5 * arrow.pen.width); }
    void add(const Marker& marker) { add(marker.at, marker.at, 1.5 * marker.radius); }
    void add(const PlacedLabel& label) { add(label.bounds()); }

    void add(Point from, Point to, double margin) {
        if (!isFinite(from) || !isFinite(to)) return;
        const QLineF line(inPixels(from), inPixels(to));
        // An end that was brought in from far away leaves only the box to go by.
        const bool isTrue = std::max({std::abs(line.x1()), std::abs(line.y1()), std::abs(line.x2()),
                                      std::abs(line.y2())}) < kFar;
        const int pieces = isTrue ? 1 + static_cast<int>(4 * std::abs(line.dy()) / kStrip) : 1;
        for (int i = 0; i < pieces; ++i)
            add(QRectF(line.pointAt(1.0 * i / pieces), line.pointAt((i + 1.0) / pieces))
                    .normalized()
                    .adjusted(-margin, -margin, margin, margin));
    }

    QPointF inPixels(Point p) const {
        const Point pixels = view_.toPixels(p);
        return {std::clamp(pixels.x, -kFar, kFar), std::clamp(pixels.y, -kFar, kFar)};
    }

    const Viewport& view_;
    std::vector<QRect> strips_;
};

}  // namespace

void blockKey(LabelSpace& space, const RichText& key) {
    if (!key.spans.empty()) space.block(remarkArea(typeset(key, 14), 0));
}

Sheet::Sheet(Figure drawn, const RichText& key, const std::vector<std::string>& notes, LabelSpace& space)
    : view(space.view()), figure(std::move(drawn)) {
    if (!key.spans.empty()) remarks.push_back(typeset(key, 14));
    for (const std::string& note : notes) remarks.push_back(typeset(RichText{} << note, 13));
    for (std::size_t i = 0; i < remarks.size(); ++i) space.block(remarkArea(remarks[i], i));
    space.cover(figure);
    for (const Label& label : figure.labels) {
        if (auto placed = space.place(label)) labels.push_back(std::move(*placed));
    }
}

void Sheet::paintWords(QPainter& painter) const {
    painter.setRenderHint(QPainter::Antialiasing);
    const QRectF reach = reachOf(painter);
    for (std::size_t i = 0; i < remarks.size(); ++i) {
        const TypesetBox& box = remarks[i];
        const QRectF area = remarkArea(box, i);
        if (!reach.intersects(area.adjusted(-2, -2, 2, 2))) continue;
        painter.setPen(colorOf(Surface::Border));
        painter.setBrush(colorOf(Surface::Paper));
        painter.drawRoundedRect(area, 5, 5);
        box.paint(painter, area.topLeft() + QPointF(8, 16.5));
    }
    for (const PlacedLabel& label : labels) {
        if (reach.intersects(label.bounds())) paintLabel(painter, label);
    }
}

QRegion Sheet::differenceFrom(const Sheet& other) const {
    if (view != other.view || remarks != other.remarks) return {0, 0, view.width + 1, view.height + 1};
    Damage damage(view);
    damage.compare(other.figure.patches, figure.patches);
    damage.compare(other.figure.strokes, figure.strokes);
    damage.compare(other.figure.arrows, figure.arrows);
    damage.compare(other.figure.markers, figure.markers);
    damage.compare(other.labels, labels);
    return damage.region();
}

}  // namespace kktlab
