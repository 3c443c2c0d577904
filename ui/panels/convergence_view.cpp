#include "ui/panels/convergence_view.h"

#include <QMenu>

#include "ui/widgets/layout.h"

namespace kktlab {

ConvergenceView::ConvergenceView(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), chart_(new ChartView) {
    chart_->setObjectName("convergence");
    chart_->setAccessibleName("Convergence");
    QToolButton* choose = smallButton("Series ▾", "Choose the series");
    auto* menu = new QMenu(choose);
    choose->setMenu(menu);
    QVBoxLayout* column = columnIn(this);
    column->addWidget(heading("Convergence", choose));
    column->addWidget(card(chart_, 3), 1);
    connect(menu, &QMenu::aboutToShow, this, [this, menu] { fillMenu(*menu); });
    connect(&session_, &Session::studyChanged, this, &ConvergenceView::showSeries);
    connect(&session_, &Session::momentChanged, this,
            [this] { chart_->setCursorAt(static_cast<double>(session_.currentEvent().state.iteration)); });
    connect(chart_, &ChartView::picked, this,
            [this](double step) { session_.playback().seekIteration(std::lround(step)); });
}

bool ConvergenceView::shows(const Series& series) const {
    const auto choice = chosen_.find(series.symbol);
    return choice == chosen_.end() ? series.usual : choice->second;
}

void ConvergenceView::showSeries() {
    const Study& study = *session_.study();
    std::vector<Series> shown;
    std::ranges::copy_if(study.series, std::back_inserter(shown),
                         [this](const Series& series) { return shows(series); });
    chart_->setChart(convergenceChart(study.run, shown));
}

void ConvergenceView::fillMenu(QMenu& menu) {
    menu.clear();
    if (!session_.study()) return;
    for (const Series& series : session_.study()->series) {
        QAction* action = menu.addAction(QString::fromStdString(series.meaning + "\t" + series.symbol));
        action->setCheckable(true);
        action->setChecked(shows(series));
        connect(action, &QAction::toggled, this, [this, symbol = series.symbol](bool on) {
            chosen_[symbol] = on;
            showSeries();
        });
    }
}

}  // namespace kktlab
