#include "ui/plot/sheet.h"

#include "ui/plot/figure_painter.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

QRectF remarkArea(const TypesetBox& box, std::size_t line) {
    return {8, 8 + 28 * static_cast<double>(line), box.width() + 16, 24};
}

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

void Sheet::addDifference(const Sheet& other, Damage& damage) const {
    if (view != other.view) return damage.addEverything();
    for (const auto* boxes : {&remarks, &other.remarks}) {
        for (std::size_t i = 0; i < boxes->size() && remarks != other.remarks; ++i)
            damage.add(remarkArea((*boxes)[i], i));
    }
    damage.compare(other.figure, figure);
    damage.compare(other.labels, labels);
}

}  // namespace kktlab
