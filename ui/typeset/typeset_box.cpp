#include "ui/typeset/typeset_box.h"

#include <QPaintEngine>
#include <QPainter>

#include "ui/style/theme.h"
#include "ui/typeset/math_runs.h"
#include "ui/typeset/shaped_text.h"

namespace kktlab {

TypesetBox::TypesetBox(const QString& text, const QFont& font, const QColor& color)
    : pieces_{{{}, color, text, font, {}, ShapedText::of(text, font)}},
      width_(pieces_[0].shaped->width()),
      // A font's own ascent allows for its tallest symbol, which would push scripts and fractions apart.
      ascent_(0.74 * font.pixelSize()),
      descent_(0.24 * font.pixelSize()) {
    if (!font.italic()) return;
    const double overhang = 0.13 * font.pixelSize();
    if (text.startsWith('f') || text.startsWith('j')) pieces_[0].at.rx() = overhang;
    width_ += pieces_[0].at.x() + 0.02 * font.pixelSize();
}

TypesetBox::TypesetBox(const QPainterPath& shape, const QColor& color)
    : pieces_{{.at = {}, .color = color, .shape = shape}},
      width_(shape.boundingRect().right()),
      ascent_(-shape.boundingRect().top()),
      descent_(shape.boundingRect().bottom()) {}

TypesetBox TypesetBox::space(double width) {
    TypesetBox box;
    box.width_ = width;
    return box;
}

TypesetBox& TypesetBox::place(const TypesetBox& part, QPointF at) {
    for (Piece piece : part.pieces_) {
        piece.at += at;
        pieces_.push_back(std::move(piece));
    }
    width_ = std::max(width_, at.x() + part.width_);
    ascent_ = std::max(ascent_, part.ascent_ - at.y());
    descent_ = std::max(descent_, part.descent_ + at.y());
    return *this;
}

void TypesetBox::paint(QPainter& painter, QPointF origin) const {
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Piece& piece : pieces_) {
        if (piece.text.isEmpty()) {
            painter.fillPath(piece.shape.translated(origin + piece.at), piece.color);
            continue;
        }
        if (painter.paintEngine()->type() == QPaintEngine::Raster) {
            piece.shaped->paint(painter, origin + piece.at, piece.color);
        } else {
            painter.setPen(piece.color);
            painter.setFont(piece.font);
            painter.drawText(origin + piece.at, piece.text);
        }
    }
}

QPainterPath TypesetBox::outline() const {
    QPainterPath path;
    for (const Piece& piece : pieces_) {
        path.addText(piece.at, piece.font, piece.text);
        path.addPath(piece.shape.translated(piece.at));
    }
    return path;
}

QString TypesetBox::plain() const {
    QString text;
    for (const Piece& piece : pieces_) text += piece.text;
    return text;
}

TypesetBox typesetMath(const QString& text, double size, const QColor& color) {
    TypesetBox box;
    for (const MathRun& run : splitMath(text)) {
        const QFont font = mathFont(run.script == Script::Base ? size : 0.72 * size, run.italic);
        box.append({run.text, font, color}, run.script == Script::Sub     ? 0.2 * size
                                            : run.script == Script::Super ? -0.38 * size
                                                                          : 0);
    }
    return box;
}

TypesetBox typeset(const QString& text, const TextSpan& style, double size) {
    // The serif face looks smaller than the sans at the same size.
    constexpr double kMathScale = 1.13;
    return style.face == Face::Math
               ? typesetMath(text, kMathScale * size, colorOf(style.ink))
               : TypesetBox(text, wordsFont(size, style.face == Face::Strong), colorOf(style.ink));
}

TypesetBox typeset(const RichText& text, double size) {
    TypesetBox box;
    for (const TextSpan& span : text.spans)
        box.append(typeset(QString::fromStdString(span.text), span, size));
    return box;
}

std::vector<TypesetBox> wordsOf(const RichText& text, double size) {
    std::vector<TypesetBox> words(1);
    for (const TextSpan& span : text.spans) {
        for (std::size_t begin = 0; begin < span.text.size();) {
            const std::size_t end = span.face == Face::Math
                                        ? span.text.size()
                                        : std::min(span.text.find_first_of(" \n", begin), span.text.size());
            if (end > begin)
                words.back().append(
                    typeset(QString::fromStdString(span.text.substr(begin, end - begin)), span, size));
            if (end < span.text.size()) {
                words.back().append(TypesetBox(" ", wordsFont(size), colorOf(Hue::Text)));
                // An equation stays on one line.
                if (span.text[end + 1] != '=' && (end == 0 || span.text[end - 1] != '='))
                    words.emplace_back();
            }
            begin = end + 1;
        }
    }
    return words;
}

TypesetBox flow(const std::vector<TypesetBox>& pieces, double width, double indent) {
    std::vector<TypesetBox> lines(1);
    for (const TypesetBox& piece : pieces) {
        if (lines.back().width() > indent && lines.back().width() + piece.width() > width)
            lines.push_back(TypesetBox::space(indent));
        lines.back().append(piece);
    }
    TypesetBox all = lines[0];
    for (std::size_t i = 1; i < lines.size(); ++i)
        all.place(lines[i], {0, all.descent() + 4 + lines[i].ascent()});
    return all;
}

}  // namespace kktlab
