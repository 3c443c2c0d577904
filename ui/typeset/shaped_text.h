#pragma once

#include <QGlyphRun>
#include <QPainter>
#include <memory>

namespace kktlab {

/// A line of text in one font, ready to be drawn as pixels.
class ShapedText {
public:
    /// Shaping takes much longer than drawing, and most words return in every frame, so they are kept.
    static std::shared_ptr<const ShapedText> of(const QString& text, const QFont& font);

    ShapedText(const QString& text, const QFont& font);

    double width() const { return width_; }

    /// `origin` is on the baseline.
    void paint(QPainter& painter, QPointF origin, const QColor& color) const;

private:
    struct Run {
        QGlyphRun glyphs;
        std::size_t face;  ///< Tells the fonts apart, fallbacks included.
    };

    std::vector<Run> runs_;
    double ascent_;
    double width_;
};

}  // namespace kktlab
