#pragma once

#include "ui/plot/plot_canvas.h"

namespace kktlab {

/// Shows a Chart, with a cursor that can move without redrawing it.
class ChartView : public PlotCanvas {
    Q_OBJECT

public:
    explicit ChartView(Size size = Size::Small, QWidget* parent = nullptr);

    const Chart& chart() const { return chart_; }
    void setChart(Chart chart);

    /// A vertical line; NaN for none.
    void setCursorAt(double x);

    QSize sizeHint() const override { return {240, 130}; }

signals:
    /// The pointer was pressed or dragged here.
    void picked(double x);

protected:
    void paintBackground(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    Chart chart_;
    double cursor_ = kNaN;
};

}  // namespace kktlab
