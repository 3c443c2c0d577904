#include "ui/document/document.h"

#include <QFileInfo>
#include "ui/document/files.h"

namespace kktlab {

Difference Difference::between(const QString& before, const QString& after) {
    const qsizetype shorter = std::min(before.size(), after.size());
    qsizetype head = 0;
    while (head < shorter && before[head] == after[head]) ++head;
    if (head > 0 && before[head - 1].isHighSurrogate()) --head;
    qsizetype tail = 0;
    while (tail < shorter - head && before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;
    if (tail > 0 && before[before.size() - tail].isLowSurrogate()) --tail;
    return {head, before.mid(head, before.size() - head - tail), after.mid(head, after.size() - head - tail)};
}

namespace {

/// Null if it cannot be read.
QString textOnDisk(const QString& path) {
    try {
        return readProblemText(path);
    } catch (const FileError&) {
        return {};
    }
}

}  // namespace

class Document::Change : public QUndoCommand {
public:
    Change(Document& document, const QString& text, Edit kind)
        : document_(document),
          difference_(Difference::between(document.text_, text)),
          kind_(kind),
          gesture_(document.gesture_) {}

    int id() const override { return static_cast<int>(kind_); }

    void redo() override {
        document_.text_.replace(difference_.at, difference_.removed.size(), difference_.inserted);
        emit document_.textChanged(kind_);
    }

    void undo() override {
        revert(document_.text_);
        emit document_.textChanged(kind_);
    }

    bool mergeWith(const QUndoCommand* command) override {
        const auto& next = dynamic_cast<const Change&>(*command);
        if (next.gesture_ != gesture_) return false;
        QString original = document_.text_;
        next.revert(original);
        revert(original);
        difference_ = Difference::between(original, document_.text_);
        setObsolete(original == document_.text_);
        return true;
    }

private:
    void revert(QString& text) const {
        text.replace(difference_.at, difference_.inserted.size(), difference_.removed);
    }

    Document& document_;
    Difference difference_;
    Edit kind_;
    int gesture_;
};

void Document::edit(const QString& text, Edit kind) {
    if (text == text_) return;
    worked_ = worked_ || kind == Edit::Typing || (kind == Edit::Control && !path_.isEmpty());
    undoStack_.push(new Change(*this, text, kind));
}

void Document::reset(const QString& text, const QString& path) {
    undoStack_.clear();
    text_ = savedText_ = text;
    path_ = path.isEmpty() ? path : QFileInfo(path).absoluteFilePath();
    worked_ = false;
    emit textChanged(Edit::Replace);
    emit fileChanged();
}

void Document::open(const QString& path) {
    reset(readProblemText(path), path);
}

void Document::saveAs(const QString& path) {
    writeFile(path, text_.toUtf8());
    savedText_ = text_;
    path_ = QFileInfo(path).absoluteFilePath();
    endGesture();
    emit fileChanged();
}

bool Document::changedOnDisk() const {
    return !path_.isEmpty() && textOnDisk(path_) != savedText_;
}

void Document::keepOverDisk() {
    savedText_ = textOnDisk(path_);
    worked_ = true;
    emit fileChanged();
}

}  // namespace kktlab
