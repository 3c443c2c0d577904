#include <QBuffer>
#include <QClipboard>
#include <QImageReader>
#include <QPainter>
#include <QTabWidget>
#include <QTextBrowser>
#include <QToolButton>

#include "tests/support/window.h"
#include "ui/document/examples.h"
#include "ui/export/exporter.h"
#include "ui/panels/compare_table.h"
#include "ui/panels/slider_strip.h"
#include "ui/plot/chart_view.h"

#ifdef QT_SVG_LIB
#include <QSvgRenderer>
#endif

namespace kktlab::test {
namespace {

class ClassroomTest : public QObject {
    Q_OBJECT

private slots:
    void cleanup() { applyTheme(Theme::Light); }

    void pinnedRunsAreComparedSavedAndSwapped() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_P, Qt::ControlModifier);
        user.enter("mu", "50");
        VERIFY_CONTAINS(user.text(),
                        "mu = 50\nmethod barrier: t0 = 0.2, mu = 6, start = (-1.3, 2.6), parameter c = 2\n");
        QVERIFY(user.plotSays("barrier, μ = 6"));
        auto& table = user.find<CompareTable>();
        QCOMPARE(table.item(1, 1)->text().toLongLong(), outcomeOf(exampleText("barrier-lens")).iterations);
        QCOMPARE(user.find<ChartView>("convergence").chart().figure.strokes.size(), 2U);
        user.click(*table.viewport(), table.visualItemRect(table.item(1, 0)).center());
        QVERIFY(user.plotSays("barrier, μ = 50"));
        user.click(*table.viewport(), table.visualItemRect(table.item(1, 4)).center());
        QCOMPARE(user.text(), exampleText("barrier-lens"));
        QVERIFY(!table.isVisible());
    }

