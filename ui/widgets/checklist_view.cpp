#include "ui/widgets/checklist_view.h"

#include <QPainter>

namespace kktlab {
namespace {

constexpr int kCheckHeight = 20;
constexpr double kCheckSize = 12.5;

std::vector<RichText> linesOf(const RichText& text) {
    std::vector<RichText> lines(1);
    for (TextSpan span : text.spans) {
        if (span.text.starts_with('\n')) {
            lines.emplace_back();
            span.text.erase(0, 1);
        }
        lines.back().spans.push_back(std::move(span));
    }
    return lines;
}

}  // namespace

void ChecklistView::setChecks(const std::vector<Check>& checks) {
    QString plain;
    for (const Check& check : checks)
        plain += QString::fromStdString(markOf(check.mark).text + " " + check.name + ": " +
                                        check.finding.plain() + "\n");
    if (std::exchange(plain_, plain) == plain) return;
    rows_.clear();
    for (const Check& check : checks) {
        TypesetBox name = typeset(RichText{} << markOf(check.mark), kCheckSize);
        name.place(typeset(RichText{} << check.name, kCheckSize), {16, 0});
        for (const RichText& line : linesOf(check.finding))
            rows_.push_back({std::exchange(name, {}), typeset(line, kCheckSize)});
    }
    setAccessibleDescription(plain_);
    setFixedHeight(kCheckHeight * static_cast<int>(rows_.size()));
    update();
}

void ChecklistView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    for (const Row& row : rows_) {
        const double scale = std::min(1.0, width() / (row.name.width() + row.finding.width() + 14));
        painter.save();
        painter.scale(scale, scale);
        row.name.paint(painter, {3, 14.5 / scale});
        row.finding.paint(painter, {width() / scale - 3 - row.finding.width(), 14.5 / scale});
        painter.restore();
        painter.translate(0, kCheckHeight);
    }
}

}  // namespace kktlab
