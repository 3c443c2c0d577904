#pragma once

#include "ui/jobs/session.h"
#include "ui/plot/chart_view.h"

namespace kktlab {

/// The main picture where that is bars, a network, a matrix or marginal costs.
class DiagramView : public ChartView {
    Q_OBJECT

public:
    explicit DiagramView(Session& session, QWidget* parent = nullptr);

protected:
    void areaChanged() override { refresh(); }
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    void refresh();

    Session& session_;
};

}  // namespace kktlab
