#include "ui/panels/timeline.h"

#include <QMouseEvent>
#include <QPainter>

#include "ui/style/theme.h"

namespace kktlab {
namespace {

constexpr double kEndRoom = 9;

}  // namespace

Timeline::Timeline(Session& session, QWidget* parent) : QWidget(parent), session_(session) {
    setAccessibleName("Timeline");

    connect(&session_, &Session::studyChanged, this, &Timeline::findMarks);
    connect(&session_, &Session::momentChanged, this, &Timeline::moveHandle);
}

void Timeline::moveHandle() {
    const double now = positionOf(session_.playback().index());
    if (now != handle_)
        update(QRectF(handle_, 0, now - handle_, height())
                   .normalized()
                   .adjusted(-kEndRoom, 0, kEndRoom, 0)
                   .toAlignedRect());
}

void Timeline::findMarks() {
    const std::vector<Event>& events = session_.study()->run.events;
    marks_.clear();
    for (std::size_t i = 1; i < events.size(); ++i) {
        if (events[i].state.outer > events[i - 1].state.outer) marks_.push_back(i);
    }
    update();
}

double Timeline::positionOf(std::size_t event) const {
    // Until the sub-steps are recorded, whole steps tell where they will be.
    if (const auto& study = session_.study(); study && study->pathOnly) {
        const std::vector<Event>& events = study->run.events;
        return kEndRoom + (width() - 2 * kEndRoom) * static_cast<double>(events[event].state.iteration) /
                              static_cast<double>(events.back().state.iteration);
    }
    const auto last = static_cast<double>(std::max<std::size_t>(session_.playback().last(), 1));
    return kEndRoom + (width() - 2 * kEndRoom) * static_cast<double>(event) / last;
}

void Timeline::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double y = height() / 2.0;
    handle_ = positionOf(session_.playback().index());
    const QPointF handle(handle_, y);
    painter.setPen(QPen(colorOf(Surface::Border), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(kEndRoom, y), QPointF(width() - kEndRoom, y));
    painter.setPen(QPen(colorOf(Hue::Run), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(kEndRoom, y), handle);
    painter.setRenderHint(QPainter::Antialiasing, false);
    double drawn = -kInfinity;
    for (const std::size_t mark : marks_) {
        const double x = std::round(positionOf(mark));
        if (x - drawn < 4) continue;
        painter.fillRect(QRectF(x - 1, y - 7, 2, 14).toRect(), colorOf(Hue::Path));
        drawn = x;
    }
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colorOf(Hue::Run), 2));
    painter.setBrush(colorOf(Surface::Paper));
    painter.drawEllipse(handle, 7, 7);
}

void Timeline::mousePressEvent(QMouseEvent* event) {
    window()->setFocus();
    const double fraction =
        std::clamp((event->position().x() - kEndRoom) / (width() - 2 * kEndRoom), 0.0, 1.0);
    session_.playback().seek(
        static_cast<std::size_t>(std::llround(fraction * static_cast<double>(session_.playback().last()))));
}

void Timeline::mouseMoveEvent(QMouseEvent* event) {
    mousePressEvent(event);
}

}  // namespace kktlab
