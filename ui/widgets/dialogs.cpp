#include "ui/widgets/dialogs.h"

#include <QFileDialog>

namespace kktlab {

QMessageBox::StandardButton ask(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons,
                                QMessageBox::StandardButton usual) {
    QMessageBox box(buttons == QMessageBox::Ok ? QMessageBox::Warning : QMessageBox::Question, "kktlab", text,
                    buttons, parent);
    box.setTextFormat(Qt::PlainText);
    box.setDefaultButton(usual);
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

bool reportingFailure(QWidget* parent, const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const std::exception& error) {
        ask(parent, error.what(), QMessageBox::Ok, QMessageBox::Ok);
        return false;
    }
}

QString askWhereToSave(QWidget* parent, const QString& title, const QString& beside, const QString& suffix) {
    const QFileInfo known(beside.isEmpty() ? "problem" : beside);
    QFileDialog dialog(parent, title, known.dir().filePath(known.completeBaseName() + "." + suffix),
                       "*." + suffix);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().front() : QString();
}

}  // namespace kktlab
