#pragma once

#include "ui/plot/plot_canvas.h"
#include "ui/plot/sheet.h"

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
    QRegion layOut() override;
    std::shared_ptr<const Shapes> keptBackground() const override { return shapes_; }
    void paintBackground(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    Chart chart_;
    Sheet sheet_;
    std::shared_ptr<const Shapes> shapes_;  ///< Null until the chart is laid out.
    double cursor_ = kNaN;
    double laidOutCursor_ = kNaN;
};

}  // namespace kktlab
