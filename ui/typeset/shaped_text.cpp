#include "ui/typeset/shaped_text.h"

#include <QFontMetricsF>
#include <QGlyphRun>
#include <QHash>
#include <QTextLayout>
#include <QWidget>
#include <QtMath>

#include "ui/style/raster.h"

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

QGlyphRun runOf(const QRawFont& font, quint32 glyph) {
    QGlyphRun run;
    run.setRawFont(font);
    run.setGlyphIndexes({glyph});
    run.setPositions({QPointF()});
    return run;
}

/// Qt draws it once, so that it has the weight that Qt gives to text this light or dark.
GlyphSprite drawSprite(const QRawFont& font, const GlyphKey& key) {
    const bool light = qGray(key.color) > 140;
    const QRect bounds = QTransform::fromScale(key.scale, key.scale)
                             .mapRect(font.boundingRect(key.glyph))
                             .toAlignedRect()
                             .adjusted(-1, -1, 2, 1);
    QImage image(bounds.size(), QImage::Format_RGB32);
    image.fill(light ? Qt::black : Qt::white);
    QPainter painter(&image);
    painter.setPen(light ? Qt::white : Qt::black);
    painter.translate(1.0 * key.phase / kPhases - bounds.left(), -bounds.top());
    painter.scale(key.scale, key.scale);
    painter.drawGlyphRun({}, runOf(font, key.glyph));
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

const GlyphSprite& spriteOfGlyph(const QRawFont& font, const GlyphKey& key) {
    thread_local QHash<GlyphKey, GlyphSprite> known;
    if (known.size() > 8000) known.clear();
    const auto found = known.constFind(key);
    return found != known.cend() ? *found : *known.insert(key, drawSprite(font, key));
}

bool isOpaque(const QPaintDevice* device) {
    const auto* image = dynamic_cast<const QImage*>(device);
    return image != nullptr ? !image->hasAlphaChannel() : dynamic_cast<const QWidget*>(device) != nullptr;
}

/// Needs nothing of its neighbours: plain ASCII, or a part of a number.
bool standsAlone(QChar c) {
    return (c >= ' ' && c <= '~') || QStringView(u"−×⁻⁰¹²³⁴⁵⁶⁷⁸⁹").contains(c);
}

}  // namespace

std::shared_ptr<const ShapedText> ShapedText::of(const QString& text, const QFont& font) {
    // Never destroyed, since its fonts must not outlive the application.
    thread_local auto& known = *new QHash<std::pair<QString, int>, std::shared_ptr<const ShapedText>>;
    if (known.size() > 4000) known.clear();
    const std::pair key{text, ((font.pixelSize() * 16 + font.styleHint()) * 2 + (font.bold() ? 1 : 0)) * 2 +
                                  (font.italic() ? 1 : 0)};
    if (const auto found = known.constFind(key); found != known.cend()) return *found;
    auto shaped = std::make_shared<const ShapedText>(text, font);
    known.insert(key, shaped);
    return shaped;
}

ShapedText::ShapedText(const QString& text, const QFont& font) {
    // A drag brings dozens of new numbers in each frame, and an unshaped font only sets signs side by side.
    if (text.size() > 1 && (font.styleStrategy() & QFont::PreferNoShaping) != 0 &&
        std::ranges::all_of(text, standsAlone)) {
        for (const QChar c : text) {
            const auto sign = of(c, font);
            for (const Glyph& glyph : sign->glyphs_) glyphs_.emplace_back(glyph).at.rx() += width_;
            width_ += sign->advance_;
        }
        return;
    }
    QTextLayout layout(text, font);
    QTextOption option;
    option.setFlags(QTextOption::IncludeTrailingSpaces);
    layout.setTextOption(option);
    layout.setCacheEnabled(true);
    layout.beginLayout();
    QTextLine line = layout.createLine();
    line.setNumColumns(static_cast<int>(text.size()));
    layout.endLayout();
    width_ = line.naturalTextWidth();
    if (text.size() == 1) advance_ = QFontMetricsF(font).horizontalAdvance(text);
    for (const QGlyphRun& run : layout.glyphRuns()) {
        const QRawFont raw = run.rawFont();
        // Qt's font of boxes calls itself valid, but crashes when asked for its family.
        if (raw.fontTable("head").isEmpty()) {
            fontless_.emplace(text, font);
            return;
        }
        const std::size_t face =
            qHashMulti(0, raw.familyName(), raw.pixelSize(), raw.weight(), static_cast<int>(raw.style()));
        const QList<QPointF> positions = run.positions();
        for (qsizetype i = 0; const quint32 index : run.glyphIndexes())
            glyphs_.push_back({raw, face, index, positions[i++] - QPointF(0, line.ascent())});
    }
}

void ShapedText::paint(QPainter& painter, QPointF origin, const QColor& color) const {
    if (fontless_) {
        painter.setPen(color);
        painter.setFont(fontless_->second);
        return painter.drawText(origin, fontless_->first);
    }
    const QTransform toDevice = painter.deviceTransform();
    // On an opaque surface Qt corrects the gamma of each pixel of text. Copying finished glyphs is quicker.
    if (!isOpaque(painter.device()) || color.alpha() < 255 || toDevice.type() > QTransform::TxScale) {
        painter.setPen(color);
        for (const Glyph& glyph : glyphs_)
            painter.drawGlyphRun(origin + glyph.at, runOf(glyph.font, glyph.index));
        return;
    }
    std::optional<Raster> raster = Raster::behind(painter);
    const QTransform world = painter.worldTransform();
    if (!raster) painter.setWorldTransform(toDevice.inverted(), true);
    for (const Glyph& glyph : glyphs_) {
        const QPointF at = toDevice.map(origin + glyph.at);
        const int left = qFloor(at.x());
        const GlyphSprite& sprite = spriteOfGlyph(
            glyph.font,
            {glyph.face, glyph.index, qFloor((at.x() - left) * kPhases), toDevice.m11(), color.rgb()});
        const QPoint corner = sprite.corner + QPoint(left, qRound(at.y()));
        raster ? raster->stamp(corner, sprite.image) : painter.drawImage(corner, sprite.image);
    }
    if (!raster) painter.setWorldTransform(world);
}

}  // namespace kktlab
