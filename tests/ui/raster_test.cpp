#include "ui/style/raster.h"

#include <QtMath>

#include "core/picture/geometry/polyline.h"
#include "tests/support/suite.h"
#include "ui/plot/figure_painter.h"
#include "ui/style/packed_image.h"

namespace kktlab::test {
namespace {

QImage whitePage(double ratio = 1) {
    QImage image(QSize(60, 60) * ratio, QImage::Format_RGB32);
    image.setDevicePixelRatio(ratio);
    image.fill(Qt::white);
    return image;
}

QImage stroked(const QPolygonF& line, double width, const QColor& color = Qt::black, double ratio = 1) {
    QImage image = whitePage(ratio);
    QPainter painter(&image);
    Raster::behind(painter).value().stroke(line, width, color);
    painter.end();
    return image;
}

/// In pixels' worth of black.
double inkOn(const QImage& image) {
    double ink = 0;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) ink += 1 - qGreen(image.pixel(x, y)) / 255.0;
    }
    return ink;
}

/// Of a line's pixels, as a share of its opacity, against their distances from it.
double worstErrorOf(const QPolygonF& line, double width, int opacity) {
    const QImage image = stroked(line, width, QColor(0, 0, 0, opacity));
    double worst = 0;
    for (int pixel = 0; pixel < image.width() * image.height(); ++pixel) {
        const QPoint at(pixel % image.width(), pixel / image.width());
        double distance = kInfinity;
        for (qsizetype i = 1; i < line.size(); ++i)
            distance = std::min(
                distance, distanceToSegment({at.x() + 0.5, at.y() + 0.5}, {line[i - 1].x(), line[i - 1].y()},
                                            {line[i].x(), line[i].y()}));
        worst = std::max(worst, std::abs((255 - qGreen(image.pixel(at))) / (1.0 * opacity) -
                                         std::clamp(width / 2 + 0.5 - distance, 0.0, 1.0)));
    }
    return worst;
}

class RasterTest : public QObject {
    Q_OBJECT

private slots:
    void anyPartOfAPackedImageComesBackAsItWas() {
        const QImage image = stroked(QPolygonF({{-3, 5}, {62, 41}, {20, 59}}), 3, Qt::darkCyan);
        const PackedImage packed(image);
        QVERIFY(std::cmp_less(3 * packed.bytes(), image.sizeInBytes()));
        for (const QRect area : {image.rect(), QRect(43, 30, 17, 30), QRect(0, 5, 1, 1)}) {
            QImage part(area.size(), QImage::Format_RGB32);
            packed.unpack(part, area.topLeft());
            QCOMPARE(part, image.copy(area));
        }
    }

    void aKeptMarkerLooksAsQtDrawsIt() {
        const Viewport view{{0, 60}, {0, 60}, 60, 60};
        for (int symbol = 0; symbol <= static_cast<int>(Symbol::TriangleUp); ++symbol) {
            for (const double ratio : {1.0, 2.0}) {
                Figure figure;
                for (const Point at : {Point{30.25, 20.5}, Point{-1.75, 59}})
                    figure.markers.push_back({at, static_cast<Symbol>(symbol), 9, Hue::Run, 0.8});
                const auto painted = [&](QImage::Format format) {
                    QImage image = whitePage(ratio).convertToFormat(format);
                    QPainter painter(&image);
                    paintShapes(painter, figure, view);
                    painter.end();
                    return image;
                };
                const QImage kept = painted(QImage::Format_RGB32);
                const QImage drawn = painted(QImage::Format_ARGB32_Premultiplied);
                QVERIFY(inkOn(kept) > 10);
                for (int y = 0; y < kept.height(); ++y) {
                    for (int x = 0; x < kept.width(); ++x)
                        QVERIFY(std::abs(qBlue(kept.pixel(x, y)) - qBlue(drawn.pixel(x, y))) <= 8);
                }
            }
        }
    }

    void aLineCoversItsAreaAtEveryAngleAndRatio() {
        for (const double ratio : {1.0, 1.5, 2.0}) {
            for (int degrees = 0; degrees < 360; degrees += 15) {
                const QPointF half = QLineF::fromPolar(20, degrees).p2();
                const QPointF centre(30.3, 29.8);
                const double area = (40 * 3 + M_PI * 1.5 * 1.5) * ratio * ratio;
                VERIFY_NEAR(inkOn(stroked(QPolygonF({centre - half, centre + half}), 3, Qt::black, ratio)),
                            area, 0.04 * area);
            }
        }
    }

    void neighbouringRectanglesLeaveNoSeamAndStayInTheImage() {
        QImage image = whitePage(1.5);
        QPainter painter(&image);
        for (const QRectF area : {QRectF(-9, -9, 30.3, 99), QRectF(21.3, -9, 99, 99), QRectF(70, 70, 20, 20)})
            fillSharply(painter, area, QColor(0, 0, 0, 128));
        painter.end();
        QImage even = image;
        even.fill(image.pixel(0, 0));
        QCOMPARE(image, even);
        VERIFY_NEAR(qGreen(image.pixel(0, 0)), 127, 1);
    }

