#pragma once

#include <QWidget>

#include "ui/jobs/session.h"

namespace kktlab {

class ChartView;
class RichLabel;
class SystemView;

/// The step inspector: the linear system, the line search, and the function that the method works on.
class StepPanel : public QWidget {
    Q_OBJECT

public:
    explicit StepPanel(Session& session, QWidget* parent = nullptr);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void showStep();

    Session& session_;
    RichLabel* title_;
    SystemView* system_;
    RichLabel* assessment_;
    QWidget* systemSection_;
    ChartView* search_;
    QWidget* searchSection_;
};

}  // namespace kktlab
