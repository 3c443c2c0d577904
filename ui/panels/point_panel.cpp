#include "ui/panels/point_panel.h"

#include <QLineEdit>

#include "core/solve/methods/solve.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"
#include "ui/plot/live_chart.h"
#include "ui/plot/plane_view.h"
#include "ui/widgets/checklist_view.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {

PointPanel::PointPanel(Probe& probe, PlaneView& plane, QWidget* parent)
    : QWidget(parent),
      probe_(probe),
      plane_(plane),
      entry_(new QLineEdit),
      release_(smallButton("Follow the run", "Let the probe follow the run (Esc)")),
      checklist_(new ChecklistView),
      verdict_(new RichLabel),
      along_(new LiveChart(probe, Panel::Along, &plane)),
      alongSection_(section("Along the constraint", {card(along_, 3)})) {
    entry_->setObjectName("probe");
    entry_->setAccessibleName("The probe's coordinates");
    entry_->setToolTip("Type a point, such as 1/2, sqrt(2)");
    checklist_->setObjectName("checklist");
    verdict_->setObjectName("verdict");
    verdict_->setMinimumHeight(70);

    auto* hint = new RichLabel(12);
    hint->setContent(
        RichText{} << TextSpan{
            "Click the plot to put the probe there. Drag a constraint's curve to relax it.", Hue::Muted});
    QVBoxLayout* column = sideColumnIn(this);
    // The graphs come first, so that they hold still under the pointer as the checklist grows.
    for (QWidget* part : std::initializer_list<QWidget*>{alongSection_, heading("Probe", release_), entry_,
                                                         verdict_, card(checklist_, 4), hint})
        column->addWidget(part);
    column->addStretch(1);
    connect(&probe_, &Probe::changed, this, &PointPanel::showJudgement);
    connect(&probe_, &Probe::changed, this, &PointPanel::showChart);
    connect(&plane_, &PlaneView::problemPlotChanged, this, &PointPanel::showChart);
    connect(entry_, &QLineEdit::returnPressed, this, &PointPanel::acceptTyped);
    connect(release_, &QToolButton::clicked, &probe_, &Probe::release);
}

void PointPanel::showJudgement() {
    if (!isVisible() || !probe_.judgement()) return;
    const Judgement& judgement = *probe_.judgement();
    const Problem& problem = probe_.judgedProblem();
    if (!entry_->hasFocus() || !entry_->isModified())
        entry_->setText(QString::fromStdString(withClosedForm(judgement.x)));
    release_->setEnabled(probe_.placed() || probe_.sensitivity());
    checklist_->setChecks(checklist(problem, judgement));
    verdict_->setContent(RichText{} << math(objectiveSymbol(problem)) << " = "
                                    << withClosedForm(withoutNoise(problem.asTyped(judgement.objective)))
                                    << ". " << describeVerdict(problem, judgement));
}

void PointPanel::showChart() {
    if (!isVisible() || !probe_.session().study()) return;
    alongSection_->setVisible(plane_.probeCurve().has_value());
}

void PointPanel::acceptTyped() {
    if (!probe_.session().study() || !entry_->isModified()) return;
    try {
        const Vector x = readPoint(entry_->text().toStdString());
        requireOnePerVariable(probe_.session().study()->run.problem, x, "The point");
        entry_->setModified(false);
        probe_.moveTo(x);
    } catch (const UsageError& error) {
        verdict_->setContent(RichText{} << TextSpan{error.what(), Hue::Bad});
    }
}

}  // namespace kktlab
