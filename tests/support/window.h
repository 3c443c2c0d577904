#pragma once

#include <QAbstractButton>
#include <QApplication>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QToolBar>

#include "tests/support/problems.h"
#include "ui/panels/editor.h"
#include "ui/plot/plane_view.h"
#include "ui/widgets/option_control.h"
#include "ui/widgets/rich_label.h"
#include "ui/window/main_window.h"

namespace kktlab::test {

/// The real window, worked through mouse and key events. Every action waits for its effects.
class User {
public:
    explicit User(const std::string& text) {
        window.session().document().reset(QString::fromStdString(text));
        window.show();
        window.activateWindow();
        if (!QTest::qWaitForWindowActive(&window)) qFatal("The window did not become active");
        window.settle();
    }

    /// The visible one, if there are several.
    template <class Widget>
    Widget& find(const QString& name = {}) {
        const auto all = window.findChildren<Widget*>(name);
        if (all.isEmpty()) qFatal("There is no widget %s", qPrintable(name));
        const auto visible = std::ranges::find_if(all, &QWidget::isVisible);
        return **(visible == all.end() ? all.begin() : visible);
    }

    bool offers(const QString& name) {
        return std::ranges::any_of(window.findChildren<QAbstractButton*>(name), &QWidget::isVisible);
    }

    std::string read(const QString& label) { return find<RichLabel>(label).plain().toStdString(); }
    std::string text() { return find<Editor>().toPlainText().toStdString(); }
    const Recording& run() { return window.session().study()->run; }

    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(window.windowHandle(), key, modifiers);
        window.settle();
    }

    void type(const QString& characters) {
        for (const QChar c : characters) {
            if (c == '\n') {
                QTest::keyClick(window.windowHandle(), Qt::Key_Return);
            } else {
                QTest::keyClick(window.windowHandle(), c.toLatin1());
            }
        }
        window.settle();
    }

    void click(QWidget& widget, QPointF at) { drag(widget, at, at); }
    void click(QWidget& widget) { click(widget, widget.rect().center()); }

    void clickCommand(const QString& name) {
        auto& bar = find<QToolBar>();
        click(*bar.widgetForAction(bar.findChild<QAction*>(name)));
    }

    void drag(QWidget& widget, QPointF from, QPointF to) {
        const auto inWindow = [&](QPointF p) { return widget.mapTo(&window, p.toPoint()); };
        const QPoint first = inWindow(from);
        const QPoint last = inWindow(to);
        QTest::mousePress(window.windowHandle(), Qt::LeftButton, {}, first);
        for (int i = 1; i <= 4 && first != last; ++i) {
            QTest::mouseMove(window.windowHandle(), first + (last - first) * i / 4);
            window.settle();
        }
        QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, {}, last);
        window.settle();
    }

    void dragOnPlot(Point from, Point to) {
        drag(window.plane(), window.plane().toWidget(from), window.plane().toWidget(to));
    }

    /// Takes a slider to this fraction of its length.
    void slide(const QString& name, double fraction) {
        QSlider& slider = *find<OptionControl>(name).findChild<QSlider*>();
        drag(slider, QRectF(slider.rect()).center(), {fraction * slider.width(), slider.height() / 2.0});
    }

    void enter(const QString& name, const QString& value) {
        click(*find<OptionControl>(name).findChild<QLineEdit*>());
        press(Qt::Key_A, Qt::ControlModifier);
        type(value + "\n");
    }

    void replaceText(const QString& problem) {
        click(find<Editor>());
        press(Qt::Key_A, Qt::ControlModifier);
        type(problem);
    }

    /// Whether a label with these words is on the plot, over the problem's own curves.
    bool plotSays(const std::string& words) {
        return std::ranges::any_of(window.plane().overlay().labels,
                                   [&](const Label& label) { return label.text.plain() == words; });
    }

    MainWindow window;
};

}  // namespace kktlab::test
