#include "ui/panels/cases_panel.h"

#include <QLabel>

#include "core/words/narration/answer_card.h"
#include "core/words/narration/checklist.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"
#include "ui/jobs/probe.h"
#include "ui/panels/problem_formulas.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {

CasesPanel::CasesPanel(Probe& probe, QWidget* parent)
    : QWidget(parent),
      probe_(probe),
      working_(new FormulaList(probe.session())),
      ranking_(new QLabel),
      table_(new QLabel),
      search_(new RichLabel(12)) {
    working_->setObjectName("working");
    working_->setAccessibleName("The KKT equations");
    for (const auto& [table, name] : {std::pair(ranking_, "candidates"), {table_, "cases"}}) {
        table->setObjectName(name);
        table->setFont(wordsFont(12));
        table->setTextFormat(Qt::RichText);
        table->setWordWrap(true);
        table->setMinimumWidth(1);
        table->setAccessibleName(QString("The ") + name);
        table->setTextInteractionFlags(Qt::LinksAccessibleByMouse | Qt::LinksAccessibleByKeyboard);
        table->setFocusPolicy(Qt::TabFocus);  // A click leaves the keys with the plot.
        connect(table, &QLabel::linkActivated, this,
                [this](const QString& link) { probe_.moveTo(links_.at(link.toUInt())); });
    }
    QVBoxLayout* column = sideColumnIn(this);
    column->addWidget(section("Candidates, by value", {card(ranking_), search_}));
    column->addWidget(section("KKT equations", {card(working_, 4)}));
    column->addWidget(section("Case by case", {card(table_)}));
    column->addStretch(1);
    connect(&probe_.session(), &Session::studyChanged, this, &CasesPanel::showWorking);
    connect(&probe_, &Probe::surveyChanged, this, &CasesPanel::showCases);
}

void CasesPanel::showEvent(QShowEvent* /*event*/) {
    showWorking();
    showCases();
}

void CasesPanel::showWorking() {
    if (isVisible() && probe_.session().input())
        working_->setEntries(workingFormulas(probe_.session().input()->file));
}

QString CasesPanel::linkTo(const Candidate& candidate) {
    links_.push_back(candidate.judgement.x);
    return "<a href='" + QString::number(links_.size() - 1) + "'>" +
           QString::fromStdString(describePlace(candidate)).toHtmlEscaped() + "</a>";
}

QString CasesPanel::rankingAsHtml(const Roster& roster) {
    const std::vector<Solution>& solutions = probe_.session().study()->solutions;
    const auto html = [](const RichText& text) { return toHtml(text, 12); };
    QString rows = "<tr><td></td><td>" + html(RichText{} << math(nameOfPoint(solutions[0].problem))) +
                   "</td><td align=right>" +
                   html(RichText{} << math(nameOfObjective(probe_.session().input()->file))) + "</td></tr>";
    for (const Roster::Entry& entry : roster.entries) {
        const bool wins = entry.candidate.judgement.global();
        const std::string value = formatNumber(entry.value, 6);
        rows += "<tr><td width=16>" + html(RichText{} << TextSpan{wins ? "★" : "", Hue::Star}) +
                "</td><td style='padding-bottom:4px'>" + linkTo(entry.candidate) + "<br>" +
                html(describeRole(solutions[std::min(entry.extreme, solutions.size() - 1)].problem,
                                  entry.candidate)) +
                "</td><td align=right style='white-space:nowrap'>" +
                html(RichText{} << (wins ? strong(value) : TextSpan{value})) + "</td></tr>";
    }
    return roster.entries.empty() ? "None" : "<table width='100%' cellspacing=1>" + rows + "</table>";
}

void CasesPanel::showCases() {
    if (!isVisible()) return;
    links_.clear();
    ranking_->setText(probe_.roster() ? rankingAsHtml(*probe_.roster()) : "Searching…");
    if (!probe_.roster()) return table_->setText("Searching…");
    const Problem& problem = probe_.session().study()->run.problem;
    const auto html = [](const RichText& text) { return toHtml(text, 12); };
    QString rows;
    for (const Case& each : probe_.roster()->survey.cases) {
        const RichText title = describeCase(problem, each)
                               << TextSpan{each.candidates.empty() ? ": no solution found" : "", Hue::Muted};
        rows += "<tr><td colspan=2 style='padding-top:4px'><b>" + html(title) + "</b></td></tr>";
        for (const Candidate& own : each.candidates) {
            const auto [candidate, extreme] = probe_.roster()->bestViewOf(own);
            rows +=
                "<tr><td width=16>" + html(RichText{} << markOf(candidate)) + "</td><td>" +
                linkTo(candidate) + "<br>" +
                html(describeFate(extreme == 0 ? problem : probe_.session().study()->solutions.back().problem,
                                  candidate)) +
                "</td></tr>";
        }
    }
    table_->setText("<table width='100%' cellspacing=1>" + rows + "</table>");
    search_->setContent(RichText{} << TextSpan{describeSearch(problem, probe_.roster()->survey), Hue::Muted});
}

}  // namespace kktlab
