#include "ui/window/file_commands.h"

#include <QFileDialog>
#include <QMessageBox>

#include "ui/document/files.h"

namespace kktlab {
namespace {

const char* const kProblemFiles = "Problems (*.kkt);;All files (*)";

}  // namespace

bool FileCommands::attempt(const std::function<void()>& action) {
    try {
        action();
        return true;
    } catch (const FileError& error) {
        QMessageBox box(QMessageBox::Warning, "kktlab", error.what(), QMessageBox::Ok, window_);
        box.setTextFormat(Qt::PlainText);
        box.exec();
        return false;
    }
}

void FileCommands::load(const QString& text) {
    if (mayDiscard()) document_.reset(text);
}

void FileCommands::chooseAndOpen() {
    const QString path = QFileDialog::getOpenFileName(window_, "Open a problem",
                                                      QFileInfo(document_.path()).path(), kProblemFiles);
    if (!path.isEmpty()) open(path);
}

void FileCommands::open(const QString& path) {
    if (mayDiscard()) attempt([&] { document_.open(path); });
}

bool FileCommands::save() {
    return document_.path().isEmpty() ? saveAs() : attempt([this] { document_.saveAs(document_.path()); });
}

bool FileCommands::saveAs() {
    QFileDialog dialog(window_, "Save the problem",
                       document_.path().isEmpty() ? "problem.kkt" : document_.path(), kProblemFiles);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix("kkt");
    return dialog.exec() == QDialog::Accepted &&
           attempt([&] { document_.saveAs(dialog.selectedFiles().front()); });
}

bool FileCommands::mayDiscard() {
    if (!document_.hasUnsavedWork()) return true;
    const auto answer = QMessageBox::question(
        window_, "kktlab", "This problem has changes that are not saved.",
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

}  // namespace kktlab
