#include "ui/panels/method_panel.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QPainter>
#include <QStyledItemDelegate>

#include "core/language/rewrite.h"
#include "core/solve/methods/methods.h"
#include "core/words/narration/table.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/option_control.h"

namespace kktlab {
namespace {

constexpr int kObstacleRole = Qt::UserRole;

/// A method's name, with its summary below it or the reason why it does not apply.
class MethodDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& /*index*/) const override {
        return {480, 40};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        if (option.state.testFlag(QStyle::State_Selected))
            painter->fillRect(option.rect, colorOf(Surface::Highlight));
        const QString obstacle = index.data(kObstacleRole).toString();
        const QRect area = option.rect.adjusted(10, 3, -8, -3);
        QFont name = wordsFont(13);
        name.setBold(obstacle.isEmpty());
        painter->setFont(name);
        painter->setPen(colorOf(obstacle.isEmpty() ? Hue::Text : Hue::Level));
        painter->drawText(area, Qt::AlignTop, index.data().toString());
        painter->setFont(wordsFont(12));
        painter->setPen(colorOf(obstacle.isEmpty() ? Hue::Muted : Hue::Bad));
        const QString detail =
            obstacle.isEmpty() ? index.data(Qt::AccessibleDescriptionRole).toString() : "✗ " + obstacle;
        painter->drawText(area, Qt::AlignBottom,
                          painter->fontMetrics().elidedText(detail, Qt::ElideRight, area.width()));
    }
};

/// The wheel scrolls the panel, and never changes the method in passing.
class MethodList : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

}  // namespace

MethodPanel::MethodPanel(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), list_(new MethodList), optionColumn_(new QVBoxLayout) {
    list_->setObjectName("method");
    list_->setAccessibleName("Method");
    list_->setFocusPolicy(Qt::TabFocus);
    keepKeys(*list_);
    list_->setItemDelegate(new MethodDelegate(list_));
    list_->setMaxVisibleItems(20);
    list_->view()->setMinimumWidth(560);
    list_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    for (const Method* method : allMethods()) {
        list_->addItem(QString::fromStdString(method->name));
        list_->setItemData(list_->count() - 1, QString::fromStdString(method->summary),
                           Qt::AccessibleDescriptionRole);
    }
    QVBoxLayout* column = columnIn(this);
    column->addWidget(heading("Method"));
    column->addWidget(list_);
    column->addLayout(optionColumn_);
    connect(list_, &QComboBox::activated, this, [this](int place) {
        if (allMethods()[place] == shown_) return;
        session_.rewriter().rewrite(Edit::Control, [place](std::string_view text) {
            return withMethod(text, allMethods()[place]->id);
        });
        session_.document().endGesture();
    });
    connect(&session_, &Session::studyChanged, this, &MethodPanel::showMethod);
    connect(&session_, &Session::momentChanged, this, &MethodPanel::showWeight);
}

QWidget* MethodPanel::makeGroup(const Method& method, OptionGroup group) {
    auto* box = new QWidget;
    QVBoxLayout* column = columnIn(box, 0, 3);
    for (const OptionSpec& option : method.options) {
        if (option.group != group) continue;
        auto* control = new OptionControl(option.withRoomFor(session_.input()->settings[option]));
        connect(control, &OptionControl::edited, this, [this, &option](double value) {
            session_.rewriter().control([&](std::string_view text, const ProblemSyntax& syntax) {
                return withOption(text, syntax, option.name, option.print(value));
            });
        });
        connect(control, &OptionControl::released, &session_.document(), &Document::endGesture);
        column->addWidget(control);
        options_.push_back(control);
    }
    return box;
}

QWidget* MethodPanel::makeWeightControl(Reformulation reformulation) {
    weight_ = new OptionControl(
        {.name = "weight",
         .label = "Landscape at",
         .symbol = weightSymbol(reformulation),
         .help = "Deforms the landscape and moves its minimizer along the path. The run stays as it is.",
         .initial = 1,
         .slider = {0.01, 1e6}});
    connect(weight_, &OptionControl::edited, &session_.function(), &FunctionChoice::slideWeight);
    return weight_;
}

void MethodPanel::rebuild(const Method& method, Reformulation reformulation) {
    shown_ = &method;
    shownReformulation_ = reformulation;
    clear(*optionColumn_);
    options_.clear();
    weight_ = nullptr;
    optionColumn_->addWidget(makeGroup(method, OptionGroup::Main));
    if (reformulation != Reformulation::None) optionColumn_->addWidget(makeWeightControl(reformulation));
    for (const auto& [group, title] :
         {std::pair{OptionGroup::LineSearch, "Line search"}, {OptionGroup::Advanced, "Advanced"}}) {
        if (std::ranges::count(method.options, group, &OptionSpec::group) > 0)
            optionColumn_->addWidget(fold(title, makeGroup(method, group)));
    }
}

void MethodPanel::showMethod() {
    if (session_.runner().lagsBehindControls()) return;
    const StudyInput& input = *session_.input();
    const Method& method = input.settings.method();
    if (std::exchange(obstacles_, input.obstacles) != input.obstacles) {
        for (int place = 0; const auto& obstacle : obstacles_)
            list_->setItemData(place++, QString::fromStdString(obstacle.value_or("")), kObstacleRole);
    }
    if (const auto place = std::ranges::find(allMethods(), &method) - allMethods().begin();
        place != list_->currentIndex())
        list_->setCurrentIndex(static_cast<int>(place));
    const Reformulation reformulation = input.file.syntax.methods.empty()
                                            ? Reformulation::None
                                            : session_.study()->run.settings.method().reformulation;
    const auto outgrown = [&](const OptionControl* control) {
        return control->option().kind != OptionKind::Choice &&
               control->option().withRoomFor(input.settings[control->option()]).slider !=
                   control->option().slider;
    };
    if (&method != shown_ || reformulation != shownReformulation_ ||
        (session_.runner().lastEdit() != Edit::Control && std::ranges::any_of(options_, outgrown)))
        rebuild(method, reformulation);
    for (OptionControl* control : options_) control->setValue(input.settings[control->option()]);
}

void MethodPanel::showWeight() {
    if (weight_ == nullptr) return;
    const double weight = session_.function().weight();
    weight_->setEnabled(!std::isnan(weight));
    if (!std::isnan(weight)) weight_->setValue(weight);
}

}  // namespace kktlab
