#include "ui/plot/sheet.h"

#include <algorithm>
#include <span>

#include "ui/plot/figure_painter.h"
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

/// The box round the parts that are not in both of two sheets.
class Damage {
public:
    explicit Damage(const Viewport& view) : view_(view) {}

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

    QRect box() const { return box_.toAlignedRect(); }

private:
    void add(const Patch& patch) { add(patch.outline, 0); }
    void add(const Stroke& stroke) { add(stroke.points, stroke.pen.width); }
    void add(const Arrow& arrow) { add(std::array{arrow.from, arrow.to}, 3 + 1.5 * arrow.pen.width); }
    void add(const Marker& marker) { add(std::array{marker.at}, 1.5 * marker.radius); }
    void add(const PlacedLabel& label) { box_ |= label.bounds(); }

    void add(std::span<const Point> points, double margin) {
        Range across;
        Range down;
        for (const Point p : points) {
            if (!isFinite(p)) continue;
            const Point pixels = view_.toPixels(p);
            across.include(std::clamp(pixels.x, -1e3, view_.width + 1e3));
            down.include(std::clamp(pixels.y, -1e3, view_.height + 1e3));
        }
        if (across.empty()) return;
        // Antialiasing and outlines reach a little farther.
        const QPointF reach(margin + 2, margin + 2);
        box_ |= QRectF(QPointF(across.low, down.low) - reach, QPointF(across.high, down.high) + reach) &
                QRectF(0, 0, view_.width + 1, view_.height + 1);
    }

    const Viewport& view_;
    QRectF box_;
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
    for (std::size_t i = 0; i < remarks.size(); ++i) {
        const TypesetBox& box = remarks[i];
        const QRectF area = remarkArea(box, i);
        painter.setPen(colorOf(Surface::Border));
        painter.setBrush(colorOf(Surface::Paper));
        painter.drawRoundedRect(area, 5, 5);
        box.paint(painter, area.topLeft() + QPointF(8, 16.5));
    }
    for (const PlacedLabel& label : labels) paintLabel(painter, label);
}

QRect Sheet::differenceFrom(const Sheet& other) const {
    if (view != other.view || remarks != other.remarks) return {0, 0, view.width + 1, view.height + 1};
    Damage damage(view);
    damage.compare(other.figure.patches, figure.patches);
    damage.compare(other.figure.strokes, figure.strokes);
    damage.compare(other.figure.arrows, figure.arrows);
    damage.compare(other.figure.markers, figure.markers);
    damage.compare(other.labels, labels);
    return damage.box();
}

}  // namespace kktlab
