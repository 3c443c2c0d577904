#include "ui/typeset/shaped_text.h"

#include <QHash>
#include <QTextLayout>
#include <QWidget>
#include <QtMath>

namespace kktlab {
namespace {

constexpr int kPhases = 4;  ///< The places within a pixel at which a glyph can begin.

struct GlyphKey {
    std::size_t face;
    quint32 glyph;
    int phase;
    double scale;
    QRgb color;

    bool operator==(const GlyphKey&) const = default;
};

std::size_t qHash(const GlyphKey& key, std::size_t seed) {
    return qHashMulti(seed, key.face, key.glyph, key.phase, key.color);
}

struct GlyphSprite {
    QImage image;
    QPoint corner;  ///< From the glyph's origin.
};

/// Qt draws it once, so that it has the weight that Qt gives to text this light or dark.
GlyphSprite drawSprite(const QRawFont& font, const GlyphKey& key) {
    const bool light = qGray(key.color) > 140;
    const QRect bounds = QTransform::fromScale(key.scale, key.scale)
                             .mapRect(font.boundingRect(key.glyph))
                             .toAlignedRect()
                             .adjusted(-1, -1, 2, 1);
    QImage image(bounds.size(), QImage::Format_RGB32);
    image.fill(light ? Qt::black : Qt::white);
    QGlyphRun run;
    run.setRawFont(font);
    run.setGlyphIndexes({key.glyph});
    run.setPositions({QPointF()});
    QPainter painter(&image);
    painter.setPen(light ? Qt::white : Qt::black);
    painter.translate(1.0 * key.phase / kPhases - bounds.left(), -bounds.top());
    painter.scale(key.scale, key.scale);
    painter.drawGlyphRun({}, run);
    painter.end();
    if (!light) image.invertPixels();
    QImage sprite(image.size(), QImage::Format_ARGB32_Premultiplied);
    QRect inked(0, 0, 0, 0);
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const int coverage = qGreen(image.pixel(x, y));
            if (coverage > 0) inked |= QRect(x, y, 1, 1);
            sprite.setPixel(
                x, y, qPremultiply(qRgba(qRed(key.color), qGreen(key.color), qBlue(key.color), coverage)));
        }
    }
    return {inked.isEmpty() ? QImage() : sprite.copy(inked), bounds.topLeft() + inked.topLeft()};
}

const GlyphSprite& spriteOfGlyph(const QGlyphRun& run, const GlyphKey& key) {
    thread_local QHash<GlyphKey, GlyphSprite> known;
    if (known.size() > 8000) known.clear();
    const auto found = known.constFind(key);
    return found != known.cend() ? *found : *known.insert(key, drawSprite(run.rawFont(), key));
}

bool isOpaque(const QPaintDevice* device) {
    const auto* image = dynamic_cast<const QImage*>(device);
    return image != nullptr ? !image->hasAlphaChannel() : dynamic_cast<const QWidget*>(device) != nullptr;
}

}  // namespace

std::shared_ptr<const ShapedText> ShapedText::of(const QString& text, const QFont& font) {
    // Never destroyed, since its fonts must not outlive the application.
    thread_local auto& known = *new QHash<std::pair<QString, int>, std::shared_ptr<const ShapedText>>;
    if (known.size() > 4000) known.clear();
    auto& shaped = known[{text, ((font.pixelSize() * 16 + font.styleHint()) * 2 + (font.bold() ? 1 : 0)) * 2 +
                                    (font.italic() ? 1 : 0)}];
    if (!shaped) shaped = std::make_shared<const ShapedText>(text, font);
    return shaped;
}

ShapedText::ShapedText(const QString& text, const QFont& font) {
    QTextLayout layout(text, font);
    QTextOption option;
    option.setFlags(QTextOption::IncludeTrailingSpaces);
    layout.setTextOption(option);
    layout.setCacheEnabled(true);
    layout.beginLayout();
    QTextLine line = layout.createLine();
    line.setNumColumns(static_cast<int>(text.size()));
    layout.endLayout();
    ascent_ = line.ascent();
    width_ = line.naturalTextWidth();
    for (const QGlyphRun& glyphs : layout.glyphRuns()) {
        const QRawFont face = glyphs.rawFont();
        runs_.push_back({glyphs, qHashMulti(0, face.familyName(), face.pixelSize(), face.weight(),
                                            static_cast<int>(face.style()))});
    }
}

void ShapedText::paint(QPainter& painter, QPointF origin, const QColor& color) const {
    origin.ry() -= ascent_;
    const QTransform toDevice = painter.deviceTransform();
    // On an opaque surface Qt corrects the gamma of each pixel of text. Copying finished glyphs is quicker.
    if (!isOpaque(painter.device()) || color.alpha() < 255 || toDevice.type() > QTransform::TxScale) {
        painter.setPen(color);
        for (const Run& run : runs_) painter.drawGlyphRun(origin, run.glyphs);
        return;
    }
    const QTransform world = painter.worldTransform();
    painter.setWorldTransform(toDevice.inverted(), true);
    for (const Run& run : runs_) {
        const QList<quint32> glyphs = run.glyphs.glyphIndexes();
        const QList<QPointF> positions = run.glyphs.positions();
        for (qsizetype i = 0; i < glyphs.size(); ++i) {
            const QPointF at = toDevice.map(origin + positions[i]);
            const int left = qFloor(at.x());
            const GlyphKey key{run.face, glyphs[i], qFloor((at.x() - left) * kPhases), toDevice.m11(),
                               color.rgb()};
            const GlyphSprite& sprite = spriteOfGlyph(run.glyphs, key);
            painter.drawImage(sprite.corner + QPoint(left, qRound(at.y())), sprite.image);
        }
    }
    painter.setWorldTransform(world);
}

}  // namespace kktlab
