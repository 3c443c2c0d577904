#include "ui/typeset/paragraph.h"

#include <QTextBoundaryFinder>
#include <span>

namespace kktlab {

Paragraph::Paragraph(const RichText& text, double size) : size_(size) {
    // An equation stays on one line.
    const QString all = QString::fromStdString(text.plain());
    QTextBoundaryFinder breaks(QTextBoundaryFinder::Line, QString(all).replace(" = ", "\u00A0=\u00A0"));
    qsizetype begin = 0;
    qsizetype nextBreak = 0;
    for (const TextSpan& span : text.spans) {
        const qsizetype spanEnd = std::min(begin + QString::fromStdString(span.text).size(), all.size());
        const double space = typeset(" ", span, size).width();
        while (begin < spanEnd) {
            if (nextBreak <= begin) nextBreak = breaks.toNextBoundary();
            const qsizetype end = std::min(nextBreak, spanEnd);
            qsizetype inked = end;
            while (inked > begin && all[inked - 1].isSpace()) --inked;
            const QString letters = all.mid(begin, inked - begin);
            words_.push_back({typeset(letters, span, size), static_cast<double>(end - inked) * space,
                              all[end - 1] == '\n' ? Word::Break::Forced
                              : end == nextBreak   ? Word::Break::Allowed
                                                   : Word::Break::Never,
                              letters.isRightToLeft()});
            begin = end;
        }
    }
}

double Paragraph::fit(double width) {
    const double spacing = std::round(1.33 * size_);
    const double baseline = std::round(size_);
    QPointF at(0, baseline);
    for (auto first = words_.begin(); first != words_.end();) {
        const auto last = std::find_if(first, words_.end() - 1,
                                       [](const Word& word) { return word.after != Word::Break::Never; });
        double reach = at.x();
        double pending = 0;
        for (const Word& word : std::span(first, last + 1)) {
            if (word.box.width() > 0) reach += std::exchange(pending, 0) + word.box.width();
            pending += word.gap;
        }
        if (at.x() > 0 && reach > width) at = {0, at.y() + spacing};
        for (; first <= last; ++first) {
            first->at = at;
            at.rx() += first->box.width() + first->gap;
        }
        if (last->after == Word::Break::Forced) at = {0, at.y() + spacing};
    }
    mirrorRightToLeft();
    return at.y() - baseline + spacing;
}

void Paragraph::mirrorRightToLeft() {
    for (auto first = words_.begin(); first != words_.end();) {
        const auto end = std::find_if(first + 1, words_.end(), [&](const Word& word) {
            return !first->rightToLeft || !word.rightToLeft || word.at.y() != first->at.y();
        });
        const double edges = first->at.x() + end[-1].at.x() + end[-1].box.width();
        for (; first != end; ++first) {
            if (first->rightToLeft) first->at.setX(edges - first->at.x() - first->box.width());
        }
    }
}

void Paragraph::paint(QPainter& painter, QPointF corner) const {
    for (const Word& word : words_) word.box.paint(painter, corner + word.at);
}

}  // namespace kktlab
