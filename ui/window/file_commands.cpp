#include "ui/window/file_commands.h"

#include <QDropEvent>
#include <QFileDialog>
#include <QMenu>
#include <QMimeData>
#include <QScopedValueRollback>
#include <QSettings>

#include "ui/document/files.h"
#include "ui/document/recovery.h"
#include "ui/widgets/dialogs.h"

namespace kktlab {
namespace {

QString nameOfFile(const QString& path) {
    return "“" + QFileInfo(path).fileName() + "”";
}

}  // namespace

FileCommands::FileCommands(Document& document, QWidget* window)
    : QObject(window), document_(document), window_(window) {
    window->setAcceptDrops(true);
    window->installEventFilter(this);
    // An editor that saves writes in several steps.
    settled_.setSingleShot(true);
    settled_.setInterval(200);
    connect(&watcher_, &QFileSystemWatcher::fileChanged, &settled_, qOverload<>(&QTimer::start));
    connect(&settled_, &QTimer::timeout, this, &FileCommands::noticeChange);
    connect(&document_, &Document::fileChanged, this, &FileCommands::adoptFile);
}

void FileCommands::adoptFile() {
    if (!watcher_.files().isEmpty()) watcher_.removePaths(watcher_.files());
    if (!QFileInfo(document_.path()).isFile()) return;
    watcher_.addPath(document_.path());
    if (window_->testAttribute(Qt::WA_DontShowOnScreen)) return;
    QSettings stored;
    QStringList recent = stored.value("recent").toStringList();
    recent.removeAll(document_.path());
    recent.prepend(document_.path());
    stored.setValue("recent", recent.mid(0, 10));
}

void FileCommands::fillRecentMenu(QMenu& menu) {
    menu.clear();
    for (const QString& path : QSettings().value("recent").toStringList()) {
        menu.addAction(QDir::toNativeSeparators(path).replace("&", "&&"), this, [this, path] { open(path); });
    }
    if (menu.isEmpty()) menu.addAction("No files yet")->setEnabled(false);
}

void FileCommands::noticeChange() {
    if (asking_) return;
    if (!document_.changedOnDisk()) return adoptFile();
    const QScopedValueRollback guard(asking_, true);
    const QString path = document_.path();
    if (!QFileInfo::exists(path)) {
        ask(window_,
            nameOfFile(path) + " has been moved or deleted. Its text is still here; save it to keep it.",
            QMessageBox::Ok, QMessageBox::Ok);
    } else if (!document_.hasUnsavedWork() ||
               ask(window_,
                   nameOfFile(path) + " was changed by another program. Load it in place of your changes? "
                                      "Undo brings them back.",
                   QMessageBox::Yes | QMessageBox::No, QMessageBox::No) == QMessageBox::Yes) {
        reportingFailure(window_, [&] {
            document_.endGesture();
            document_.edit(readProblemText(path), Edit::Typing);
            document_.endGesture();
        });
    }
    document_.keepOverDisk();
}

void FileCommands::guardAgainstCrashes(const QString& folder) {
    auto* recovery = new Recovery(document_, folder, this);
    const auto lost = recovery->findLost();
    if (!lost) return;
    const QString what = lost->path.isEmpty() ? "a problem that was never saved"
                                              : "unsaved changes to " + nameOfFile(lost->path);
    const auto answer = ask(window_,
                            "kktlab ended with " + what + ":\n\n" + lost->text.left(300).section('\n', 0, 5) +
                                "\n\nBring the text back?",
                            QMessageBox::Yes | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Yes);
    if (answer == QMessageBox::Cancel) return;
    if (answer == QMessageBox::Yes) {
        document_.reset(lost->text, lost->path);
        document_.keepOverDisk();
    }
    recovery->dismiss(*lost);
}

bool FileCommands::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::DragEnter && event->type() != QEvent::Drop) return false;
    auto& drop = dynamic_cast<QDropEvent&>(*event);
    const QString path = drop.mimeData()->urls().value(0).toLocalFile();
    if (path.isEmpty()) return false;
    drop.setDropAction(Qt::CopyAction);
    drop.accept();
    // Later, so that no question holds up the program that the file came from.
    if (event->type() == QEvent::Drop)
        QMetaObject::invokeMethod(
            this, [this, path] { open(path); }, Qt::QueuedConnection);
    return true;
}

void FileCommands::load(const QString& text) {
    if (mayDiscard()) document_.reset(text);
}

void FileCommands::chooseAndOpen() {
    const QString path = QFileDialog::getOpenFileName(
        window_, "Open a problem", QFileInfo(document_.path()).path(), "Problems (*.kkt);;All files (*)");
    if (!path.isEmpty()) open(path);
}

void FileCommands::open(const QString& path) {
    if (mayDiscard()) reportingFailure(window_, [&] { document_.open(path); });
}

bool FileCommands::save() {
    const QString path = document_.path();
    if (path.isEmpty()) return saveAs();
    if (QFileInfo::exists(path) && document_.changedOnDisk() &&
        ask(window_, nameOfFile(path) + " was changed by another program. Write over it?",
            QMessageBox::Yes | QMessageBox::No, QMessageBox::No) != QMessageBox::Yes) {
        return false;
    }
    return reportingFailure(window_, [&] { document_.saveAs(path); });
}

bool FileCommands::saveAs() {
    const QString path = askWhereToSave(window_, "Save the problem", document_.path(), "kkt");
    return !path.isEmpty() && reportingFailure(window_, [&] { document_.saveAs(path); });
}

bool FileCommands::mayDiscard() {
    if (!document_.hasUnsavedWork()) return true;
    const auto answer =
        ask(window_, "This problem has changes that are not saved.",
            QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

}  // namespace kktlab
