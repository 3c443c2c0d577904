#include "ui/panels/problem_panel.h"

#include <QPushButton>

#include "core/language/rewrite.h"
#include "core/model/base/words.h"
#include "ui/panels/editor.h"
#include "ui/panels/method_panel.h"
#include "ui/panels/problem_formulas.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/option_control.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

constexpr std::size_t kMostSliders = 24;

}  // namespace

ProblemPanel::ProblemPanel(Session& session, QWidget* parent)
    : QWidget(parent),
      session_(session),
      title_(new RichLabel(14)),
      diagnostics_(new RichLabel(12)),
      fixes_(new QWidget),
      controls_(new QWidget),
      parameterColumn_(new QVBoxLayout),
      notesHeading_(heading("Try this")),
      notes_(new RichLabel) {
    diagnostics_->setObjectName("diagnostics");
    columnIn(fixes_);
    notes_->setObjectName("notes");
    auto* formulas = new FormulaList(session);
    formulas->setObjectName("problem");
    formulas->setAccessibleName("The problem as it was read");
    connect(&session_, &Session::studyChanged, this,
            [this, formulas, shown = std::optional<Problem>()]() mutable {
                const ProblemFile& file = session_.input()->file;
                if (std::exchange(shown, file.problem) != file.problem || !session_.runner().midDrag())
                    formulas->setEntries(problemFormulas(file));
            });
    QVBoxLayout* controls = columnIn(controls_);
    controls->addLayout(parameterColumn_);
    controls->addWidget(new MethodPanel(session));
    QVBoxLayout* column = columnIn(this, 12, 5);
    column->setContentsMargins(12, 8, 10, 8);
    for (QWidget* part :
         std::initializer_list<QWidget*>{title_, card(formulas, 5), new Editor(session), diagnostics_, fixes_,
                                         controls_, notesHeading_, notes_}) {
        column->addWidget(part);
    }
    column->addStretch(1);
    connect(&session_.runner(), &StudyRunner::diagnosticsChanged, this, &ProblemPanel::showDiagnostics);
    connect(&session_, &Session::studyChanged, this, &ProblemPanel::showParameters);
    connect(&session_, &Session::studyChanged, this, &ProblemPanel::showNotes);
    showDiagnostics();
}

void ProblemPanel::showDiagnostics() {
    RichText text;
    clear(*fixes_->layout());
    const auto add = [&](const TextProblem& problem, Hue hue) {
        if (problem.fix) offer(*problem.fix);
        text = text << (text.spans.empty() ? "" : "\n")
                    << strong("Line " + std::to_string(problem.position.line) + ", column " +
                                  std::to_string(problem.position.column) + ": ",
                              hue)
                    << TextSpan{problem.message.toStdString(), hue};
    };
    if (const auto& error = session_.runner().error()) add(*error, Hue::Bad);
    for (std::size_t i = 0; i < std::min<std::size_t>(session_.runner().notices().size(), 3); ++i)
        add(session_.runner().notices()[i], Hue::Muted);
    diagnostics_->showContent(text);
    fixes_->setVisible(fixes_->layout()->count() > 0);
}

void ProblemPanel::offer(const Fix& fix) {
    QPushButton* button = offerButton(QString::fromStdString(fix.label));
    button->setObjectName("fix");
    button->setProperty("role", "mend");
    connect(button, &QPushButton::clicked, this, [this, fix, meant = session_.document().text()] {
        Document& document = session_.document();
        if (document.text() != meant) return;
        document.endGesture();
        document.edit(QString::fromStdString(withFix(meant.toStdString(), fix)), Edit::Typing);
        document.endGesture();
    });
    fixes_->layout()->addWidget(button);
}

void ProblemPanel::addParameter(const ParameterInfo& parameter) {
    auto* control = new OptionControl(optionFor(parameter));
    connect(control, &OptionControl::edited, this, [this, name = parameter.name](double value) {
        session_.rewriter().control([&](std::string_view text, const ProblemSyntax& syntax) {
            return withParameter(text, syntax, name, value);
        });
    });
    connect(control, &OptionControl::released, &session_.document(), &Document::endGesture);
    parameterColumn_->addWidget(control);
    parameters_.push_back(control);
}

void ProblemPanel::showParameters() {
    if (session_.runner().lagsBehindControls()) return;
    const auto& all = session_.input()->file.parameters;
    const std::span wanted(all.data(), std::min(all.size(), kMostSliders));
    const auto serves = [](const OptionControl* control, const ParameterInfo& parameter) {
        const OptionSpec& option = control->option();
        return option.name == parameter.name && (parameter.range ? option.slider == *parameter.range
                                                                 : option.slider.contains(parameter.value));
    };
    if (!std::ranges::equal(parameters_, wanted, serves)) {
        clear(*parameterColumn_);
        parameters_.clear();
        for (const ParameterInfo& parameter : wanted) addParameter(parameter);
    }
    for (std::size_t i = 0; i < wanted.size(); ++i) parameters_[i]->setValue(wanted[i].value);
}

void ProblemPanel::showNotes() {
    constexpr qsizetype kMostShown = 4000;
    const auto shortened = [](const std::string& text, qsizetype most) {
        return QString::fromStdString(text).left(most).toStdString();
    };
    const ProblemSyntax& syntax = session_.input()->file.syntax;
    title_->setContent(RichText{} << strong(syntax.title.empty() ? "Problem" : shortened(syntax.title, 200)));
    std::string notes;
    for (const std::string& note : syntax.notes) notes += (notes.empty() ? "" : "\n") + note;
    notes_->showContent(RichText{} << shortened(notes, kMostShown));
    notesHeading_->setVisible(!notes.empty());
}

}  // namespace kktlab
