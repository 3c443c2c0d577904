#include "ui/typeset/paragraph.h"

#include <QRegularExpression>
#include <QTextBoundaryFinder>

namespace kktlab {
namespace {

bool runsRightToLeft(QChar c) {
    return c.direction() == QChar::DirR || c.direction() == QChar::DirAL;
}

}  // namespace

Paragraph::Paragraph(const RichText& text, double size)
    : text_(text), characters_(QString::fromStdString(text.plain())), size_(size) {
    // An equation, a limit, a surd and a fraction stay on one line.
    static const QRegularExpression kJoint(R"( (=|→|[+−](?= \d*√)) )");
    QTextBoundaryFinder breaks(
        QTextBoundaryFinder::Line,
        QString(characters_).replace(kJoint, "\u00A0=\u00A0").replace('/', QChar(0x2060)));
    qsizetype begin = 0;
    qsizetype nextBreak = 0;
    for (std::size_t place = 0; place < text.spans.size(); ++place) {
        const TextSpan& span = text.spans[place];
        const qsizetype spanEnd =
            std::min(begin + QString::fromStdString(span.text).size(), characters_.size());
        const double space = typeset(" ", span, size).width();
        while (begin < spanEnd) {
            if (nextBreak <= begin) nextBreak = breaks.toNextBoundary();
            // Qt finds no break at a new line that follows a number.
            qsizetype end = begin + 1;
            while (end < std::min(nextBreak, spanEnd) && characters_[end - 1] != '\n') ++end;
            qsizetype inked = end;
            while (inked > begin && characters_[inked - 1].isSpace()) --inked;
            words_.push_back({typeset(characters_.mid(begin, inked - begin), span, size), begin, inked, place,
                              static_cast<double>(end - inked) * space,
                              characters_[end - 1] == '\n' ? Break::Forced
                              : end == nextBreak           ? Break::Allowed
                                                           : Break::Never});
            begin = end;
        }
    }
}

double Paragraph::fit(double width) {
    const double spacing = std::round(1.33 * size_);
    double top = 0;
    pieces_.clear();
    for (auto first = words_.begin(); first != words_.end(); top += spacing) {
        auto end = first;
        double left = 0;
        for (auto word = first; word != words_.end(); ++word) {
            if (end != first && word->end > word->begin && left + word->box.width() > width) break;
            left += word->box.width() + word->gap;
            if (word->after != Break::Never || word + 1 == words_.end()) end = word + 1;
            if (word->after == Break::Forced) break;
        }
        place({first, end}, top + std::round(size_));
        first = end;
    }
    return std::max(top, spacing);
}

void Paragraph::place(std::span<const Word> line, double baseline) {
    const auto charactersOf = [&](const Word& first, const Word& last) {
        return QStringView(characters_).mid(first.begin, last.end - first.begin);
    };
    // Then the order of the words is for Qt to find, so each span is set whole.
    const bool reordered = std::ranges::any_of(charactersOf(line.front(), line.back()), runsRightToLeft);
    double left = 0;
    for (auto word = line.begin(); word != line.end(); ++word) {
        const Word& first = *word;
        while (reordered && word + 1 != line.end() && word[1].span == first.span) ++word;
        pieces_.push_back(
            {reordered ? typeset(charactersOf(first, *word).toString(), text_.spans[first.span], size_)
                       : first.box,
             {left, baseline}});
        left += pieces_.back().box.width() + word->gap;
    }
}

void Paragraph::paint(QPainter& painter, QPointF corner) const {
    for (const Piece& piece : pieces_) piece.box.paint(painter, corner + piece.at);
}

}  // namespace kktlab
