#pragma once

#include <QWidget>

#include "ui/jobs/director.h"
#include "ui/jobs/probe.h"

class QHBoxLayout;
class QToolButton;

namespace kktlab {

class RichLabel;

/// The caption, and the buttons, keys and timeline that move through the run.
class Transport : public QWidget {
    Q_OBJECT

public:
    explicit Transport(Probe& probe, Director& director, QWidget* parent = nullptr);

    void setMagnification(double magnification);
    void setPresenting(bool presenting) { presenting_ = presenting; }

signals:
    /// Esc was pressed with no run to cancel and no probe to let go of.
    void escaped();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void addButtons(QHBoxLayout& row, Director& director);
    QWidget* makeSpeedButton();
    void showMoment();

    Probe& probe_;
    Session& session_;
    RichLabel* caption_;
    QWidget* controls_;
    QHBoxLayout* timelineSeat_;  ///< Between the buttons and the step's number.
    QWidget* timeline_;
    RichLabel* place_;
    QToolButton* cancel_;
    bool presenting_ = false;
};

}  // namespace kktlab
