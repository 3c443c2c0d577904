#pragma once

#include <QWidget>

#include "ui/jobs/probe.h"
#include "ui/jobs/session.h"

class QMenu;

namespace kktlab {

/// The logarithmic convergence chart, with a menu of its series.
class ConvergenceView : public QWidget {
    Q_OBJECT

public:
    explicit ConvergenceView(Probe& probe, QWidget* parent = nullptr);

private:
    void fillMenu(QMenu& menu);

    Session& session_;
};

}  // namespace kktlab
