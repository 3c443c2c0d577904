#pragma once

#include <QImage>
#include <QTimer>
#include <QWidget>
#include <memory>

#include "core/picture/scene/axis_ticks.h"

class QCPPainter;
class QCustomPlot;

namespace kktlab {

class Shapes;

/// Axes around two layers that a subclass paints: a background, and an overlay that can be redrawn alone.
/// This is the only class that uses QCustomPlot, whose header is slow to compile. QCustomPlot draws the axes
/// but does not own the widget, since blending its layer buffers would take a whole frame's time.
class PlotCanvas : public QWidget {
    Q_OBJECT

public:
    enum class Size : std::uint8_t { Small, Large };

    explicit PlotCanvas(Size size, QWidget* parent = nullptr);
    ~PlotCanvas() override;

    /// Enlarges type, lines and margins.
    void setMagnification(double magnification);
    /// Device pixels to one of the viewport's.
    double pixelRatio() const { return magnification_ * devicePixelRatioF(); }

    /// Inside the axes, in the widget's coordinates.
    QRect plotArea() const { return rect().marginsRemoved(margins() * magnification_); }

    Viewport viewport() const;
    Point toPlot(QPointF position) const;
    QPointF toWidget(Point p) const;

    /// Draws now what is waiting to be drawn.
    static void flushAll();

    /// Draws the whole plot to fill this size, as vectors where the device takes them.
    void paintOn(QPaintDevice& device, QSizeF size);

    /// The same at its own size, for a page that holds more. The painter must come from `painterOn`.
    void paintWith(QPainter& painter);
    static std::shared_ptr<QPainter> painterOn(QPaintDevice& device);

protected:
    void setAxes(ChartAxis x, ChartAxis y);
    void redraw();
    void redrawArea();
    void redrawOverlay();

    /// Before each painting, with the device's pixels for each of the viewport's.
    virtual void prepareFor(double /*ratio*/) {}

    /// The painter's origin is the plot area's corner.
    virtual void paintBackground(QPainter& painter) = 0;
    virtual void paintOverlay(QPainter& painter) = 0;

    /// Brings the overlay up to date, and returns the part of the viewport in which it changed.
    virtual QRegion layOut();

    /// What the background is made of, where the canvas is to keep an image of that and the axes. Any other
    /// background must be quick to paint, and is painted by several threads at once.
    virtual std::shared_ptr<const Shapes> keptBackground() const { return nullptr; }
    /// Whether a better picture is about to arrive, so that drawing now would be wasted.
    virtual bool isAwaited() const { return false; }
    /// The plot area has another size or pixel ratio.
    virtual void areaChanged() {}

    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    enum class Stale : std::uint8_t { Nothing, Overlay, Area, All };

    struct Still;

    QMargins margins() const;
    void beginStill();
    void paintAxisWords(QPainter& painter) const;
    void configureAxes();
    void paintAxes(QCPPainter& painter);
    void paintInArea(QPainter& painter, void (PlotCanvas::*paint)(QPainter&));
    QRect inPixels(const QRectF& area) const;
    QRegion layOutForView();
    bool paintOnScreen(const QPainter& painter, const QRegion& region);
    void paintFrame(QImage& pixels, const QRegion& parts, const QTransform& toPixels, bool withAxes);
    void schedule();
    void flush();

    Size size_;
    std::unique_ptr<QCustomPlot> axes_;
    double magnification_ = 1;
    double ratio_ = 0;
    QImage bareAxes_;
    std::unique_ptr<Still> still_;  ///< Null while out of date.
    Viewport laidOutFor_{};
    ChartAxis x_;
    ChartAxis y_;
    AxisTicks xTicks_;  ///< At fractions of the axis.
    AxisTicks yTicks_;
    Stale stale_ = Stale::All;
    bool scheduled_ = false;
    QTimer timer_;
};

}  // namespace kktlab
