#include "ui/panels/answer_panel.h"

#include <QClipboard>
#include <QComboBox>
#include <QGuiApplication>
#include <QPushButton>
#include <QToolButton>

#include "core/language/rewrite.h"
#include "core/words/narration/answer_card.h"
#include "ui/document/examples.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

RichText onLines(const std::vector<RichText>& lines) {
    RichText text;
    for (const RichText& line : lines) text = std::move(text) << (&line == lines.data() ? "" : "\n") << line;
    return text;
}

QWidget* conventionChoice(Session& session) {
    auto* list = new QComboBox;
    list->setObjectName("convention");
    list->setAccessibleName("The sign in the Lagrangian");
    list->setFocusPolicy(Qt::TabFocus);
    list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    keepKeys(*list);
    list->addItems({"", "Always +:  L = f + λh + μg", "Always −:  L = f − λh − μg"});
    QObject::connect(list, &QComboBox::activated, &session, [&session](int place) {
        session.rewriter().rewrite(Edit::Control, [place](std::string_view text) {
            return withConvention(text, static_cast<Convention>(place));
        });
        session.document().endGesture();
    });
    QObject::connect(&session, &Session::studyChanged, list, [list, &session] {
        const ProblemSyntax& syntax = session.input()->file.syntax;
        list->setItemText(0,
                          syntax.bothExtremes ? "− for both extremes" : "+ for a minimum, − for a maximum");
        list->setCurrentIndex(static_cast<int>(syntax.convention));
    });
    return list;
}

}  // namespace

AnswerPanel::AnswerPanel(Session& session, Length length, QWidget* parent)
    : QWidget(parent), session_(session), offers_(new QWidget) {
    columnIn(offers_);
    offers_->hide();
    if (length == Length::Brief) {
        sentence_ = new RichLabel(14);
        sentence_->setObjectName("answer");
        QVBoxLayout* column = columnIn(this);
        column->addWidget(card(sentence_, 7));
        column->addWidget(offers_);
    } else {
        QVBoxLayout* column = sideColumnIn(this);
        cards_ = {addCard(*column), addCard(*column)};
        column->addWidget(offers_);
        addButtons(*column);
    }
    connect(&session_, &Session::studyChanged, this, &AnswerPanel::showAnswer);
}

AnswerPanel::Labels AnswerPanel::addCard(QVBoxLayout& column) {
    auto* inside = new QWidget;
    const Labels labels{card(inside, 12), new RichLabel(17), new RichLabel(19), new RichLabel(14),
                        new RichLabel(12)};
    QVBoxLayout* lines = columnIn(inside, 0, 8);
    for (const auto& [label, name] : {std::pair(labels.headline, "headline"),
                                      {labels.values, "values"},
                                      {labels.details, "details"},
                                      {labels.grounds, "grounds"}}) {
        label->setObjectName(name);
        lines->addWidget(label);
    }
    column.addWidget(labels.frame);
    return labels;
}

void AnswerPanel::addButtons(QVBoxLayout& column) {
    const auto add = [&](const QString& label, const char* name, const std::function<void()>& act) {
        QPushButton* button = offerButton(label);
        button->setObjectName(name);
        connect(button, &QPushButton::clicked, this, act);
        column.addWidget(button);
        return button;
    };
    add("Show the worked solution", "explain", [this] { emit workingWanted(); });
    QPushButton* copy = add("Copy the answer", "copy", [this] {
        if (!session_.study()) return;
        std::string text;
        for (const Solution& solution : session_.study()->solutions)
            text += answerCard(session_.input()->file, solution).plain();
        QGuiApplication::clipboard()->setText(QString::fromStdString(text));
    });
    connect(copy, &QPushButton::clicked, copy, [copy] { copy->setText("Copied"); });
    connect(&session_, &Session::studyChanged, copy, [copy, label = copy->text()] { copy->setText(label); });
    add("Watch the algorithm", "watch", [this] {
        emit runWanted();
        session_.playback().play();
    });
    column.addWidget(section("Sign in the Lagrangian", {conventionChoice(session_)}));
    column.addStretch(1);
}

void AnswerPanel::showEvent(QShowEvent* /*event*/) {
    showAnswer();
}

void AnswerPanel::showAnswer() {
    if (!isVisible() || !session_.study()) return;
    const std::vector<Solution>& solutions = session_.study()->solutions;
    showRemedies();
    if (sentence_ != nullptr) {
        sentence_->keepHeight(session_.runner().midDrag());
        sentence_->setContent(answerSentence(session_.input()->file, solutions));
    }
    for (std::size_t i = 0; i < cards_.size(); ++i) {
        cards_[i].frame->setVisible(i < solutions.size());
        if (i >= solutions.size()) continue;
        AnswerCard answer = answerCard(session_.input()->file, solutions[i]);
        // Where there is no point to show, the reason is the answer.
        for (TextSpan& span : answer.grounds.spans) span.ink = answer.values.empty() ? Hue::Text : Hue::Muted;
        cards_[i].grounds->setTextSize(answer.values.empty() ? 14 : 12);
        cards_[i].values->setTextSize(
            solutions[i].points.size() > 1 || solutions.size() > 1 || answer.values.size() > 7 ? 15 : 19);
        cards_[i].headline->setContent(answer.headline);
        cards_[i].values->showContent(onLines(answer.values));
        cards_[i].details->showContent(onLines(answer.details));
        cards_[i].grounds->showContent(answer.grounds);
    }
}

std::vector<Remedy> AnswerPanel::remedies() const {
    const Study& study = *session_.study();
    std::vector<Remedy> all = study.remedies;
    if (missesAnswer(*session_.input(), study))
        all.push_back(
            {"Bring the answer into view", [](std::string_view text) { return withView(text, {}); }, true});
    const auto misfits = std::ranges::count(all, true, &Remedy::ofSetup);
    if (misfits > 1 || (misfits == 1 && hasExampleTitle(session_.document().text())))
        all.insert(all.begin(), {kAfreshLabel, afresh});
    return all;
}

void AnswerPanel::showRemedies() {
    std::vector<std::string> labels;
    for (const Remedy& remedy : remedies()) labels.push_back(remedy.label);
    if (std::exchange(offered_, labels) == labels) return;
    clear(*offers_->layout());
    offers_->setVisible(!labels.empty());
    for (const std::string& label : labels) {
        QPushButton* button = offerButton(QString::fromStdString(label));
        button->setObjectName("remedy");
        button->setProperty("role", "mend");
        connect(button, &QPushButton::clicked, this, [this, label] {
            const std::vector<Remedy> all = remedies();
            const auto remedy = std::ranges::find(all, label, &Remedy::label);
            if (remedy == all.end() || !session_.runner().isCurrent()) return;
            session_.document().endGesture();
            session_.rewriter().rewrite(Edit::Control, remedy->rewrite);
            session_.document().endGesture();
        });
        offers_->layout()->addWidget(button);
    }
}

}  // namespace kktlab
