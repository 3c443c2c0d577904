#pragma once

#include <QPainter>
#include <QRawFont>
#include <memory>
#include <optional>
#include <vector>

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
    struct Glyph {
        QRawFont font;
        std::size_t face;  ///< Tells the fonts apart, fallbacks included.
        quint32 index;
        QPointF at;
    };

    std::vector<Glyph> glyphs_;
    /// Where no font knows the script, there are no glyphs to keep, and Qt draws boxes.
    std::optional<std::pair<QString, QFont>> fontless_;
    double width_ = 0;
    double advance_ = 0;  ///< Of a single sign: its width without what overhangs.
};

}  // namespace kktlab
