#include "ui/panels/iteration_table.h"

#include <QHelpEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

#include "ui/style/theme.h"
#include "ui/typeset/shaped_text.h"

namespace kktlab {
namespace {

constexpr int kRowHeight = 19;
constexpr int kHeaderHeight = 22;
constexpr int kCellPadding = 10;
constexpr double kCellSize = 12;

}  // namespace

IterationTable::IterationTable(Session& session, QWidget* parent)
    : QAbstractScrollArea(parent),
      session_(session),
      digitWidth_(QFontMetrics(wordsFont(kCellSize)).horizontalAdvance('0')) {
    setAccessibleName("Iterations");
    setFrameShape(NoFrame);
    setMinimumHeight(kHeaderHeight + 3 * kRowHeight);
    setFocusPolicy(Qt::NoFocus);
    viewport()->setMouseTracking(true);
    horizontalScrollBar()->setSingleStep(20);
    connect(&session_, &Session::studyChanged, this, &IterationTable::showStudy);
    connect(&session_, &Session::momentChanged, this, &IterationTable::showMoment);
}

int IterationTable::firstRow() const {
    return verticalScrollBar()->value();
}

int IterationTable::rowCount() const {
    return study_ ? static_cast<int>(study_->run.iterates.size()) : 0;
}

int IterationTable::rowsInView() const {
    return std::max(1, (viewport()->height() - kHeaderHeight) / kRowHeight);
}

/// Counting characters is far quicker than measuring them.
int IterationTable::widthFor(const QString& cell) const {
    return static_cast<int>(cell.size()) * digitWidth_ + kCellPadding;
}

/// The step's number stays in view while the other columns scroll.
int IterationTable::leftOf(std::size_t column) const {
    int left = column == 0 ? 0 : -horizontalScrollBar()->value();
    for (std::size_t i = 0; i < column; ++i) left += shown_[i].width;
    return left;
}

QRect IterationTable::rowArea(int row) const {
    return {0, kHeaderHeight + (row - firstRow()) * kRowHeight, leftOf(shown_.size()), kRowHeight};
}

std::optional<int> IterationTable::rowAt(QPointF position) const {
    const int place = static_cast<int>(std::floor((position.y() - kHeaderHeight) / kRowHeight));
    if (shown_.empty() || place < 0 || place >= std::ssize(shown_[0].cells)) return std::nullopt;
    return firstRow() + place;
}

void IterationTable::setShowsAll(bool all) {
    showsAll_ = all;
    measured_ = false;
    fillPage();
}

void IterationTable::showStudy() {
    study_ = session_.study();
    columns_ = tableColumns(study_->run, 5);
    widths_.resize(columns_.size());
    shown_.clear();
    measured_ = false;
}

void IterationTable::showMoment() {
    if (!study_ || !isVisible()) return;
    const auto row = static_cast<int>(study_->run.iterateAt(session_.playback().index()));
    if (row == current_ && !shown_.empty()) return;
    viewport()->update(rowArea(std::exchange(current_, row)));
    viewport()->update(rowArea(row));
    centreRow();
}

void IterationTable::centreRow() {
    following_ = true;
    verticalScrollBar()->setRange(0, std::max(0, rowCount() - rowsInView()));
    verticalScrollBar()->setPageStep(rowsInView());
    verticalScrollBar()->setValue(current_ - (rowsInView() - 1) / 2);
    following_ = false;
    fillPage();
}

void IterationTable::fillPage() {
    if (!study_ || following_) return;
    const auto cell = [&](const Column& column, int row) {
        return QString::fromStdString(column.cell(study_->run.iterates[row]));
    };
    const int room = width() - verticalScrollBar()->sizeHint().width();
    int used = 0;
    QString spoken;
    const std::vector<ShownColumn> before = std::exchange(shown_, {});
    for (std::size_t i = 0; i < columns_.size(); ++i) {
        // In bold, ‖ is one thick bar.
        ShownColumn column{QString::fromStdString(columns_[i].symbol).replace("‖", "||")};
        int wanted =
            widthFor(column.heading) + (static_cast<int>(column.heading.size()) / 8 + 1) * digitWidth_;
        for (int row = firstRow(); row < std::min(firstRow() + rowsInView(), rowCount()); ++row) {
            wanted = std::max(wanted, widthFor(column.cells.emplace_back(cell(columns_[i], row))));
            if (row == current_) spoken += column.heading + " " + column.cells.back() + "; ";
        }
        for (int part = 0; part <= 8 && !measured_; ++part)
            wanted = std::max(wanted, widthFor(cell(columns_[i], (rowCount() - 1) * part / 8)));
        if (wanted > widths_[i] || (!measured_ && wanted < widths_[i] - 3 * digitWidth_)) widths_[i] = wanted;
        if (!showsAll_ && used + widths_[i] > room && i > 1) break;
        used += column.width = widths_[i];
        shown_.push_back(std::move(column));
    }
    measured_ = true;
    setAccessibleDescription(spoken);
    if (shown_ != before) viewport()->update();
    horizontalScrollBar()->setPageStep(room);
    horizontalScrollBar()->setRange(0, std::max(0, used - room));
}

void IterationTable::paintEvent(QPaintEvent* event) {
    if (shown_.empty()) return;
    QPainter painter(viewport());
    const QFont plain = wordsFont(kCellSize);
    if (rowAt(rowArea(current_).center())) painter.fillRect(rowArea(current_), colorOf(Surface::Highlight));
    for (std::size_t i = 0; i < shown_.size(); ++i) {
        const auto write = [&, right = leftOf(i) + shown_[i].width - 5](
                               const QString& text, const QFont& font, int baseline, Ink ink) {
            if (baseline < event->rect().top() - 5 || baseline > event->rect().bottom() + kRowHeight) return;
            const auto shaped = ShapedText::of(text, font);
            const double left = std::round(right - shaped->width());
            // A number that is cut off would be another number.
            if (i == 0 || left >= shown_[0].width)
                shaped->paint(painter, {left, 1.0 * baseline}, colorOf(ink));
        };
        write(shown_[i].heading, wordsFont(kCellSize, true), 15, columns_[i].ink);
        for (int top = kHeaderHeight; const QString& cell : shown_[i].cells)
            write(cell, plain, std::exchange(top, top + kRowHeight) + 14, Hue::Text);
    }
}

void IterationTable::scrollContentsBy(int /*dx*/, int /*dy*/) {
    fillPage();
    viewport()->update();
}

bool IterationTable::viewportEvent(QEvent* event) {
    if (event->type() == QEvent::Leave) session_.highlight().set({});
    const auto* help = event->type() == QEvent::ToolTip ? dynamic_cast<QHelpEvent*>(event) : nullptr;
    for (std::size_t i = 0; help != nullptr && help->y() < kHeaderHeight && i < shown_.size(); ++i) {
        if (help->x() >= leftOf(i) + shown_[i].width) continue;
        QToolTip::showText(help->globalPos(), QString::fromStdString(columns_[i].meaning), this);
        return true;
    }
    return QAbstractScrollArea::viewportEvent(event);
}

void IterationTable::mouseMoveEvent(QMouseEvent* event) {
    session_.highlight().set({.iterate = rowAt(event->position())});
}

void IterationTable::mousePressEvent(QMouseEvent* event) {
    if (const auto row = rowAt(event->position())) session_.playback().seek(study_->run.eventAt(*row));
}

}  // namespace kktlab