    void aLineLiesWhereQtDrawsIt() {
        const QPolygonF line({{8.2, 50}, {25, 9.6}, {40.5, 44}, {52, 20}});
        QImage expected = whitePage();
        QPainter painter(&expected);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(Qt::black, 4, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.drawPolyline(line);
        painter.setCompositionMode(QPainter::CompositionMode_Difference);
        painter.drawImage(0, 0, stroked(line, 4));
        painter.end();
        expected.invertPixels();
        // A shift by half a pixel would differ by about 100.
        VERIFY_NEAR(inkOn(expected), 0.0, 15);
    }

    void onePointGivesADisk() {
        const QImage image = stroked(QPolygonF({QPointF(30, 30)}), 20);
        VERIFY_NEAR(inkOn(image), 100 * M_PI, 3);
        QCOMPARE(image.pixel(36, 36), qRgb(0, 0, 0));
        QCOMPARE(image.pixel(38, 38), qRgb(255, 255, 255));
    }

    void aTranslucentLineIsNoDarkerAtItsJoints() {
        const QImage image = stroked(QPolygonF({{10, 30}, {30, 30}, {30, 50}}), 6, QColor(0, 0, 0, 128));
        VERIFY_NEAR(qGreen(image.pixel(20, 30)), 127, 2);
        VERIFY_NEAR(qGreen(image.pixel(30, 30)), 127, 2);
    }

    void aRingIsEvenWhateverItsSides() {
        for (const int sides : {4, 7, 24, 60, 400}) {
            for (const double width : {3.0, 10.0}) {
                QPolygonF ring;
                for (int i = 0; i <= sides; ++i)
                    ring << QPointF(30.5, 30.5) + QLineF::fromPolar(20, 360.0 * (i % sides) / sides).p2();
                for (const int opacity : {128, 255})
                    VERIFY_NEAR(worstErrorOf(ring, width, opacity), 0.0, 0.1);
            }
        }
    }

    void anArcIsEvenToItsRoundEnds() {
        for (int degrees = 0; degrees < 360; degrees += 17) {
            for (const double spacing : {0.3, 1.0, 2.0, 4.0}) {
                QPolygonF arc;
                for (int i = 0; i * spacing <= 16; ++i)
                    arc << QPointF(30, 30) - QLineF::fromPolar(150, degrees).p2() +
                               QLineF::fromPolar(150, degrees - 8 + i * spacing).p2();
                for (const double width : {1.0, 2.6, 11.0})
                    VERIFY_NEAR(worstErrorOf(arc, width, 255), 0.0, 0.1);
            }
        }
    }

    void aGlowIsEvenAtItsTipsAndCrossings() {
        QPolygonF wave;
        QPolygonF eight;
        for (int i = 0; i <= 200; ++i) {
            wave << QPointF(8 + 0.22 * i, 30 + 15 * std::sin(0.1 * i));
            eight << QPointF(30 + 22 * std::sin(M_PI * i / 100), 30 + 9 * std::sin(M_PI * i / 50));
        }
        for (const QPolygonF& line : {wave, eight, QPolygonF({{10, 10}, {50, 12}, {12, 14}})})
            VERIFY_NEAR(worstErrorOf(line, 10, 64), 0.0, 0.12);
    }

    void twoTranslucentLinesDarkenWhereTheyCross() {
        QImage image = whitePage();
        QPainter painter(&image);
        Raster raster = Raster::behind(painter).value();
        raster.stroke(QPolygonF({QPointF(10, 30), QPointF(50, 30)}), 6, QColor(0, 0, 0, 128));
        raster.stroke(QPolygonF({QPointF(30, 10), QPointF(30, 50)}), 6, QColor(0, 0, 0, 128));
        VERIFY_NEAR(qGreen(image.pixel(30, 30)), 63, 2);
    }

    void nothingIsPaintedOutsideTheClipOrOnAnEarlierCopy() {
        QImage image = whitePage();
        const QImage copy = image;
        QPainter painter(&image);
        painter.translate(10, 10);
        painter.setClipRect(0, 0, 20, 30);
        Raster::behind(painter).value().stroke(QPolygonF({QPointF(-500, -500), QPointF(500, 500)}), 300,
                                               Qt::black);
        painter.end();
        VERIFY_NEAR(inkOn(image), 600.0, 0);
        VERIFY_NEAR(inkOn(image.copy(10, 10, 20, 30)), 600.0, 0);
        VERIFY_NEAR(inkOn(copy), 0.0, 0);
    }

    void aWindowOnAnImageKeepsTheRestOfItUntouched() {
        QImage image = whitePage();
        QImage window(image.scanLine(5) + 7 * sizeof(QRgb), 10, 20, image.bytesPerLine(), image.format());
        QPainter painter(&window);
        Raster::behind(painter).value().stroke(QPolygonF({QPointF(-50, -50), QPointF(90, 90)}), 300,
                                               Qt::black);
        painter.end();
        VERIFY_NEAR(inkOn(image), 200.0, 0);
        VERIFY_NEAR(inkOn(image.copy(7, 5, 10, 20)), 200.0, 0);
    }

    void otherSurfacesAreLeftToQt() {
        QImage transparent(20, 20, QImage::Format_ARGB32_Premultiplied);
        QPainter onTransparent(&transparent);
        QVERIFY(!Raster::behind(onTransparent));
        QImage image = whitePage();
        QPainter rotated(&image);
        rotated.rotate(30);
        QVERIFY(!Raster::behind(rotated));
    }
};

const Suite<RasterTest> kRasterTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "raster_test.moc"
