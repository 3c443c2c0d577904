#include "ui/panels/transport.h"

#include <QMenu>
#include <QPainter>

#include "ui/panels/timeline.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"
#include "ui/widgets/toolbar.h"

namespace kktlab {
namespace {

enum class Glyph : std::uint8_t { Play, Pause, SubStep, Step, End };

/// Drawn, since fonts disagree about these symbols.
QIcon iconOf(Glyph glyph, Playback::Way way = Playback::Way::Forward) {
    QPixmap pixmap(72, 72);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(36, 36);
    painter.scale(way == Playback::Way::Forward ? 4 : -4, 4);
    const QColor color = colorOf(glyph == Glyph::Play || glyph == Glyph::Pause ? Hue::Run : Hue::Text);
    painter.setPen(QPen(color, 1.8, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    const auto chevron = [&](double x) {
        painter.drawPolyline(QPolygonF({{x - 2.5, -5}, {x + 2.5, 0}, {x - 2.5, 5}}));
    };
    painter.setBrush(color);
    switch (glyph) {
    case Glyph::Play: painter.drawPolygon(QPolygonF({{-5, -7}, {7, 0}, {-5, 7}})); break;
    case Glyph::Pause: painter.drawRects(QList<QRectF>{{-5, -6.5, 2.5, 13}, {2.5, -6.5, 2.5, 13}}); break;
    case Glyph::SubStep: chevron(0); break;
    case Glyph::Step:
        chevron(-3);
        chevron(3);
        break;
    case Glyph::End:
        chevron(-2);
        painter.drawLine(QPointF(4, -5), QPointF(4, 5));
        break;
    }
    painter.end();
    return pixmap;
}

}  // namespace

Transport::Transport(Probe& probe, Director& director, QWidget* parent)
    : QWidget(parent),
      probe_(probe),
      session_(probe.session()),
      caption_(new RichLabel(15)),
      controls_(new QWidget),
      timelineSeat_(new QHBoxLayout),
      timeline_(new Timeline(session_)),
      place_(new RichLabel),
      cancel_(smallButton("Cancel", "Cancel the run (Esc)")) {
    // Behind an opaque widget, Qt does not paint all its parents again.
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    caption_->setObjectName("caption");
    // A fixed height, so that the plot holds still from one caption to the next.
    caption_->setFixedHeight(64);
    caption_->fitToHeight();
    place_->setObjectName("place");
    place_->fitToHeight();
    place_->setFixedSize(112, 19);
    cancel_->setObjectName("cancel");
    addCommand(*this, "Cancel a run, or leave the probe, the quiz or the presentation", {Qt::Key_Escape},
               [this] {
                   if (session_.runner().slow()) return session_.runner().cancel();
                   if (presenting_ && session_.document().lesson() != nullptr) return emit escaped();
                   if (session_.quiz().active()) return session_.quiz().setActive(false);
                   if (probe_.placed() || probe_.sensitivity()) return probe_.release();
                   emit escaped();
               });
    cancel_->hide();

    auto* row = new QHBoxLayout;
    columnIn(controls_, 0, 0)->addLayout(row);
    row->setContentsMargins({});
    row->setSpacing(0);
    addButtons(*row, director);
    row->addWidget(makeSpeedButton());
    timelineSeat_->addWidget(timeline_);
    row->addLayout(timelineSeat_, 1);
    row->addStretch();
    row->addSpacing(8);
    row->addWidget(place_);
    row->addWidget(cancel_);
    QVBoxLayout* column = columnIn(this, 0, 0);
    column->setContentsMargins(16, 0, 14, 6);
    column->addWidget(caption_);
    column->addWidget(controls_);

    connect(cancel_, &QToolButton::clicked, &session_.runner(), &StudyRunner::cancel);
    connect(&session_.runner(), &StudyRunner::slowChanged, cancel_, &QWidget::setVisible);
    connect(&session_.runner(), &StudyRunner::slowChanged, this, &Transport::showMoment);
    connect(&session_.runner(), &StudyRunner::diagnosticsChanged, this, &Transport::showMoment);
    connect(&probe_, &Probe::changed, this, &Transport::showMoment);
    connect(&session_, &Session::momentChanged, this, &Transport::showMoment);
}

void Transport::setMagnification(double magnification) {
    caption_->setTextSize(std::round(15 * magnification));
    caption_->setFixedHeight(static_cast<int>(64 * magnification));
    place_->setTextSize(std::round(13 * magnification));
    place_->setFixedSize(QSize(112, 19) * magnification);
}

/// Where the buttons leave the timeline too little room, it gets a row of its own.
void Transport::resizeEvent(QResizeEvent* /*event*/) {
    constexpr int kLeastWidthForOneRow = 520;
    QLayout* seat = width() < kLeastWidthForOneRow ? controls_->layout() : timelineSeat_;
    if (seat->indexOf(timeline_) < 0) seat->addWidget(timeline_);
}

void Transport::addButtons(QHBoxLayout& row, Director& director) {
    using enum Playback::Way;
    Playback& playback = session_.playback();
    const auto add = [&](const QIcon& icon, const QString& name, const QList<QKeySequence>& keys,
                         const std::function<void()>& act) {
        QAction* action = addCommand(*this, name, keys, act);
        action->setIcon(icon);
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setAccessibleName(name);
        keepKeys(*button);
        button->setAutoRepeat(name != "Play or pause");
        button->setIconSize({18, 18});
        button->setFixedSize(28, 30);
        row.addWidget(button);
        return action;
    };
    add(iconOf(Glyph::End, Back), "To the start", {Qt::Key_Home}, [&] { playback.seek(0); });
    add(iconOf(Glyph::Step, Back), "Back one step", {Qt::Key_Up, Qt::SHIFT | Qt::Key_Left},
        [&] { playback.step(Back); });
    add(iconOf(Glyph::SubStep, Back), "Back one sub-step", {Qt::Key_Left, Qt::Key_PageUp},
        [&] { director.walk(Back); });
    QAction* play = add(iconOf(Glyph::Play), "Play or pause", {Qt::Key_Space},
                        [&] { playback.playing() ? playback.pause() : playback.play(); });
    add(iconOf(Glyph::SubStep), "Forward one sub-step", {Qt::Key_Right, Qt::Key_PageDown},
        [&] { director.walk(Forward); });
    add(iconOf(Glyph::Step), "Forward one step", {Qt::Key_Down, Qt::SHIFT | Qt::Key_Right},
        [&] { playback.step(Forward); });
    add(iconOf(Glyph::End), "To the end", {Qt::Key_End}, [&] { playback.seek(playback.last()); });
    connect(&playback, &Playback::playingChanged, this,
            [play, &playback] { play->setIcon(iconOf(playback.playing() ? Glyph::Pause : Glyph::Play)); });
}

QWidget* Transport::makeSpeedButton() {
    Playback& playback = session_.playback();
    const auto nameOf = [](double speed) { return QString::fromStdString(formatNumber(speed)) + "×"; };
    QToolButton* button = smallButton(nameOf(playback.speed()), "Speed ([ and ])");
    button->setMinimumWidth(40);
    QMenu* menu = menuOn(*button);
    for (const double speed : {0.5, 1.0, 2.0, 4.0, 16.0, 64.0, 1024.0}) {
        menu->addAction(nameOf(speed), this, [&playback, speed] { playback.setSpeed(speed); });
    }

    addCommand(*this, "Slower", {Qt::Key_BracketLeft}, [&] { playback.setSpeed(playback.speed() / 2); });
    addCommand(*this, "Faster", {Qt::Key_BracketRight}, [&] { playback.setSpeed(playback.speed() * 2); });
    connect(&playback, &Playback::playingChanged, this,
            [=, &playback] { button->setText(nameOf(playback.speed())); });
    return button;
}

void Transport::showMoment() {
    if (!session_.study()) return;
    controls_->setVisible(session_.layers().chosen().run || session_.runner().slow());
    caption_->setContent(session_.runner().error() ? RichText{}
                                                         << strong("The text has an error. ", Hue::Bad)
                                                         << "This is the last problem that could be read."
                                                   : probe_.caption());
    const std::string last = std::to_string(session_.playback().lastStep());
    place_->setContent(RichText{} << (session_.runner().slow()
                                          ? "running…"
                                          : (last.size() > 4 ? "" : "step ") +
                                                std::to_string(session_.playback().stepShown()) + " of " +
                                                last));
}

}  // namespace kktlab
