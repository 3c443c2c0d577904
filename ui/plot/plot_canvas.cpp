#include "ui/plot/plot_canvas.h"

#include <qcustomplot.h>

#include "core/scene/axis_ticks.h"
#include "ui/style/theme.h"
#include "ui/typeset/box.h"

namespace kktlab {
namespace {

class PaintedLayer : public QCPLayerable {
public:
    PaintedLayer(QCustomPlot* plot, const QString& layer, std::function<void(QPainter&)> paint)
        : QCPLayerable(plot, layer), paint_(std::move(paint)) {}

protected:
    void applyDefaultAntialiasingHint(QCPPainter* /*painter*/) const override {}
    void draw(QCPPainter* painter) override { paint_(*painter); }

private:
    std::function<void(QPainter&)> paint_;
};

/// Words in the sans face, symbols as mathematics.
Box axisName(const std::string& name, double size) {
    RichText text;
    for (const QString& word : QString::fromStdString(name).split(' ')) {
        const bool plain =
            (word.size() > 1 && std::ranges::all_of(word, [](QChar c) { return c >= 'a' && c <= 'z'; }));
        text =
            text << (plain ? TextSpan{word.toStdString() + " ", Hue::Muted} : math(word.toStdString() + " "));
    }
    return typeset(text, size);
}

}  // namespace

PlotCanvas::PlotCanvas(Size size, QWidget* parent)
    : QWidget(parent), size_(size), plot_(new QCustomPlot(this)) {
    plot_->setAttribute(Qt::WA_TransparentForMouseEvents);
    plot_->setFocusPolicy(Qt::NoFocus);
    plot_->installEventFilter(this);
    plot_->axisRect()->setAutoMargins(QCP::msNone);
    plot_->setBackground(colorOf(Surface::Paper));
    const auto inArea = [this](void (PlotCanvas::*paint)(QPainter&)) {
        return [this, paint](QPainter& painter) {
            painter.setClipRect(plotArea());
            painter.translate(plotArea().topLeft());
            (this->*paint)(painter);
        };
    };
    new PaintedLayer(plot_, "main", inArea(&PlotCanvas::paintBackground));
    new PaintedLayer(plot_, "axes", [this](QPainter& painter) { paintAxisNames(painter); });
    new PaintedLayer(plot_, "overlay", inArea(&PlotCanvas::paintOverlay));
    for (QCPAxis* axis : {plot_->xAxis, plot_->yAxis}) {
        axis->setTicker(QSharedPointer<QCPAxisTickerText>::create());
        axis->setBasePen(Qt::NoPen);
        axis->setTickPen(colorOf(Hue::Level));
        axis->setTickLength(0, 4);
        axis->setTickLabelPadding(3);
        axis->setTickLabelFont(wordsFont(size == Size::Large ? 14 : 11));
        axis->setTickLabelColor(colorOf(Hue::Muted));
        axis->grid()->setVisible(size == Size::Small);
        axis->grid()->setPen(colorOf(Surface::Panel));
        axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, &PlotCanvas::flush);
}

QMargins PlotCanvas::margins() const {
    if (x_.ticks == Ticks::None && y_.ticks == Ticks::None) return {8, 8, 8, 8};
    if (size_ == Size::Large) return {64, 10, 14, 46};
    return {y_.name.empty() ? 38 : 58, 5, 8, 35};
}

Viewport PlotCanvas::viewport() const {
    return {x_.range, y_.range, std::max(plotArea().width(), 1), std::max(plotArea().height(), 1)};
}

Point PlotCanvas::toPlot(QPointF position) const {
    position -= plotArea().topLeft();
    return viewport().fromPixels({position.x(), position.y()});
}

QPointF PlotCanvas::toWidget(Point p) const {
    const Point pixels = viewport().toPixels(p);
    return plotArea().topLeft() + QPointF(pixels.x, pixels.y);
}

void PlotCanvas::setAxes(ChartAxis x, ChartAxis y) {
    if (x == x_ && y == y_) return;
    x_ = std::move(x);
    y_ = std::move(y);
    redraw();
}

void PlotCanvas::redraw() {
    stale_ = Stale::All;
    timer_.start(0);
}

void PlotCanvas::redrawOverlay() {
    stale_ = std::max(stale_, Stale::Overlay);
    timer_.start(0);
}

void PlotCanvas::configureAxes() {
    // QCustomPlot gets fractions of the axis, since it refuses ranges as narrow as a deep zoom's.
    const auto configure = [](QCPAxis& drawn, const ChartAxis& axis, int pixels, double spacing) {
        const AxisTicks chosen = chooseTicks(axis, pixels, spacing);
        QMap<double, QString> ticks;
        for (const Tick& tick : chosen.ticks)
            ticks[(tick.at - axis.range.low) / axis.range.size()] = QString::fromStdString(tick.label);
        drawn.ticker().staticCast<QCPAxisTickerText>()->setTicks(ticks);
        drawn.setRange(0, 1);
        return chosen.name;
    };
    plot_->axisRect()->setMargins(margins());
    xName_ = configure(*plot_->xAxis, x_, plotArea().width(), size_ == Size::Large ? 70 : 42);
    yName_ = configure(*plot_->yAxis, y_, plotArea().height(), size_ == Size::Large ? 70 : 22);
}

void PlotCanvas::paintAxisNames(QPainter& painter) const {
    const QRectF area = plotArea();
    painter.setPen(colorOf(Surface::Border));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(plotArea().adjusted(-1, -1, 0, 0));
    const double size = size_ == Size::Large ? 16 : 11.5;
    const Box x = axisName(xName_, size);
    x.paint(painter, {area.center().x() - x.width() / 2, height() - 0.45 * size});
    const Box y = axisName(yName_, size);
    // A short name reads better upright.
    const bool upright = y.width() < 1.6 * size;
    painter.translate(upright ? 3 : size, area.center().y() + (upright ? 0 : y.width() / 2));
    painter.rotate(upright ? 0 : -90);
    y.paint(painter, {});
}

void PlotCanvas::flush() {
    const Stale stale = isVisible() ? std::exchange(stale_, Stale::Nothing) : Stale::Nothing;
    if (stale == Stale::Overlay) plot_->layer("overlay")->replot();
    if (stale != Stale::All) return;
    configureAxes();
    plot_->replot(QCustomPlot::rpQueuedRefresh);
}

void PlotCanvas::paintOn(QPaintDevice& device) {
    configureAxes();
    QCPPainter painter(&device);
    painter.setMode(QCPPainter::pmVectorized, painter.paintEngine()->type() != QPaintEngine::Raster);
    painter.scale(device.width() / device.devicePixelRatioF() / width(),
                  device.height() / device.devicePixelRatioF() / height());
    plot_->toPainter(&painter, width(), height());
}

void PlotCanvas::resizeEvent(QResizeEvent* /*event*/) {
    areaChanged();
    configureAxes();
    plot_->setGeometry(rect());
}

bool PlotCanvas::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Show) redraw();
    // QCustomPlot does not notice a move to a screen with another pixel ratio, such as a projector.
    if (event->type() == QEvent::Paint && plot_->bufferDevicePixelRatio() != devicePixelRatioF()) {
        plot_->setBufferDevicePixelRatio(devicePixelRatioF());
        areaChanged();
        redraw();
    }
    return false;
}

}  // namespace kktlab
