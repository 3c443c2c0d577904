#include "ui/plot/plot_canvas.h"

#include <qcustomplot.h>

#include "core/picture/scene/axis_ticks.h"
#include "ui/plot/figure_painter.h"
#include "ui/style/raster.h"
#include "ui/style/theme.h"
#include "ui/typeset/typeset_box.h"

namespace kktlab {
namespace {

constexpr int kLongestWait = 25;  ///< For a better picture, in milliseconds.

/// Words in the sans face, symbols as mathematics.
TypesetBox axisName(const std::string& name, double size) {
    RichText text;
    for (const QString& word : QString::fromStdString(name).split(' ')) {
        const QString letters = word.chopped(word.endsWith(',') ? 1 : 0);
        const bool plain =
            letters.size() > 1 && std::ranges::all_of(letters, [](QChar c) { return c >= 'a' && c <= 'z'; });
        text =
            text << (plain ? TextSpan{word.toStdString() + " ", Hue::Muted} : math(word.toStdString() + " "));
    }
    return typeset(text, size);
}

std::vector<PlotCanvas*>& allCanvases() {
    static std::vector<PlotCanvas*> all;
    return all;
}

void enterArea(QPainter& painter, QRect area, double magnification) {
    painter.setClipRect(area);
    painter.translate(area.topLeft());
    painter.scale(magnification, magnification);
}

}  // namespace

/// The axes and a kept background.
struct PlotCanvas::Still {
    Still(QImage axes, BandPainter paint)
        : image(std::move(axes)), painting(inBands(image, std::move(paint))) {}

