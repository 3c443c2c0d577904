#pragma once

#include <QTimer>
#include <QWidget>

#include "core/scene/charts.h"

class QCustomPlot;

namespace kktlab {

/// Axes around two layers that a subclass paints: a background, and an overlay that can be redrawn alone.
/// This is the only class that uses QCustomPlot, whose header is slow to compile.
class PlotCanvas : public QWidget {
    Q_OBJECT

public:
    enum class Size : std::uint8_t { Small, Large };

    explicit PlotCanvas(Size size, QWidget* parent = nullptr);

    /// Inside the axes, in the widget's coordinates.
    QRect plotArea() const { return rect().marginsRemoved(margins()); }

    Viewport viewport() const;
    Point toPlot(QPointF position) const;
    QPointF toWidget(Point p) const;

    /// Draws now what is waiting to be drawn.
    void flush();

    /// Draws the whole plot without buffers, as vectors where the device takes them.
    void paintOn(QPaintDevice& device);

protected:
    void setAxes(ChartAxis x, ChartAxis y);
    void redraw();
    void redrawOverlay();

    /// The painter's origin is the plot area's corner.
    virtual void paintBackground(QPainter& /*painter*/) {}
    virtual void paintOverlay(QPainter& painter) = 0;

    /// The plot area has another size or pixel ratio.
    virtual void areaChanged() {}

    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class Stale : std::uint8_t { Nothing, Overlay, All };

    QMargins margins() const;
    void paintAxisNames(QPainter& painter) const;
    void configureAxes();

    Size size_;
    QCustomPlot* plot_;
    ChartAxis x_;
    ChartAxis y_;
    std::string xName_;
    std::string yName_;
    Stale stale_ = Stale::All;
    QTimer timer_;
};

}  // namespace kktlab
