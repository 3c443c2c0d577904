#include "ui/widgets/layout.h"

#include <QAbstractButton>
#include <QKeyEvent>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>

namespace kktlab {

namespace {

class KeyKeeper : public QObject {
public:
    using QObject::QObject;

    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() != QEvent::ShortcutOverride) return false;
        const int key = dynamic_cast<QKeyEvent&>(*event).key();
        const bool presses = key == Qt::Key_Space && !watched->inherits("QSlider");
        if (presses || (key >= Qt::Key_Home && key <= Qt::Key_Down && !watched->inherits("QAbstractButton")))
            event->accept();
        return false;
    }
};

}  // namespace

void keepKeys(QWidget& control) {
    control.installEventFilter(new KeyKeeper(&control));
}

QVBoxLayout* columnIn(QWidget* parent, int margin, int spacing) {
    auto* column = new QVBoxLayout(parent);
    column->setContentsMargins(margin, margin, margin, margin);
    column->setSpacing(spacing);
    return column;
}

QVBoxLayout* sideColumnIn(QWidget* parent) {
    QVBoxLayout* column = columnIn(parent);
    column->setContentsMargins(12, 4, 12, 8);
    return column;
}

QWidget* section(const QString& title, std::initializer_list<QWidget*> parts) {
    auto* whole = new QWidget;
    QVBoxLayout* column = columnIn(whole);
    column->addWidget(heading(title));
    for (QWidget* part : parts) column->addWidget(part);
    return whole;
}

QWidget* heading(const QString& title, QWidget* control) {
    auto* bar = new QWidget;
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(0, 5, 0, 0);
    auto* label = new QLabel(title.toUpper());
    label->setTextFormat(Qt::PlainText);
    label->setProperty("role", "heading");
    label->setMinimumWidth(1);  // Or the longest heading would push a narrow panel out of view.
    row->addWidget(label, 1);
    if (control != nullptr) row->addWidget(control);
    bar->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    return bar;
}

QFrame* card(QWidget* content, int margin) {
    auto* frame = new QFrame;
    frame->setProperty("role", "card");
    columnIn(frame, margin)->addWidget(content);
    // Behind opaque content, Qt does not paint the rounded frame again.
    content->setBackgroundRole(QPalette::Base);
    content->setAutoFillBackground(true);
    return frame;
}

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setFocusPolicy(Qt::NoFocus);
    return area;
}

void retitle(QWidget& section, const QString& title) {
    section.findChild<QLabel*>()->setText(title.toUpper());
}

QPushButton* offerButton(const QString& label) {
    auto* button = new QPushButton(label.left(44).replace('&', "&&"));
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QToolButton* smallButton(const QString& text, const QString& accessibleName) {
    auto* button = new QToolButton;
    button->setText(text);
    button->setAccessibleName(accessibleName);
    button->setToolTip(accessibleName);
    button->setProperty("role", "small");

    keepKeys(*button);
    return button;
}

QWidget* fold(const QString& title, QWidget* content) {
    auto* whole = new QWidget;
    auto* button = new QToolButton;
    button->setProperty("role", "fold");
    button->setAccessibleName(title);
    button->setCheckable(true);
    keepKeys(*button);
    QVBoxLayout* column = columnIn(whole, 0, 2);
    column->addWidget(button);
    column->addWidget(content);
    const auto open = [=](bool shown) {
        button->setText((shown ? "▾ " : "▸ ") + title);
        content->setVisible(shown);
    };
    QObject::connect(button, &QToolButton::toggled, whole, open);
    open(false);
    return whole;
}

void clear(QLayout& layout) {
    while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
        if (QWidget* widget = item->widget()) {
            widget->hide();
            widget->deleteLater();
        }
    }
}

}  // namespace kktlab
