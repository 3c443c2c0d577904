#include "ui/widgets/rich_label.h"

#include <QPainter>
#include <QResizeEvent>
#include <QtMath>

#include "ui/style/theme.h"
#include "ui/typeset/math_runs.h"

namespace kktlab {
namespace {

QString tagged(const QString& tag, const QString& html) {
    return "<" + tag + ">" + html + "</" + tag + ">";
}

QString mathHtml(const QString& text, double size) {
    QString html;
    for (const MathRun& run : splitMath(text)) {
        QString piece = run.text.toHtmlEscaped();
        if (run.italic) piece = tagged("i", piece);
        html += run.script == Script::Base ? piece : tagged(run.script == Script::Sub ? "sub" : "sup", piece);
    }
    const QFont font = mathFont(1.15 * size);
    return "<span style=\"font-family:'" + font.families().join("','") +
           "'; font-size:" + QString::number(font.pixelSize()) + "px\">" + html + "</span>";
}

}  // namespace

QString toHtml(const RichText& text, double size) {
    QString html;
    for (const TextSpan& span : text.spans) {
        const QString words = QString::fromStdString(span.text);
        QString piece =
            span.face == Face::Math ? mathHtml(words, size) : words.toHtmlEscaped().replace('\n', "<br>");
        if (span.face == Face::Strong) piece = tagged("b", piece);
        html += "<span style=\"color:" + colorOf(span.ink).name() + "\">" + piece + "</span>";
    }
    return html;
}

RichText fromMarked(const std::string& marked) {
    RichText text{{{}}};
    for (const char c : marked) {
        const Face face = text.spans.back().face;
        if (c == '$') {
            text.spans.push_back({"", {}, face == Face::Math ? Face::Words : Face::Math});
        } else if (c == '*' && face != Face::Math) {
            text.spans.push_back({"", {}, face == Face::Strong ? Face::Words : Face::Strong});
        } else {
            text.spans.back().text += c;
        }
    }
    return text;
}

RichLabel::RichLabel(double size, QWidget* parent) : QWidget(parent), size_(size) {
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
}

void RichLabel::setTextSize(double size) {
    if (std::exchange(size_, size) == size) return;
    setContent(std::exchange(content_, {}));
}

void RichLabel::setContent(const RichText& text) {
    if (text.spans == content_.spans) return;
    content_ = text;
    plain_ = QString::fromStdString(text.plain());
    setAccessibleDescription(plain_);
    breakLines();
    update();
}

void RichLabel::breakLines() {
    int needed = 0;
    for (int smaller = 0; smaller == 0 || (fitted_ && needed > height() && smaller < size_ / 3); ++smaller) {
        paragraph_ = Paragraph(content_, size_ - smaller);
        needed = qCeil(paragraph_.fit(width())) + 1;
    }
    if (std::exchange(height_, needed) != needed) updateGeometry();
}

void RichLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (!isEnabled()) painter.setOpacity(0.35);
    paragraph_.paint(painter, QPoint(0, fitted_ ? std::max(0, (height() - height_) / 2) : 0));
}

void RichLabel::resizeEvent(QResizeEvent* event) {
    if (fitted_ || event->size().width() != event->oldSize().width()) breakLines();
}

void RichLabel::showContent(const RichText& text) {
    setContent(text);
    setVisible(!plain_.isEmpty());
}

}  // namespace kktlab
