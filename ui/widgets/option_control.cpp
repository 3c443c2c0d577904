#include "ui/widgets/option_control.h"

#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QLineEdit>
#include <QSlider>
#include <QToolButton>
#include <QtMath>

#include "ui/style/theme.h"
#include "ui/typeset/typeset_box.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

constexpr int kPositions = 400;
constexpr int kEntryPadding = 12;

/// The value on the scale along which the slider is even.
double stretched(const OptionSpec& option, double value) {
    if (option.scale == Scale::Linear) return value;
    return std::log(std::max(option.scale == Scale::AboveOne ? value - 1 : value, 1e-300));
}

Range stretchedRange(const OptionSpec& option) {
    return {stretched(option, option.slider.low), stretched(option, option.slider.high)};
}

int positionOf(const OptionSpec& option, double value) {
    if (std::isnan(value)) return 0;
    const Range range = stretchedRange(option);
    const double fraction = std::clamp((stretched(option, value) - range.low) / range.size(), 0.0, 1.0);
    return std::max(static_cast<int>(std::lround(fraction * kPositions)),
                    option.kind == OptionKind::NumberOrWord ? 1 : 0);
}

/// A round number, since it is written into the problem's text.
double valueAt(const OptionSpec& option, int position) {
    if (position == 0) return option.kind == OptionKind::NumberOrWord ? kNaN : option.slider.low;
    if (position == kPositions) return option.slider.high;
    const Range range = stretchedRange(option);
    const double along = range.at(static_cast<double>(position) / kPositions);
    if (option.scale == Scale::Linear)
        return roundToResolution(along, option.kind == OptionKind::Count ? 1 : range.size() / kPositions);
    const double value = roundToDigits(std::exp(along), 2);
    if (option.kind == OptionKind::Count) return std::round(value);
    return option.scale == Scale::AboveOne ? roundToDigits(value < 10 ? 1 + value : value, 6) : value;
}

}  // namespace

OptionControl::OptionControl(OptionSpec option, Look look, double magnification)
    : option_(std::move(option)), look_(look), value_(option_.initial), complaint_(new RichLabel(12)) {
    setObjectName(QString::fromStdString(option_.name));
    setToolTip(toHtml(RichText{} << option_.help, 13));
    const RichText name = RichText{} << option_.label + (option_.label.empty() ? "" : " ")
                                     << math(option_.symbol);
    auto* row = new QHBoxLayout;
    QVBoxLayout* column = columnIn(this, 0, 0);
    column->addLayout(row);
    if (look == Look::Presenting) {
        const RichText brief = option_.symbol.empty() ? name : RichText{} << math(option_.symbol);
        auto* label = new RichLabel(std::round(16 * magnification));
        label->setContent(brief);
        label->setFixedWidth(qCeil(typeset(brief, 17 * magnification).width()) + 6);
        row->addWidget(label);
        row->addWidget(makeSlider(), 1);
        row->addWidget(makeEntry(magnification));
        row->addWidget(makeAnimator());
    } else {
        auto* label = new RichLabel;
        label->setContent(name);
        row->addWidget(label, 1);
        if (option_.kind != OptionKind::Choice) row->addWidget(makeAnimator());
        row->addWidget(option_.kind == OptionKind::Choice ? makeChoices() : makeEntry(1));
        if (entry_ != nullptr) column->addWidget(makeSlider());
    }
    column->addWidget(complaint_);
    complaint_->setObjectName("complaint");
    complaint_->hide();
    for (QWidget* input : std::initializer_list<QWidget*>{entry_, slider_, choices_}) {
        if (input == nullptr) continue;
        input->setAccessibleName(QString::fromStdString(name.plain()));
        input->installEventFilter(this);
        if (input != entry_) keepKeys(*input);
    }
    showValue();
}

QWidget* OptionControl::makeEntry(double magnification) {
    entry_ = new QLineEdit;
    entry_->setAlignment(Qt::AlignRight);
    entry_->setFixedWidth(look_ == Look::Presenting ? static_cast<int>(80 * magnification) : 84);
    if (look_ == Look::Presenting) entry_->setFont(wordsFont(14 * magnification, true));
    connect(entry_, &QLineEdit::editingFinished, this, &OptionControl::acceptTyped);
    connect(entry_, &QLineEdit::returnPressed, this, [this] { window()->setFocus(); });
    return entry_;
}

QWidget* OptionControl::makeSlider() {
    slider_ = new QSlider(Qt::Horizontal);
    slider_->setRange(0, kPositions);
    slider_->setSingleStep(8);
    slider_->setFocusPolicy(Qt::TabFocus);
    connect(slider_, &QSlider::valueChanged, this,
            [this](int position) { edit(valueAt(option_, position)); });
    connect(slider_, &QSlider::sliderReleased, this, &OptionControl::released);
    return slider_;
}

