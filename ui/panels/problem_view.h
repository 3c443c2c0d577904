#pragma once

#include <QWidget>

#include "ui/jobs/session.h"
#include "ui/typeset/box.h"

namespace kktlab {

/// The problem typeset, which shows how the text was read.
class ProblemView : public QWidget {
    Q_OBJECT

public:
    explicit ProblemView(Session& session, QWidget* parent = nullptr);

    /// The characters of every line.
    QString plain() const;

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    struct TypesetLine {
        Box box;
        std::optional<Index> row;
        QRectF area;
        double scale;
    };

    void layOut();
    void addLine(Box lead, const std::vector<Box>& pieces, std::optional<Index> row = {});

    Session& session_;
    std::vector<TypesetLine> lines_;
};

}  // namespace kktlab
