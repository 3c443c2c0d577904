#pragma once

#include <QColor>
#include <QFont>
#include <QPainterPath>
#include <memory>
#include <vector>

#include "core/model/base/rich_text.h"

class QPainter;

namespace kktlab {

class ShapedText;

/// Typeset text or mathematics. Its origin is the left end of its baseline.
class TypesetBox {
public:
    TypesetBox() = default;
    TypesetBox(const QString& text, const QFont& font, const QColor& color);

    /// A filled outline, such as a fraction's bar.
    TypesetBox(const QPainterPath& shape, const QColor& color);

    static TypesetBox space(double width);

    double width() const { return width_; }
    double ascent() const { return ascent_; }
    double descent() const { return descent_; }
    double height() const { return ascent_ + descent_; }

    /// Adds `part` with its origin at `at`, and grows around it.
    TypesetBox& place(const TypesetBox& part, QPointF at);

    /// Adds `part` at the right end, `lowered` below the baseline.
    TypesetBox& append(const TypesetBox& part, double lowered = 0) { return place(part, {width_, lowered}); }

    void paint(QPainter& painter, QPointF origin) const;
    QPainterPath outline() const;

    /// The characters in the order in which they were added.
    QString plain() const;
    bool operator==(const TypesetBox&) const = default;

private:
    struct Piece {
        QPointF at;
        QColor color;
        QString text{};
        QFont font{};
        QPainterPath shape{};
        std::shared_ptr<const ShapedText> shaped{};

        bool operator==(const Piece&) const = default;
    };

    std::vector<Piece> pieces_;
    double width_ = 0;
    double ascent_ = 0;
    double descent_ = 0;
};

TypesetBox typesetMath(const QString& text, double size, const QColor& color);
TypesetBox typeset(const RichText& text, double size);
/// In the face and the ink of `style`.
TypesetBox typeset(const QString& text, const TextSpan& style, double size);

/// In pieces between which a line may break.
std::vector<TypesetBox> wordsOf(const RichText& text, double size);

/// Sets the pieces in lines of at most `width`, all but the first indented.
TypesetBox flow(const std::vector<TypesetBox>& pieces, double width, double indent);

}  // namespace kktlab
