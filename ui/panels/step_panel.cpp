#include "ui/panels/step_panel.h"

#include "core/words/narration/phrases.h"
#include "core/words/narration/system_names.h"
#include "ui/panels/algorithm_view.h"
#include "ui/panels/system_view.h"
#include "ui/plot/chart_view.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {

StepPanel::StepPanel(Session& session, QWidget* parent)
    : QWidget(parent),
      session_(session),
      title_(new RichLabel(14)),
      system_(new SystemView),
      assessment_(new RichLabel(12)),
      systemSection_(section("Linear system", {card(system_), assessment_})),
      search_(new ChartView),
      searchSection_(section("Line search", {card(search_, 3)})) {
    assessment_->setObjectName("assessment");
    search_->setObjectName("search");
    search_->setAccessibleName("Line search");
    search_->setMinimumHeight(190);
    QVBoxLayout* column = sideColumnIn(this);
    column->addWidget(algorithmSection(session));
    column->addSpacing(4);
    column->addWidget(title_);
    column->addWidget(systemSection_);
    column->addWidget(searchSection_);
    column->addStretch(1);
    connect(&session_, &Session::momentChanged, this, &StepPanel::showStep);
}

void StepPanel::showEvent(QShowEvent* /*event*/) {
    session_.runner().setInspected(this, true);
    showStep();
}

void StepPanel::hideEvent(QHideEvent* /*event*/) {
    session_.runner().setInspected(this, false);
}

void StepPanel::showStep() {
    if (!isVisible() || !session_.study()) return;
    const Recording& run = session_.study()->run;
    const Event* event = eventWithPlan(run, session_.playback().index());
    const std::optional<LinearSystem> none;
    const auto& system = event != nullptr ? event->plan->system : none;
    const auto chart = event != nullptr ? lineSearchChart(run.problem, *event) : std::nullopt;
    if (system || chart) {
        const Index from = event->state.iteration - (event->as<event::StepTaken>() ? 1 : 0);
        title_->setContent(RichText{} << strong("Step " + std::to_string(from + 1)) << ", from "
                                      << math(iterateName(from), Hue::Run) << " = "
                                      << formatPoint(asSpan(event->plan->from), 4, 1e-9));
    } else {
        const bool late = session_.currentEvent().state.iteration > 100;
        title_->setContent(RichText{}
                           << TextSpan{late ? "A long run keeps the detail of its first steps only."
                                            : "There is no linear system or line search here.",
                                       Hue::Muted});
    }
    systemSection_->setVisible(system.has_value());
    searchSection_->setVisible(chart.has_value());
    if (chart) search_->setChart(*chart);
    if (!system) return;
    system_->setSystem(*system);
    const SystemNames names = namesOf(*system);
    const RichText rows = RichText{} << "The rows of " << math(names.constraints) << " are the gradients of "
                                     << constraintList(run.problem, system->rows) << ".\n";
    const bool namesLagrangian = names.hessian.find('L') != std::string::npos;
    RichText negated;
    if (run.problem.sense() == Sense::Maximize && system->kind != SystemKind::PhaseOne) {
        negated =
            RichText{} << "The method minimizes, so in this system " << math(namesLagrangian ? "L" : "f")
                       << (namesLagrangian ? " is the Lagrangian of" : " is") << " the negated objective.\n";
    }
    assessment_->setContent(negated << (system->rows.empty() ? RichText{} : rows) << assessSystem(*system));
}

}  // namespace kktlab