QWidget* OptionControl::makeAnimator() {
    animator_ = smallButton("▶", "Animate this slider (P)");
    animator_->setCheckable(true);
    animator_->setFocusPolicy(Qt::NoFocus);
    animator_->setFixedHeight(18);
    if (look_ != Look::Presenting)
        animator_->hide();  // Showing it before it has a parent would open a window.
    animation_.setInterval(33);
    connect(&animation_, &QTimer::timeout, this, &OptionControl::animate);
    connect(animator_, &QToolButton::toggled, this, [this](bool on) {
        on ? animation_.start() : animation_.stop();
        animator_->setText(on ? "■" : "▶");
        showAnimator();
        if (!on) emit released();
    });
    return animator_;
}

void OptionControl::animate() {
    const int least = option_.kind == OptionKind::NumberOrWord ? 1 : 0;
    if (slider_->value() <= least) heading_ = 1;
    if (slider_->value() == kPositions) heading_ = -1;
    slider_->setValue(std::max(least, slider_->value() + 2 * heading_));
}

/// Only under the pointer or with the focus, which keeps the panel calm.
void OptionControl::showAnimator() {
    animator_->setVisible(look_ == Look::Presenting || animator_->isChecked() || underMouse() ||
                          slider_->hasFocus());
}

bool OptionControl::event(QEvent* event) {
    if (animator_ != nullptr && slider_ != nullptr) {
        if (event->type() == QEvent::Enter || event->type() == QEvent::Leave) showAnimator();
        if (event->type() == QEvent::Hide) animator_->setChecked(false);
    }
    return QWidget::event(event);
}

QWidget* OptionControl::makeChoices() {
    choices_ = new QComboBox;
    for (const std::string& choice : option_.choices) choices_->addItem(QString::fromStdString(choice));
    choices_->setFocusPolicy(Qt::TabFocus);
    connect(choices_, &QComboBox::activated, this, [this](int place) {
        edit(place);
        emit released();
    });
    return choices_;
}

void OptionControl::setValue(double value) {
    if (slider_ != nullptr && (slider_->isSliderDown() || entry_->isModified() || animation_.isActive()))
        return;
    value_ = value;
    showValue();
}

void OptionControl::showValue() {
    if (choices_ != nullptr) return choices_->setCurrentIndex(static_cast<int>(value_));
    const bool typable = entry_->hasFocus() || std::isnan(value_) || option_.kind == OptionKind::Count;
    auto text =
        QString::fromStdString(typable ? option_.print(option_.kind == OptionKind::Count || std::isnan(value_)
                                                           ? value_
                                                           : roundToDigits(value_, 6))
                                       : formatNumber(value_));
    // A number that is cut off would be another number.
    for (int digits = 3; digits > 0 && !typable &&
                         entry_->fontMetrics().horizontalAdvance(text) > entry_->width() - kEntryPadding;
         --digits)
        text = QString::fromStdString(formatNumber(value_, digits));
    if (text != entry_->text() || entry_->isModified()) entry_->setText(text);
    const QSignalBlocker quiet(slider_);
    const double atSlider = valueAt(option_, slider_->value());
    if (!slider_->isSliderDown() && !animation_.isActive() && atSlider != value_)
        slider_->setValue(positionOf(option_, value_));
}

void OptionControl::edit(double value) {
    complaint_->hide();
    value_ = value;
    showValue();
    emit edited(value);
}

void OptionControl::acceptTyped() {
    if (!entry_->isModified()) return;
    try {
        edit(option_.parse(entry_->text().trimmed().toStdString()));
        emit released();
    } catch (const UsageError& error) {
        complaint_->showContent(RichText{} << TextSpan{error.what(), Hue::Bad});
        showValue();
    }
}

bool OptionControl::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    if (watched == entry_ && (type == QEvent::FocusIn || type == QEvent::FocusOut) && !entry_->isModified()) {
        showValue();
        if (type == QEvent::FocusIn)
            QMetaObject::invokeMethod(entry_, &QLineEdit::selectAll, Qt::QueuedConnection);
    }
    // So that the keys step through the run again.
    if (watched == slider_ && type == QEvent::MouseButtonPress) window()->setFocus();
    if (watched == slider_) {
        if (type == QEvent::FocusIn || type == QEvent::FocusOut) showAnimator();
        if (type == QEvent::MouseButtonPress) animator_->setChecked(false);
        if (type == QEvent::KeyPress && dynamic_cast<QKeyEvent&>(*event).key() == Qt::Key_P)
            animator_->toggle();
    }
    // The wheel scrolls the panel, and never changes a value in passing.
    if (type == QEvent::Wheel) event->ignore();
    return type == QEvent::Wheel;
}

}  // namespace kktlab
