#include "ui/panels/editor.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMimeData>
#include <QScopedValueRollback>
#include <QScrollBar>
#include <QSyntaxHighlighter>

#include "core/language/functions.h"
#include "core/language/lexer.h"
#include "core/language/reading.h"
#include "ui/document/link.h"
#include "ui/style/theme.h"

namespace kktlab {
namespace {

std::optional<Hue> hueOf(const Token& token) {
    if (isKeyword(token.kind) || token.kind == TokenKind::And) return Hue::Path;
    if (token.kind == TokenKind::Comment || token.kind == TokenKind::Text) return Hue::Muted;
    if (token.kind == TokenKind::Name && token.text == "in") return Hue::Path;
    if (token.kind == TokenKind::Name && findFunction(token.text) != nullptr) return Hue::Model;
    return std::nullopt;
}

class Highlighter : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

protected:
    void highlightBlock(const QString& line) override {
        const std::string text = line.left(2000).toStdString();
        const auto units = [&](std::size_t bytes) {
            return static_cast<int>(QString::fromUtf8(text.data(), static_cast<qsizetype>(bytes)).size());
        };
        for (const Token& token : tokenize(text, Comments::Keep)) {
            if (const auto hue = hueOf(token))
                setFormat(units(token.span.begin), units(token.span.end) - units(token.span.begin),
                          colorOf(*hue));
        }
    }
};

}  // namespace

Editor::Editor(Session& session, QWidget* parent) : QPlainTextEdit(parent), session_(session) {
    setAccessibleName("Problem text");
    setFont(codeFont(12));
    setPlaceholderText("minimize x^2 + y^2\nsubject to x + y = 1");
    setTabChangesFocus(true);
    setUndoRedoEnabled(false);
    setAcceptDrops(false);  // A dropped file is for the window to open.
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Preferred);
    new Highlighter(document());
    followDocument(Edit::Replace);
    connect(this, &QPlainTextEdit::textChanged, this, &Editor::takeTyping);
    connect(&session_.document(), &Document::textChanged, this, &Editor::followDocument);
    connect(&session_.runner(), &StudyRunner::diagnosticsChanged, this, &Editor::underline);
}

QSize Editor::sizeHint() const {
    return {240, 9 * fontMetrics().lineSpacing() + 12};
}

QSize Editor::minimumSizeHint() const {
    return {120, 7 * fontMetrics().lineSpacing() + 12};
}

bool Editor::event(QEvent* event) {
    // Undo belongs to the document, which also knows about sliders and drags.
    const auto* key = event->type() == QEvent::ShortcutOverride ? dynamic_cast<QKeyEvent*>(event) : nullptr;
    if (key != nullptr && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) return true;
    return QPlainTextEdit::event(event);
}

/// In a browser, Qt hands over pasted text as if an input method had composed it.
void Editor::inputMethodEvent(QInputMethodEvent* event) {
    if (event->commitString().size() < 2 || event->commitString() != QGuiApplication::clipboard()->text())
        return QPlainTextEdit::inputMethodEvent(event);
    paste();
}

/// The plain form is a second edit, so that one undo brings back what was pasted.
void Editor::insertFromMimeData(const QMimeData* source) {
    if (isLink(source->text()) || isLesson(source->text().toStdString()))
        return emit documentPasted(source->text());
    const int begin = textCursor().selectionStart();
    // The place in the old run means nothing in a whole new problem.
    if (textCursor().selectedText().trimmed().size() == exactText().trimmed().size())
        session_.playback().seek(session_.playback().last());
    QPlainTextEdit::insertFromMimeData(source);
    const std::string pasted = source->text().toStdString();
    const auto plain = pasted.size() < 20'000 ? plainForm(pasted) : std::nullopt;
    if (!plain) return;
    QTextCursor cursor = textCursor();
    cursor.setPosition(begin, QTextCursor::KeepAnchor);
    session_.document().endGesture();
    cursor.insertText(QString::fromStdString(*plain));
    session_.document().endGesture();
}

/// Unlike toPlainText, keeps no-break spaces.
QString Editor::exactText() const {
    return document()
        ->toRawText()
        .replace(QChar::ParagraphSeparator, '\n')
        .replace(QChar::LineSeparator, '\n');
}

void Editor::takeTyping() {
    if (syncing_) return;
    const QScopedValueRollback guard(syncing_, true);
    Document& text = session_.document();
    const QString typed = exactText();
    const Difference difference = Difference::between(text.text(), typed);
    // Undo takes back a line, a paste or a replaced selection at a time.
    if (std::exchange(blocks_, blockCount()) != blockCount() || difference.removed.size() > 1 ||
        difference.inserted.size() > 1)
        text.endGesture();
    text.edit(typed, Edit::Typing);
}

void Editor::followDocument(Edit kind) {
    if (syncing_) return;
    const QScopedValueRollback guard(syncing_, true);
    const QString& text = session_.document().text();
    if (kind == Edit::Replace) {
        setPlainText(text);
    } else {
        const Difference difference = Difference::between(exactText(), text);
        QTextCursor cursor(document());
        cursor.beginEditBlock();  // Else each move of the cursor lays its line out.
        cursor.setPosition(static_cast<int>(difference.at));
        cursor.setPosition(static_cast<int>(difference.at + difference.removed.size()),
                           QTextCursor::KeepAnchor);
        cursor.insertText(difference.inserted);
        cursor.endEditBlock();
        if (kind == Edit::Typing) setTextCursor(cursor);
    }
    blocks_ = blockCount();
}

void Editor::underline() {
    QList<QTextEdit::ExtraSelection> marks;
    const auto mark = [&](const TextProblem& problem, Hue hue) {
        const qsizetype last = document()->characterCount() - 1;
        qsizetype begin = std::min(problem.begin, last);
        const qsizetype end = std::min(problem.end, last);
        // What is missing has no width, so the mark goes under what it should have followed.
        const auto blank = [&] {
            return begin == end || document()->characterAt(static_cast<int>(begin)).isSpace();
        };
        while (begin > 0 && blank()) --begin;
        QTextEdit::ExtraSelection selection{QTextCursor(document()), {}};
        selection.cursor.setPosition(static_cast<int>(begin));
        selection.cursor.setPosition(static_cast<int>(end), QTextCursor::KeepAnchor);
        selection.format.setUnderlineStyle(QTextCharFormat::WaveUnderline);
        selection.format.setUnderlineColor(colorOf(hue));
        selection.format.setBackground(colorOf(hue, 0.14));
        marks << selection;
    };
    if (const auto& error = session_.runner().error()) mark(*error, Hue::Bad);
    for (const TextProblem& notice : session_.runner().notices()) mark(notice, Hue::Star);
    setExtraSelections(marks);
}

}  // namespace kktlab
