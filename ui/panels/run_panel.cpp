#include "ui/panels/run_panel.h"

#include <QToolButton>

#include "core/picture/scene/box_figure.h"
#include "core/words/narration/verdict.h"
#include "ui/panels/algorithm_view.h"
#include "ui/panels/answer_panel.h"
#include "ui/panels/compare_table.h"
#include "ui/panels/convergence_view.h"
#include "ui/panels/iteration_table.h"
#include "ui/plot/chart_view.h"
#include "ui/widgets/checklist_view.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {

RunPanel::RunPanel(Probe& probe, QWidget* parent)
    : QWidget(parent),
      session_(probe.session()),
      unknowns_(new ChartView),
      unknownsSection_(section("What the method works on", {card(unknowns_, 3)})),
      outcome_(new RichLabel) {
    Session& session = session_;
    outcome_->setObjectName("outcome");
    unknowns_->setObjectName("unknowns");
    unknowns_->setAccessibleName("The reduced or the dual function");
    auto* conditions = new ChecklistView;
    conditions->setAccessibleName("The KKT conditions with the method's multipliers");
    conditions->setObjectName("conditions");
    QVBoxLayout* column = sideColumnIn(this);
    column->addWidget(new AnswerPanel(session, AnswerPanel::Length::Brief));
    column->addWidget(algorithmSection(session));

    QWidget* compared = section("Compared runs", {new CompareTable(session)});
    compared->hide();
    QWidget* checked = section("KKT conditions at this iterate", {card(conditions, 4)});
    connect(&session_, &Session::momentChanged, this, [this, conditions, checked] {
        if (!isVisible()) return;
        const Study& study = *session_.study();
        conditions->setChecks(checksAt(study, session_.playback().index()));
        const bool limit = session_.currentEvent().as<event::Finished>() && study.ending &&
                           !identical(study.ending->x, study.run.outcome->x);
        retitle(*checked, limit ? "KKT conditions at the run's limit" : "KKT conditions at this iterate");
    });
    column->addWidget(checked);
    column->addWidget(compared);
    connect(&session_, &Session::studyChanged, this, [this, checked, compared] {
        // There is room for one of the two, and the Point panel has the conditions too.
        checked->setVisible(session_.study()->rivals.empty());
        compared->setVisible(!session_.study()->rivals.empty());
    });
    column->addWidget(unknownsSection_, 3);
    column->addWidget(new ConvergenceView(probe), 3);
    auto* table = new IterationTable(session);
    QToolButton* all = smallButton("All columns", "Show the columns that do not fit");
    all->setObjectName("columns");
    all->setCheckable(true);
    connect(all, &QToolButton::toggled, table, &IterationTable::setShowsAll);
    column->addWidget(heading("Iterations", all));
    column->addWidget(card(table, 2), 3);
    column->addWidget(outcome_);
    connect(&session_, &Session::studyChanged, this, &RunPanel::showOutcome);
    connect(&session_, &Session::momentChanged, this, &RunPanel::showUnknowns);
}

void RunPanel::showOutcome() {
    const Study& study = *session_.study();
    outcome_->keepHeight(isVisible() && session_.runner().midDrag());
    if (study.obstacle)
        return outcome_->setContent(RichText{} << strong("The method does not apply.", Hue::Bad));
    const auto& outcome = study.run.outcome;
    outcome_->setContent(outcome && study.ending ? describeEnding(study.run.problem, *outcome, *study.ending)
                                                 : RichText{} << "Running…");
}

void RunPanel::showEvent(QShowEvent* /*event*/) {
    if (session_.study()) emit session_.momentChanged();
}

void RunPanel::showUnknowns() {
    if (!isVisible()) return;
    auto chart = unknownsChart(session_.study()->run, session_.playback().index());
    if (!chart) chart = boundsChart(session_.study()->run, session_.playback().index());
    unknownsSection_->setVisible(chart.has_value());
    if (chart) unknowns_->setChart(std::move(*chart));
}

}  // namespace kktlab
