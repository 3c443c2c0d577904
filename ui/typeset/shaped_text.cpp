#include "ui/typeset/shaped_text.h"

#include <QHash>
#include <QTextLayout>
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
    bool light;

    bool operator==(const GlyphKey&) const = default;
};

std::size_t qHash(const GlyphKey& key, std::size_t seed) {
    return qHashMulti(seed, key.face, key.glyph, key.phase);
}

struct GlyphMask {
    QImage coverage;
    QPoint corner;  ///< From the glyph's origin.
};

/// Qt draws it once, so that it has the weight that Qt gives to text this light or dark.
GlyphMask drawMask(const QRawFont& font, const GlyphKey& key) {
    const QRect bounds = QTransform::fromScale(key.scale, key.scale)
                             .mapRect(font.boundingRect(key.glyph))
                             .toAlignedRect()
                             .adjusted(-1, -1, 2, 1);
    QImage image(bounds.size(), QImage::Format_RGB32);
    image.fill(key.light ? Qt::black : Qt::white);
    QGlyphRun run;
    run.setRawFont(font);
    run.setGlyphIndexes({key.glyph});
    run.setPositions({QPointF()});
    QPainter painter(&image);
    painter.setPen(key.light ? Qt::white : Qt::black);
    painter.translate(1.0 * key.phase / kPhases - bounds.left(), -bounds.top());
    painter.scale(key.scale, key.scale);
    painter.drawGlyphRun({}, run);
    painter.end();
    if (!key.light) image.invertPixels();
    QImage coverage(image.size(), QImage::Format_Alpha8);
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x)
            coverage.scanLine(y)[x] = static_cast<uchar>(qGreen(image.pixel(x, y)));
    }
    return {coverage, bounds.topLeft()};
}

const GlyphMask& maskOf(const QGlyphRun& run, const GlyphKey& key) {
    thread_local QHash<GlyphKey, GlyphMask> known;
    if (known.size() > 8000) known.clear();
    const auto found = known.constFind(key);
    return found != known.cend() ? *found : *known.insert(key, drawMask(run.rawFont(), key));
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
    // Only a widget is sure to be opaque.
    auto raster = painter.device()->devType() == QInternal::Widget && color.alpha() == 255
                      ? Raster::behind(painter)
                      : std::nullopt;
    if (!raster) {
        painter.setPen(color);
        for (const Run& run : runs_) painter.drawGlyphRun(origin, run.glyphs);
        return;
    }
    const QRgb rgb = color.rgb();
    for (const Run& run : runs_) {
        const QList<quint32> glyphs = run.glyphs.glyphIndexes();
        const QList<QPointF> positions = run.glyphs.positions();
        for (qsizetype i = 0; i < glyphs.size(); ++i) {
            const QPointF at = raster->transform().map(origin + positions[i]);
            const int left = qFloor(at.x());
            const GlyphMask& mask =
                maskOf(run.glyphs, {run.face, glyphs[i], qFloor((at.x() - left) * kPhases),
                                    raster->transform().m11(), qGray(rgb) > 140});
            raster->stamp(mask.coverage, mask.corner + QPoint(left, qRound(at.y())), rgb);
        }
    }
}

}  // namespace kktlab
