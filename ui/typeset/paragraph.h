#pragma once

#include "ui/typeset/typeset_box.h"

namespace kktlab {

/// Styled text in evenly spaced lines. It is set word by word, since most words return in every frame and a
/// QTextLayout would shape them all again.
class Paragraph {
public:
    Paragraph() = default;
    Paragraph(const RichText& text, double size);

    /// Breaks the lines, and returns their height.
    double fit(double width);
    void paint(QPainter& painter, QPointF corner) const;

    /// A stretch in one style with no place to break inside.
    struct Word {
        enum class Break : std::uint8_t { Never, Allowed, Forced };

        TypesetBox box;
        double gap;  ///< The spaces after it.
        Break after;
        bool rightToLeft;
        QPointF at{};
    };
    const std::vector<Word>& words() const { return words_; }

private:
    void mirrorRightToLeft();

    double size_ = 0;
    std::vector<Word> words_;
};

}  // namespace kktlab
