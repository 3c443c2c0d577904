#pragma once

#include <QFileSystemWatcher>
#include <QTimer>
#include <QWidget>

#include "ui/document/document.h"

class QMenu;

namespace kktlab {

/// Opening and saving, with their dialogs, dropped files, and changes by other programs. None of them loses
/// work without asking.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(Document& document, QWidget* window);

    /// From now on unsaved work is copied to this folder. First offers back what an earlier process left
    /// there.
    void guardAgainstCrashes(const QString& folder);
    void fillRecentMenu(QMenu& menu);

    /// Replaces the document by a text that has no file, or by what a link holds.
    void load(const QString& text);

    void chooseAndOpen();
    void open(const QString& path);

    /// These call `then` once the work is safe, or has been given up.
    using Then = std::function<void()>;
    void save(const Then& then = {});
    void saveAs(const Then& then = {});
    void discard(const Then& then);

signals:
    /// The last moment to bring the document up to date.
    void saving();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void adoptFile();
    void noticeChange();
    void reload();
    void write(const QString& path, const Then& then);

    Document& document_;
    QWidget* window_;
    QFileSystemWatcher watcher_;
    QTimer settled_;
    bool asking_ = false;
};

}  // namespace kktlab
