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

/// None for one that is no lesson, or has an error.
std::optional<Lesson> lessonIn(const QString& text) {
    try {
        const std::string bytes = text.toStdString();
        return isLesson(bytes) ? std::optional(readLesson(bytes)) : std::nullopt;
    } catch (const ProblemError&) {
        return std::nullopt;
    }
}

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
        announce();
    }

    void undo() override {
        revert(document_.text_);
        announce();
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
    void announce() {
        const bool isWork = kind_ == Edit::Typing || (kind_ == Edit::Control && !document_.path_.isEmpty());
        document_.worked_ = document_.worked_ || (isWork && !document_.lesson_);
        emit document_.textChanged(kind_);
    }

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
    typed_ = typed_ || kind == Edit::Typing;
    undoStack_.push(new Change(*this, text, kind));
}

void Document::reset(const QString& text, const QString& path, std::size_t scene) {
    text_ = savedText_ = lessonText_ = text;
    path_ = path.isEmpty() ? path : QFileInfo(path).absoluteFilePath();
    worked_ = typed_ = false;
    tried_.clear();
    lesson_ = lessonIn(text);
    showScene(scene);
    emit fileChanged();
}

void Document::showScene(std::size_t scene) {
    undoStack_.clear();
    if (lesson_) {
        if (std::exchange(typed_, false)) tried_[lesson_->scenes[scene_].text] = text_;
        scene_ = std::min(scene, lesson_->scenes.size() - 1);
        text_ = QString::fromStdString(lesson_->scenes[scene_].text);
        if (const auto tried = tried_.find(lesson_->scenes[scene_].text); tried != tried_.end()) {
            const QSignalBlocker quiet(this);
            undoStack_.push(new Change(*this, tried->second, Edit::Typing));
            undoStack_.undo();
        }
    }
    emit textChanged(Edit::Replace);
    emit sceneChanged();
}

void Document::editLesson(const QString& text, std::size_t scene) {
    Lesson lesson = readLesson(text.toStdString());
    if (!lesson_ && !isLesson(savedText_.toStdString())) path_.clear();
    lesson_ = std::move(lesson);
    lessonText_ = text;
    worked_ = true;
    typed_ = false;
    showScene(scene);
    emit fileChanged();
}

bool Document::hasTypedIntoScene() const {
    return lesson_ && typed_ && text_.toStdString() != lesson_->scenes[scene_].text;
}

QString Document::workText() const {
    if (!hasTypedIntoScene()) return fileText();
    try {
        return QString::fromStdString(
            withScene(lessonText_.toStdString(), scene_, text_.toStdString(), SceneEdit::Replace));
    } catch (const ProblemError&) {
        return lessonText_;
    }
}

void Document::open(const QString& path) {
    reset(readProblemText(path), path);
}

void Document::saveAs(const QString& path) {
    writeFile(path, fileText().toUtf8());
    savedText_ = fileText();
    worked_ = false;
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
