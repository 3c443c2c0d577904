#include "ui/panels/iteration_table.h"

#include <QHeaderView>
#include <QPaintEvent>
#include <QPainter>
#include <QScrollBar>

#include "ui/style/theme.h"
#include "ui/typeset/typeset_box.h"

namespace kktlab {

namespace {

constexpr int kRowHeight = 19;
constexpr int kHeaderHeight = 22;
constexpr int kCellPadding = 10;

}  // namespace

void IterationModel::setStudy(std::shared_ptr<const Study> study) {
    std::vector<Column> columns = tableColumns(study->run, 5);
    const int before = rowCount({});
    const auto after = static_cast<int>(study->run.iterates.size());
    // A reset would rebuild the header on every move of a slider.
    const bool resets =
        !study_ || !std::ranges::equal(columns, columns_, {}, &Column::symbol, &Column::symbol);
    if (resets) beginResetModel();
    if (!resets && after > before) beginInsertRows({}, before, after - 1);
    if (!resets && after < before) beginRemoveRows({}, after, before - 1);
    study_ = std::move(study);
    columns_ = std::move(columns);
    cells_.clear();
    if (resets) return endResetModel();
    if (after > before) endInsertRows();
    if (after < before) endRemoveRows();
    emit dataChanged(index(0, 0), index(after - 1, columnCount({}) - 1));
}

int IterationModel::rowCount(const QModelIndex& parent) const {
    return study_ && !parent.isValid() ? static_cast<int>(study_->run.iterates.size()) : 0;
}

int IterationModel::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(columns_.size());
}

QVariant IterationModel::data(const QModelIndex& index, int role) const {
    if (!index.isValid()) return {};
    if (role == Qt::TextAlignmentRole) return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    if (role != Qt::DisplayRole) return {};
    return cell(index.row(), index.column());
}

QString IterationModel::cell(int row, int column) const {
    if (cells_.size() > 4000) cells_.clear();
    QString& text = cells_[{row, column}];
    if (text.isNull()) text = QString::fromStdString(columns_[column].cell(study_->run.iterates[row]));
    return text;
}

QVariant IterationModel::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation != Qt::Horizontal || section < 0 || section >= std::ssize(columns_)) return {};
    const Column& column = columns_[section];
    switch (role) {
    case Qt::DisplayRole:
        return QString::fromStdString(column.symbol).replace("‖", "||");  // In bold, ‖ is one thick bar.
    case Qt::ToolTipRole: return QString::fromStdString(column.meaning);
    case Qt::ForegroundRole: return colorOf(column.ink);
    case Qt::TextAlignmentRole: return static_cast<int>(Qt::AlignRight | Qt::AlignVCenter);
    default: return {};
    }
}

IterationTable::IterationTable(Session& session, QWidget* parent) : QTableView(parent), session_(session) {
    setAccessibleName("Iterations");
    setModel(&model_);
    setFont(wordsFont(12));
    setFrameShape(NoFrame);
    setShowGrid(false);
    setWordWrap(false);
    setMouseTracking(true);
    setMinimumHeight(kHeaderHeight + 3 * kRowHeight);
    setFocusPolicy(Qt::NoFocus);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setAutoScroll(false);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(kRowHeight);
    verticalHeader()->setDefaultSectionSize(kRowHeight);
    horizontalHeader()->setMinimumSectionSize(20);
    horizontalHeader()->setSectionsClickable(false);
    horizontalHeader()->setFixedHeight(kHeaderHeight);
    // With the table's selection it would be repainted at every step.
    horizontalHeader()->setSelectionModel(new QItemSelectionModel(&model_, this));
    connect(&session_, &Session::studyChanged, this, &IterationTable::showStudy);
    // After the other panels, since scrolling may wait until the screen has taken the last frame.
    connect(&session_, &Session::momentChanged, this, &IterationTable::showMoment, Qt::QueuedConnection);
    connect(this, &QTableView::clicked, this, [this](const QModelIndex& cell) {
        session_.playback().seek(session_.study()->run.eventAt(cell.row()));
    });
    connect(this, &QTableView::entered, this,
            [this](const QModelIndex& cell) { session_.highlight().set({.iterate = cell.row()}); });
}

