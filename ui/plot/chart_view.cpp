#include "ui/plot/chart_view.h"

#include <QMouseEvent>

#include "ui/plot/figure_painter.h"
#include "ui/plot/sheet.h"

namespace kktlab {

ChartView::ChartView(Size size, QWidget* parent) : PlotCanvas(size, parent) {
    setMinimumHeight(120);
}

void ChartView::setChart(Chart chart) {
    chart_ = std::move(chart);
    setAxes(chart_.x, chart_.y);
    redraw();
}

void ChartView::setCursorAt(double x) {
    if (std::exchange(cursor_, x) != x) redrawOverlay();
}

void ChartView::paintBackground(QPainter& painter) {
    paintChart(painter, chart_, viewport());
}

void ChartView::paintOverlay(QPainter& painter) {
    Figure figure;
    figure.strokes.push_back(
        {{{cursor_, chart_.y.range.low}, {cursor_, chart_.y.range.high}}, {Hue::Text, 1.2}});
    paintShapes(painter, figure, viewport());
}

void ChartView::mousePressEvent(QMouseEvent* event) {
    emit picked(toPlot(event->position()).x);
}

void ChartView::mouseMoveEvent(QMouseEvent* event) {
    mousePressEvent(event);
}

}  // namespace kktlab
