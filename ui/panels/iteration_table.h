#pragma once

#include <QAbstractScrollArea>

#include "core/words/narration/table.h"
#include "ui/jobs/session.h"

namespace kktlab {

/// A row for each recorded iterate. Only those in view are formatted. A QTableView would lay out all of them
/// anew in each frame of a drag.
class IterationTable : public QAbstractScrollArea {
    Q_OBJECT

public:
    explicit IterationTable(Session& session, QWidget* parent = nullptr);

    /// Otherwise the last columns are left out where they would be cut off.
    void setShowsAll(bool all);

    struct ShownColumn {
        QString heading;
        int width = 0;
        std::vector<QString> cells{};  ///< Of the rows in view.

        bool operator==(const ShownColumn&) const = default;
    };
    const std::vector<ShownColumn>& shown() const { return shown_; }
    int firstRow() const;
    int currentRow() const { return current_; }

    QSize sizeHint() const override { return {240, 96}; }

protected:
    bool viewportEvent(QEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* /*event*/) override { centreRow(); }
    void scrollContentsBy(int dx, int dy) override;

private:
    void showStudy();
    void showMoment();
    void centreRow();
    void fillPage();
    int rowCount() const;
    int rowsInView() const;
    int widthFor(const QString& cell) const;
    int leftOf(std::size_t column) const;
    QRect rowArea(int row) const;
    std::optional<int> rowAt(QPointF position) const;

    Session& session_;
    std::shared_ptr<const Study> study_;
    std::vector<Column> columns_;
    std::vector<int> widths_;  ///< They change seldom, so that the columns hold still.
    std::vector<ShownColumn> shown_;
    int current_ = 0;
    int digitWidth_;
    bool showsAll_ = false;
    bool following_ = false;  ///< While the scroll bar is being moved to the current row.
    bool measured_ = false;   ///< Whether the widths allow for rows from all over this run.
};

}  // namespace kktlab