    QImage image;
    ParallelLoop painting;
};

PlotCanvas::PlotCanvas(Size size, QWidget* parent)
    : QWidget(parent), size_(size), axes_(std::make_unique<QCustomPlot>()) {
    allCanvases().push_back(this);
    setAttribute(Qt::WA_OpaquePaintEvent);
    axes_->axisRect()->setAutoMargins(QCP::msNone);
    axes_->setBackground(Qt::NoBrush);
    for (QCPAxis* axis : {axes_->xAxis, axes_->yAxis}) {
        axis->setTicker(QSharedPointer<QCPAxisTickerText>::create());
        axis->setBasePen(Qt::NoPen);
        axis->setTickPen(colorOf(Hue::Level));
        axis->setTickLength(0, 4);
        axis->setTickLabels(false);
        axis->grid()->setVisible(size == Size::Small);
        axis->grid()->setPen(colorOf(Surface::Panel));
        axis->grid()->setZeroLinePen(Qt::NoPen);
    }
    timer_.setSingleShot(true);
    timer_.setInterval(kLongestWait);
    connect(&timer_, &QTimer::timeout, this, &PlotCanvas::flush);
}

PlotCanvas::~PlotCanvas() {
    std::erase(allCanvases(), this);
}

void PlotCanvas::flushAll() {
    for (PlotCanvas* canvas : allCanvases()) canvas->flush();
}

void PlotCanvas::setMagnification(double magnification) {
    if (std::exchange(magnification_, magnification) == magnification) return;
    areaChanged();
    redraw();
}

QMargins PlotCanvas::margins() const {
    if (x_.ticks == Ticks::None && y_.ticks == Ticks::None) return {8, 8, 8, 8};
    if (size_ == Size::Large) return {64, 10, 14, 46};
    return {y_.name.empty() ? 38 : 58, 5, 8, 35};
}

Viewport PlotCanvas::viewport() const {
    const QSize pixels = (plotArea().size() / magnification_).expandedTo({1, 1});
    return {x_.range, y_.range, pixels.width(), pixels.height()};
}

Point PlotCanvas::toPlot(QPointF position) const {
    position = (position - plotArea().topLeft()) / magnification_;
    return viewport().fromPixels({position.x(), position.y()});
}

QPointF PlotCanvas::toWidget(Point p) const {
    const Point pixels = viewport().toPixels(p);
    return plotArea().topLeft() + magnification_ * QPointF(pixels.x, pixels.y);
}

void PlotCanvas::setAxes(ChartAxis x, ChartAxis y) {
    if (x == x_ && y == y_) return;
    x_ = std::move(x);
    y_ = std::move(y);
    redraw();
}

void PlotCanvas::redraw() {
    stale_ = Stale::All;
    still_ = {};
    bareAxes_ = {};
    schedule();
}

void PlotCanvas::redrawArea() {
    stale_ = std::max(stale_, Stale::Area);
    still_ = {};
    schedule();
}

void PlotCanvas::redrawOverlay() {
    stale_ = std::max(stale_, Stale::Overlay);
    schedule();
}

void PlotCanvas::schedule() {
    if (std::exchange(scheduled_, true)) return;
    // Not at once, since a request for a better picture may follow in the same event. But before the window
    // is painted, which a timer would come after.
    const auto flushUnlessAwaited = [this] {
        scheduled_ = false;
        if (!isAwaited()) return flush();
        if (!timer_.isActive()) timer_.start();
    };
    QMetaObject::invokeMethod(this, flushUnlessAwaited, Qt::QueuedConnection);
}

void PlotCanvas::configureAxes() {
    // QCustomPlot gets fractions of the axis, since it refuses ranges as narrow as a deep zoom's.
    const auto configure = [](QCPAxis& drawn, const ChartAxis& axis, int pixels, double spacing) {
        AxisTicks chosen = chooseTicks(axis, pixels, spacing);
        QMap<double, QString> ticks;
        for (Tick& tick : chosen.ticks) {
            tick.at = (tick.at - axis.range.low) / axis.range.size();
            ticks.insert(tick.at, {});
        }
        drawn.ticker().staticCast<QCPAxisTickerText>()->setTicks(ticks);
        drawn.setRange(0, 1);
        return chosen;
    };
    axes_->axisRect()->setMargins(margins());
    xTicks_ = configure(*axes_->xAxis, x_, viewport().width, size_ == Size::Large ? 70 : 42);
    yTicks_ = configure(*axes_->yAxis, y_, viewport().height, size_ == Size::Large ? 70 : 22);
}

void PlotCanvas::paintAxisWords(QPainter& painter) const {
    const QRectF area(margins().left(), margins().top(), viewport().width, viewport().height);
    // QCustomPlot would lay each number out anew in every frame.
    const QFont font = wordsFont(size_ == Size::Large ? 14 : 11);
    for (const bool across : {true, false}) {
        for (const Tick& tick : across ? xTicks_.ticks : yTicks_.ticks) {
            const TypesetBox number(QString::fromStdString(tick.label), font, colorOf(Hue::Muted));
            const QPointF at =
                across ? QPointF(area.left() + tick.at * area.width() - number.width() / 2,
                                 area.bottom() + 7 + font.pixelSize())
                       : QPointF(area.left() - 8 - number.width(),
                                 area.bottom() - tick.at * area.height() + 0.36 * font.pixelSize());
            if (x_.ticks != Ticks::None && Range{0, 1}.contains(tick.at) &&
                at.x() + number.width() <= area.right() + margins().right())
                number.paint(painter, at.toPoint());
        }
    }
    const double size = size_ == Size::Large ? 16 : 11.5;
    const TypesetBox x = axisName(xTicks_.name, size);
    x.paint(painter, {area.center().x() - x.width() / 2, area.bottom() + margins().bottom() - 0.45 * size});
    TypesetBox y = axisName(yTicks_.name, size);
    if (const double room = area.height() + 2 * margins().top(); y.width() > room)
        y = axisName(yTicks_.name, size * room / y.width());
    // A short name reads better upright.
    const bool upright = y.width() < 1.6 * size;
    painter.translate(upright ? 3 : size, area.center().y() + (upright ? 0 : y.width() / 2));
    painter.rotate(upright ? 0 : -90);
    y.paint(painter, {});
}

void PlotCanvas::paintAxes(QCPPainter& painter) {
    configureAxes();
    painter.setMode(QCPPainter::pmVectorized, painter.paintEngine()->type() != QPaintEngine::Raster);
    painter.setMode(QCPPainter::pmNonCosmetic);
    for (const QRect& part : QRegion(rect()) - plotArea()) painter.fillRect(part, colorOf(Surface::Paper));
    painter.save();
    painter.scale(magnification_, magnification_);
    const QSize whole = QSize(viewport().width, viewport().height).grownBy(margins());
    if (x_.ticks != Ticks::None) axes_->toPainter(&painter, whole.width(), whole.height());
    paintAxisWords(painter);
    painter.restore();
    if (x_.ticks == Ticks::None) return;
    // In the widget's own pixels, since the magnified ones do not line up with the area.
    for (const QRect& side : QRegion(plotArea().adjusted(-1, -1, 1, 1)) - plotArea())
        painter.fillRect(side, colorOf(Surface::Border));
}

void PlotCanvas::paintInArea(QPainter& painter, void (PlotCanvas::*paint)(QPainter&)) {
    painter.save();
    enterArea(painter, plotArea(), magnification_);
    (this->*paint)(painter);
    painter.restore();
}

std::shared_ptr<QPainter> PlotCanvas::painterOn(QPaintDevice& device) {
    return std::make_shared<QCPPainter>(&device);
}

void PlotCanvas::paintOn(QPaintDevice& device, QSizeF size) {
    const auto painter = painterOn(device);
    painter->scale(size.width() / width(), size.height() / height());
    paintWith(*painter);
}

void PlotCanvas::paintWith(QPainter& painter) {
    flush();
    if (stale_ == Stale::All || laidOutFor_ != viewport()) layOutForView();
    constexpr double kRatioInPrint = 2.5;
    prepareFor(painter.paintEngine()->type() == QPaintEngine::Raster
                   ? painter.deviceTransform().m11() * magnification_
                   : kRatioInPrint);
    painter.fillRect(rect(), colorOf(Surface::Paper));
    paintAxes(static_cast<QCPPainter&>(painter));
    paintInArea(painter, &PlotCanvas::paintBackground);
    paintInArea(painter, &PlotCanvas::paintOverlay);
}

QRegion PlotCanvas::layOut() {
    return {0, 0, viewport().width + 1, viewport().height + 1};
}

QRegion PlotCanvas::layOutForView() {
    laidOutFor_ = viewport();
    return layOut();
}

void PlotCanvas::flush() {
    timer_.stop();
    if (!isVisible()) {
        stale_ = Stale::All;
        return;
    }
    const Stale stale = std::exchange(stale_, Stale::Nothing);
    if (stale == Stale::Nothing) return;
    QRegion changed;
    for (const QRectF part : layOutForView())
        changed += QTransform::fromScale(magnification_, magnification_).mapRect(part).toAlignedRect();
    beginStill();
    if (stale == Stale::All) return update();
    update(stale == Stale::Area ? QRegion(plotArea())
                                : changed.translated(plotArea().topLeft()) & plotArea());
}

/// Another core paints the shapes, while the window does its other panels.
void PlotCanvas::beginStill() {
    if (still_ || !keptBackground()) return;
    const double ratio = devicePixelRatioF();
    if (bareAxes_.size() != size() * ratio || bareAxes_.devicePixelRatio() != ratio) {
        bareAxes_ = QImage(size() * ratio, QImage::Format_RGB32);
        if (bareAxes_.isNull()) return;
        bareAxes_.setDevicePixelRatio(ratio);
        bareAxes_.fill(colorOf(Surface::Paper));
        QCPPainter painter(&bareAxes_);
        paintAxes(painter);
    }
    still_ = std::make_unique<Still>(
        bareAxes_.copy(), [=, shapes = keptBackground(), area = plotArea(), magnification = magnification_](
                              QPainter& painter, QImage& /*band*/, int /*top*/) {
            painter.scale(ratio, ratio);
            enterArea(painter, area, magnification);
            shapes->paint(painter);
        });
    still_->painting.begin();
}

void PlotCanvas::paintEvent(QPaintEvent* event) {
    if (stale_ >= Stale::Area || laidOutFor_ != viewport()) layOutForView();
    // A move to a projector changes the ratio without any resizing.
    if (std::exchange(ratio_, devicePixelRatioF()) != ratio_) {
        still_ = {};
        QMetaObject::invokeMethod(
            this, [this] { areaChanged(); }, Qt::QueuedConnection);
    }
    prepareFor(pixelRatio());
    beginStill();
    QPainter painter(this);
    if (paintOnScreen(painter, event->region())) return;
    const QRect part = inPixels(event->rect());
    QImage frame(part.size(), QImage::Format_RGB32);
    if (frame.isNull()) return;
    frame.fill(colorOf(Surface::Paper));
    paintFrame(frame, frame.rect(), QTransform::fromTranslate(-part.x(), -part.y()).scale(ratio_, ratio_),
               !plotArea().contains(event->rect()));
    // In a browser the screen has another order of bytes, which Qt converts far faster than it blends.
    const auto* screen = dynamic_cast<const QImage*>(painter.paintEngine()->paintDevice());
    if (screen != nullptr && screen->format() == QImage::Format_RGBA8888) {
        frame.convertTo(screen->format());
        painter.setCompositionMode(QPainter::CompositionMode_Source);
    }
    frame.setDevicePixelRatio(ratio_);
    painter.drawImage(QPointF(part.topLeft()) / ratio_, frame);
}

/// Straight into the window's own pixels, where they are of Raster's kind and line up with ours.
bool PlotCanvas::paintOnScreen(const QPainter& painter, const QRegion& region) {
    auto* screen = dynamic_cast<QImage*>(painter.paintEngine()->paintDevice());
    const QTransform toScreen = painter.deviceTransform();
    if (screen == nullptr ||
        toScreen != QTransform::fromTranslate(toScreen.dx(), toScreen.dy()).scale(ratio_, ratio_) ||
        (screen->format() != QImage::Format_RGB32 && screen->format() != QImage::Format_ARGB32_Premultiplied))
        return false;
    QRegion parts;
    for (const QRectF part : region) {
        const QRectF exact = toScreen.mapRect(part);
        if (exact != exact.toRect() || !screen->rect().contains(exact.toRect())) return false;
        parts += exact.toRect();
    }
    paintFrame(*screen, parts, toScreen, !plotArea().contains(region.boundingRect()));
    return true;
}

/// At a fractional ratio, the widget's pixels lie up to one away from the frame's.
QRect PlotCanvas::inPixels(const QRectF& area) const {
    return QRectF(area.topLeft() * ratio_, area.size() * ratio_).toAlignedRect().adjusted(-1, -1, 1, 1);
}

void PlotCanvas::paintFrame(QImage& pixels, const QRegion& parts, const QTransform& toPixels, bool withAxes) {
    const auto paintEach = [&](const std::function<void(QCPPainter&)>& paint) {
        for (const QRect& part : parts) {
            QImage window = windowOn(pixels, part);
            QCPPainter painter(&window);
            painter.setTransform(toPixels * QTransform::fromTranslate(-part.x(), -part.y()));
            paint(painter);
        }
    };
    if (still_) {
        still_->painting.finish();
    } else {
        if (withAxes) paintEach([this](QCPPainter& painter) { paintAxes(painter); });
        inBands(pixels, parts, [&](QPainter& painter, QImage& /*band*/, int /*top*/) {
            painter.setTransform(toPixels, true);
            paintInArea(painter, &PlotCanvas::paintBackground);
        }).finish();
    }
    paintEach([this](QCPPainter& painter) {
        if (still_) painter.drawImage(0, 0, still_->image);
        paintInArea(painter, &PlotCanvas::paintOverlay);
    });
}

void PlotCanvas::resizeEvent(QResizeEvent* /*event*/) {
    still_ = {};
    areaChanged();
}

}  // namespace kktlab
