#include "ui/window/help.h"

#include <QAction>
#include <QDialog>
#include <QTabWidget>
#include <QTextBrowser>

#include "core/solve/run/method.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"

namespace kktlab {
namespace {

QString helpRow(const QString& left, const RichText& right) {
    return "<tr><td style='white-space:nowrap; padding-right:14px'><b>" + left.toHtmlEscaped() +
           "</b></td><td>" + toHtml(right, 14) + "</td></tr>";
}

QString describeMethod(const Method& method) {
    QString html = "<h2>" + toHtml(RichText{} << method.name, 14) + "</h2><p>" +
                   toHtml(RichText{} << method.summary, 14) + "</p>";
    for (const CodeLine& line : method.pseudocode)
        html += QString("<div style='margin-left:%1px'>").arg(16 + 20 * line.indent) +
                toHtml(fromMarked(line.text), 14) + "</div>";
    html += "<h3>Options</h3><table cellspacing=3>";
    for (const OptionSpec& option : method.options)
        html += helpRow(QString::fromStdString(option.name),
                        RichText{} << option.label + (option.symbol.empty() ? "" : " ") << math(option.symbol)
                                   << ". " + option.help);
    return html + "</table>";
}

QString describeKeys(const QWidget& window) {
    std::vector<std::pair<QString, QStringList>> commands;
    // The panels' keys are the rarest.
    QList<QAction*> actions = window.findChildren<QAction*>();
    const QList<QAction*> ofPanels = window.findChild<QTabWidget*>()->findChildren<QAction*>();
    std::stable_partition(actions.begin(), actions.end(),
                          [&](QAction* action) { return !ofPanels.contains(action); });
    for (const QAction* action : actions) {
        if (action->shortcuts().isEmpty() || action->objectName().isEmpty()) continue;
        if (commands.empty() || commands.back().first != action->objectName())
            commands.emplace_back(action->objectName(), QStringList());
        for (const QKeySequence& key : action->shortcuts())
            commands.back().second << key.toString(QKeySequence::NativeText);
    }
    QString html = "<h2>Keys</h2><table cellspacing=3>";
    for (const auto& [name, keys] : commands)
        html += helpRow(keys.join("   "), RichText{} << name.toStdString());
    return html +
           helpRow("Tab",
                   RichText{} << "Go from control to control; the arrows move a slider, and P animates it") +
           "</table>";
}

}  // namespace

void showHelp(QWidget& window, const Method& method) {
    auto* dialog = new QDialog(&window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Help");
    auto* page = new QTextBrowser;
    page->setAccessibleName("Help");
    page->setFont(wordsFont(14));
    page->document()->setDocumentMargin(14);
    page->setHtml(describeMethod(method) + describeKeys(window));
    columnIn(dialog, 6)->addWidget(page);
    dialog->resize(700, 640);
    dialog->open();
}

}  // namespace kktlab
