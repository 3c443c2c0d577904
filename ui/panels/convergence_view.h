#pragma once

#include <map>

#include "ui/jobs/session.h"
#include "ui/plot/chart_view.h"

class QMenu;

namespace kktlab {

/// The logarithmic convergence chart, with a menu of its series.
class ConvergenceView : public QWidget {
    Q_OBJECT

public:
    explicit ConvergenceView(Session& session, QWidget* parent = nullptr);

private:
    bool shows(const Series& series) const;
    void showSeries();
    void fillMenu(QMenu& menu);

    Session& session_;
    ChartView* chart_;
    std::map<std::string, bool> chosen_;  ///< By symbol, where the user has said.
};

}  // namespace kktlab
