#include "ui/plot/chart_view.h"

#include <QMouseEvent>

#include "ui/plot/figure_painter.h"

namespace kktlab {

ChartView::ChartView(Size size, QWidget* parent) : PlotCanvas(size, parent) {
    setMinimumHeight(120);
}

void ChartView::setChart(Chart chart) {
    chart_ = std::move(chart);
    shapes_.reset();
    setAxes(chart_.x, chart_.y);
    redrawArea();
}

void ChartView::setCursorAt(double x) {
    if (std::exchange(cursor_, x) != x) redrawOverlay();
}

QRegion ChartView::layOut() {
    const Viewport view = viewport();
    if (!shapes_ || sheet_.view != view) {
        LabelSpace space(view);
        shapes_ = std::make_shared<const Shapes>(chart_.figure, view);
        sheet_ = Sheet(chart_.figure, chart_.key, chart_.remarks, space);
    }
    QRect changed;
    for (const double x : {std::exchange(laidOutCursor_, cursor_), cursor_}) {
        if (view.x.scaled(2).contains(x))
            changed |= QRect(static_cast<int>(view.toPixels({x, 0}).x) - 3, 0, 7, view.height + 1);
    }
    return changed;
}

void ChartView::paintBackground(QPainter& painter) {
    if (shapes_) shapes_->paint(painter);
}

void ChartView::paintOverlay(QPainter& painter) {
    sheet_.paintWords(painter);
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