void IterationTable::showStudy() {
    model_.setStudy(session_.study());
    const int rows = model_.rowCount({});
    widths_.resize(model_.columnCount({}));
    const int digit = fontMetrics().horizontalAdvance('0');
    for (int column = 0; column < model_.columnCount({}); ++column) {
        // Counting characters in a sample is far quicker than measuring every cell.
        qsizetype longest =
            model_.headerData(column, Qt::Horizontal, Qt::DisplayRole).toString().size() * 9 / 8 + 1;
        for (int i = 0; i <= 8; ++i)
            longest = std::max(longest, model_.cell((rows - 1) * i / 8, column).size());
        const int wanted = static_cast<int>(longest) * digit + kCellPadding;
        if (wanted > widths_[column] || wanted < widths_[column] - 3 * digit) widths_[column] = wanted;
    }
    fitColumns();
}

void IterationTable::widenForRowsInView() {
    const int digit = fontMetrics().horizontalAdvance('0');
    const int first = std::max(rowAt(0), 0);
    const int end = std::min(first + viewport()->height() / kRowHeight + 2, model_.rowCount({}));
    const std::vector<int> before = widths_;
    for (int column = 0; column < std::min<qsizetype>(std::ssize(widths_), model_.columnCount({}));
         ++column) {
        for (int row = first; row < end && !isColumnHidden(column); ++row) {
            const auto length = static_cast<int>(model_.cell(row, column).size());
            widths_[column] = std::max(widths_[column], length * digit + kCellPadding);
        }
    }
    if (widths_ != before) fitColumns();
}

void IterationTable::fitColumns() {
    const int room = width() - 2 * frameWidth() - verticalScrollBar()->sizeHint().width();
    int used = 0;
    for (int column = 0; column < std::ssize(widths_); ++column) {
        used += widths_[column];
        setColumnHidden(column, !showsAll_ && used > room && column > 1);
        if (!isColumnHidden(column)) setColumnWidth(column, widths_[column]);
    }
}

void IterationTable::setShowsAll(bool all) {
    showsAll_ = all;
    fitColumns();
}

void IterationTable::showMoment() {
    if (!session_.study() || model_.rowCount({}) == 0 || !isVisible()) return;
    const int row = static_cast<int>(session_.study()->run.iterateAt(session_.playback().index()));
    executeDelayedItemsLayout();
    verticalScrollBar()->setValue(row - (viewport()->height() - kRowHeight) / (2 * kRowHeight));
    if (row != currentIndex().row()) selectRow(row);
    widenForRowsInView();
}

/// The style would take several times as long over each cell.
void IterationTable::paintEvent(QPaintEvent* event) {
    QPainter painter(viewport());
    const QFont font = wordsFont(12);
    for (int row = rowAt(event->rect().top()); row >= 0 && row < model_.rowCount({}); ++row) {
        const int top = rowViewportPosition(row);
        if (top > event->rect().bottom()) break;
        if (!event->region().intersects(QRect(0, top, viewport()->width(), kRowHeight))) continue;
        if (row == currentIndex().row())
            painter.fillRect(0, top, horizontalHeader()->length(), kRowHeight, colorOf(Surface::Highlight));
        for (int column = 0; column < model_.columnCount({}); ++column) {
            const int left = columnViewportPosition(column);
            if (isColumnHidden(column) || left > viewport()->width() || left + columnWidth(column) < 0)
                continue;
            const TypesetBox number(model_.cell(row, column), font, colorOf(Hue::Text));
            number.paint(painter, {std::round(left + columnWidth(column) - 5 - number.width()), top + 14.0});
        }
    }
}

/// Qt ends the last page at the bottom, which would cut its first row in half.
void IterationTable::alignRows() {
    const int before = verticalHeader()->offset();
    verticalHeader()->setOffsetToSectionPosition(verticalScrollBar()->value());
    if (verticalHeader()->offset() != before) viewport()->update();
}

void IterationTable::scrollContentsBy(int dx, int dy) {
    QTableView::scrollContentsBy(dx, dy);
    alignRows();
}

void IterationTable::updateGeometries() {
    QTableView::updateGeometries();
    alignRows();
}

void IterationTable::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    fitColumns();
    showMoment();
}

void IterationTable::leaveEvent(QEvent* /*event*/) {
    session_.highlight().set({});
}

}  // namespace kktlab
