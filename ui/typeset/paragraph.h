#pragma once

#include <span>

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

    /// What `fit` has placed, in the order of the text.
    struct Piece {
        TypesetBox box;
        QPointF at{};
    };
    const std::vector<Piece>& pieces() const { return pieces_; }

private:
    enum class Break : std::uint8_t { Never, Allowed, Forced };

    /// A stretch of one span with no place to break inside.
    struct Word {
        TypesetBox box;
        qsizetype begin;
        qsizetype end;  ///< Before the spaces that follow.
        std::size_t span;
        double gap;
        Break after;
    };

    void place(std::span<const Word> line, double baseline);

    RichText text_;
    QString characters_;
    double size_ = 0;
    std::vector<Word> words_;
    std::vector<Piece> pieces_;
};

}  // namespace kktlab