    void aPointOfTheSweepOpensItsRun() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_5, Qt::ControlModifier);
        QVERIFY(user.plotSays("μ = 200"));
        auto& chart = user.find<ChartView>("sweep");
        const Point last = chart.chart().figure.markers.back().at;
        user.click(chart, chart.toWidget(last));
        VERIFY_CONTAINS(user.text(), "mu = 200\n");
        QCOMPARE(user.run().iterates.back().state.iteration, std::lround(last.y));
        user.press(Qt::Key_1, Qt::ControlModifier);
        QVERIFY(!user.plotSays("μ = 200"));
    }

    void basinsFindAllFourStationaryPoints() {
        User user(exampleText("ellipse-norm"));
        user.press(Qt::Key_B);
        QCOMPARE(user.window.plane().basins()->ends().size(), 4U);
        QVERIFY(user.plotSays("to D"));
        user.press(Qt::Key_B);
        QVERIFY(user.window.plane().basins() == nullptr);
    }

    void presentingKeepsTheKeysAndTheChosenSliders() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_F5);
        QVERIFY(user.window.isFullScreen() && !user.find<Editor>().isVisible());
        user.press(Qt::Key_Home);
        user.press(Qt::Key_PageDown);
        VERIFY_CONTAINS(user.read("caption"), "Newton step");
        QCOMPARE(user.find<SliderStrip>().findChildren<OptionControl*>().size(), 3);
        user.slide("c", 0.999);
        VERIFY_CONTAINS(user.text(), "c = 4 in");
        // On a slow machine the window never settles while a slider is animated.
        QTest::mouseClick(user.find<OptionControl>("c").findChild<QToolButton*>(), Qt::LeftButton);
        QTRY_VERIFY(user.window.session().input()->file.parameters[0].value < 3.9);
        user.press(Qt::Key_Escape);
        QVERIFY(!user.window.isFullScreen() && user.find<Editor>().isVisible());
    }

    void theDarkThemeKeepsTheWork() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_Up);
        user.press(Qt::Key_3, Qt::ControlModifier);
        const std::string caption = user.read("caption");
        user.press(Qt::Key_D, Qt::ControlModifier);
        QCOMPARE(user.find<QTabWidget>("tabs").currentIndex(), 3);
        QCOMPARE(user.read("caption"), caption);
        QCOMPARE(user.text(), exampleText("barrier-lens"));
        QVERIFY(qGray(user.window.stage().grab().toImage().pixel(100, 100)) < 90);
    }

    void aQuizHidesTheRunAndExplainsTheStep() {
        User user(exampleText("newton-line"));
        user.press(Qt::Key_Q);
        QVERIFY(!user.find<QTabWidget>().isVisible());
        QCOMPARE(std::ranges::count(user.window.plane().overlay().markers, Symbol::Dot, &Marker::symbol), 0);
        PlaneView& plane = user.window.plane();
        user.click(plane, plane.toWidget(plane.section().place(user.run().iterates[1].state.x)));
        QVERIFY(user.plotSays("your guess"));
        VERIFY_CONTAINS(user.read("caption"), "Close");
        VERIFY_CONTAINS(user.read("caption"), "quadratic model");
        for (int i = 0; i < 8; ++i) user.press(Qt::Key_W);
        user.press(Qt::Key_Return);
        VERIFY_CONTAINS(user.read("caption"), "Off by");
        user.press(Qt::Key_Escape);
        QVERIFY(user.find<QTabWidget>().isVisible());
    }

    void spaceTurnsUnderThePointerAndSavesItsCamera() {
        User user(exampleText("least-norm"));
        SpaceView& space = user.window.stage().space();
        QVERIFY(space.isVisible() && space.overlay().figure.labels.front().text.plain() == "tangent line");
        const Camera first = space.camera();
        user.drag(space, {300, 300}, {400, 350});
        VERIFY_CONTAINS(user.text(),
                        "show space: turn = " + formatExact(std::remainder(first.turn - 40, 360)) +
                            ", tilt = " + formatExact(first.tilt + 20));
        user.press(Qt::Key_V);
        QVERIFY(user.window.plane().isVisible() && user.window.plane().section().frame().isGraph());
    }

    void everyPictureOfEveryExampleCanBeSteppedThrough() {
        User user("min x^2");
        for (const Example& example : examples()) {
            user.window.session().document().reset(example.text);
            user.window.settle();
            for (const Picture picture : std::vector(user.window.session().input()->pictures)) {
                user.window.session().rewriter().show({picture});
                user.window.settle();
                QCOMPARE(user.window.session().study()->pictureChoice.picture, picture);
                user.press(Qt::Key_Home);
                user.press(Qt::Key_Right);
                QVERIFY2(!user.window.session().runner().error() && !user.read("caption").empty(),
                         qPrintable(example.id));
            }
        }
    }

    void figuresExportInEveryFormat() {
        User user(exampleText("circle-linear"));
        const auto made = [&](ExportFormat format, QSize size = {400, 300}) {
            return Exporter(user.window.probe(), size).start(format).wait();
        };
        const QImage png = QImage::fromData(made(ExportFormat::Png, {2400, 1800}));
        QCOMPARE(png.size(), QSize(2400, 1800));
#ifdef QT_SVG_LIB
        QImage svg(960, 720, QImage::Format_RGB32);
        QPainter painter(&svg);
        QSvgRenderer(made(ExportFormat::Svg, svg.size())).render(&painter);
        painter.end();
        // Both are the same picture.
        const auto small = [](const QImage& image) {
            return image.scaled(64, 48, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
        };
        const QImage first = small(png);
        const QImage second = small(svg);
        for (int i = 0; i < 64 * 48; ++i)
            VERIFY_NEAR(1.0 * qGray(first.pixel(i % 64, i / 64)), 1.0 * qGray(second.pixel(i % 64, i / 64)),
                        30);
#endif
        QVERIFY(!made(ExportFormat::Svg).contains("font-family"));
        QVERIFY(made(ExportFormat::Pdf).startsWith("%PDF"));
        if (!QImageReader::supportedImageFormats().contains("gif")) QSKIP("This Qt cannot read a GIF back");
        QBuffer gif;
        gif.setData(made(ExportFormat::Gif));
        QImageReader frames(&gif);
        QVERIFY(frames.imageCount() > 5);
        QCOMPARE(frames.loopCount(), -1);
        QCOMPARE(user.window.session().playback().index(), user.window.session().playback().last());
        user.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        QTRY_VERIFY(QApplication::clipboard()->image().width() > 1000);
    }

    void helpExplainsTheMethodAndTheKeys() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_F1);
        for (const char* words : {"Log barrier", "Growth factor", "Forward one sub-step"})
            VERIFY_CONTAINS(user.find<QTextBrowser>().toPlainText().toStdString(), words);
    }

    void everyControlHasAnAccessibleNameAndTheWindowFitsALaptop() {
        User user(exampleText("barrier-lens"));
        QVERIFY(QRect(0, 0, 1366, 700).contains(QRect({}, user.window.minimumSizeHint())));
        for (const QWidget* widget : user.window.findChildren<QWidget*>()) {
            const auto* button = qobject_cast<const QAbstractButton*>(widget);
            const bool named =
                !widget->accessibleName().isEmpty() || (button != nullptr && !button->text().isEmpty());
            QVERIFY2(named || !widget->isVisible() || (widget->focusPolicy() & Qt::TabFocus) == 0 ||
                         widget->focusProxy() != nullptr || widget->inherits("QTabBar"),
                     widget->metaObject()->className());
        }
    }

    void aHeavyFormulaShowsACoarsePictureFirst() {
        User user("min x^2");
        std::vector<std::size_t> remarks;
        connect(&user.window.plane(), &PlaneView::problemPlotChanged, this,
                [&] { remarks.push_back(user.window.plane().problemPlot()->remarks.size()); });
        user.window.session().document().reset(
            "variables x, y\nmin sum(exp(randn(200, 2, 1)*[x; y]))\nview [-1, 1] x [-1, 1]");
        user.window.settle();
        QVERIFY(remarks.size() >= 2 && remarks.front() == 1 && remarks.back() == 0);
    }
};

const Suite<ClassroomTest> kClassroomTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "classroom_test.moc"
