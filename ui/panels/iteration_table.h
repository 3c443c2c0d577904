#pragma once

#include <QTableView>

#include "core/words/narration/table.h"
#include "ui/jobs/session.h"

namespace kktlab {

/// A row for each recorded iterate. Cells are formatted when they are asked for.
class IterationModel : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    void setStudy(std::shared_ptr<const Study> study);

    int rowCount(const QModelIndex& parent) const override;
    int columnCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QString cell(int row, int column) const;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    std::shared_ptr<const Study> study_;
    std::vector<Column> columns_;
    mutable QHash<std::pair<int, int>, QString> cells_;
};

class IterationTable : public QTableView {
    Q_OBJECT

public:
    explicit IterationTable(Session& session, QWidget* parent = nullptr);

    /// Otherwise the last columns are left out where they would be cut off.
    void setShowsAll(bool all);
    QSize sizeHint() const override { return {240, 96}; }

protected:
    void leaveEvent(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void updateGeometries() override;
    /// Qt's own would ask the window system where the pointer is, and wait for the reply.
    void verticalScrollbarValueChanged(int /*value*/) override { widenForRowsInView(); }

private:
    void showStudy();
    void showMoment();
    void widenForRowsInView();
    void fitColumns();
    void alignRows();

    Session& session_;
    IterationModel model_;
    std::vector<int> widths_;
    bool showsAll_ = false;
};

}  // namespace kktlab
