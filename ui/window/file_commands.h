#pragma once

#include <QWidget>

#include "ui/document/document.h"

namespace kktlab {

/// Opening and saving, with their dialogs. None of them loses work without asking.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(Document& document, QWidget* window)
        : QObject(window), document_(document), window_(window) {}

    /// Replaces the document by a text that has no file.
    void load(const QString& text);

    void chooseAndOpen();
    void open(const QString& path);

    /// These return whether the work is safe, or has been given up.
    bool save();
    bool saveAs();
    bool mayDiscard();

private:
    bool attempt(const std::function<void()>& action);

    Document& document_;
    QWidget* window_;
};

}  // namespace kktlab
