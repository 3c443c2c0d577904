#include "tests/support/window.h"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QScreen>
#include <QTemporaryDir>

#include "ui/panels/algorithm_view.h"
#include "ui/panels/iteration_table.h"
#include "ui/panels/system_view.h"
#include "ui/panels/timeline.h"
#include "ui/plot/chart_view.h"
#include "ui/widgets/checklist_view.h"
#include "ui/widgets/formula_list.h"
#include "ui/window/gallery.h"

namespace kktlab::test {
namespace {

Point markerOf(User& user, Symbol symbol) {
    const std::vector<Marker> markers = user.window.plane().overlay().markers;
    const auto found = std::ranges::find(markers, symbol, &Marker::symbol);
    return found == markers.end() ? Point{kNaN, kNaN} : found->at;
}

QImage plotOnScreen(User& user) {
    const double ratio = user.window.devicePixelRatioF();
    const QRect plot(user.window.plane().mapTo(&user.window, QPoint()) * ratio,
                     user.window.plane().size() * ratio);
    return user.window.screen()->grabWindow(user.window.winId()).toImage().copy(plot);
}

bool isAsIfRepainted(User& user) {
    const QImage patched = plotOnScreen(user);
    user.window.repaint();
    return patched == plotOnScreen(user);
}

class WindowTest : public QObject {
    Q_OBJECT

private slots:
    void everyCellInViewFitsItsColumn() {
        User user("minimize -x - 2y st x + y <= -1.92, x >= 0, y >= 0\nmethod barrier");
        auto& table = user.find<IterationTable>();
        for (std::size_t row = 0; row < user.window.session().study()->run.iterates.size(); ++row) {
            user.press(row == 0 ? Qt::Key_Home : Qt::Key_Down);
            QVERIFY(table.shown().size() >= 4);
            for (const IterationTable::ShownColumn& column : table.shown()) {
                for (const QString& cell : column.cells)
                    QVERIFY2(QFontMetrics(wordsFont(12)).horizontalAdvance(cell) < column.width,
                             qPrintable(cell));
            }
        }
    }

    void theTableFollowsTheRunAndTheRunFollowsAClick() {
        User user("minimize x + y st x^2 + y^2 <= 1\nmethod barrier");
        auto& table = user.find<IterationTable>();
        const auto last = static_cast<int>(user.window.session().study()->run.iterates.size()) - 1;
        QCOMPARE(table.shown().at(0).cells.back().toInt(), last);
        VERIFY_CONTAINS(table.accessibleDescription().toStdString(), "k " + std::to_string(last) + ";");
        const int second = table.firstRow() + 1;
        QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, {60, 50});
        QCOMPARE(user.window.session().playback().stepShown(), second);
        QCOMPARE(table.shown().at(0).cells.at(second - table.firstRow()).toInt(), second);
        const int first = table.firstRow();
        QWheelEvent wheel({60, 50}, {}, {}, {0, 120}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(table.viewport(), &wheel);
        QVERIFY(table.shown().at(0).cells.at(0).toInt() < first);
        const std::size_t fitting = table.shown().size();
        QTest::mouseClick(&user.find<QToolButton>("columns"), Qt::LeftButton);
        QVERIFY(table.shown().size() > fitting);
    }

    void aSlackConstraintHasNoArrowAtTheAnswer() {
        User user("minimize (x-3)^2 + 2(y-2)^2 + x*y st x^2 + y^2 <= 4, x - y <= 1\nmethod sqp");
        QVERIFY(user.plotSays("μ₁∇g₁"));
        QVERIFY(!user.plotSays("∇g₂"));
        // However near it is.
        user.replaceText("min x^2 + (y - 1)^2 st y <= 0, y >= -0.001\nview [-2, 2] x [-2, 2]");
        QVERIFY(user.plotSays("μ₁∇g₁") && !user.plotSays("∇g₂"));
    }

    void repaintingWhatChangedLeavesNothingBehind() {
        for (const char* id : {"barrier-lens", "maratos", "box-projection", "resistor", "two-valleys"}) {
            User user(exampleText(id));
            const QImage atEnd = plotOnScreen(user);
            user.press(Qt::Key_Home);
            QVERIFY(plotOnScreen(user) != atEnd);
            PlaneView& plane = user.window.plane();
            for (int i = 0; i < 20; ++i) {
                const QPointF start =
                    plane.toWidget(plane.section().place(user.window.session().study()->start));
                if (i < 15) user.press(i < 10 ? Qt::Key_Right : i < 14 ? Qt::Key_D : Qt::Key_End);
                if (i >= 15) user.drag(plane, start, start + QPointF(-23, 9 * (i - 17)));
                QVERIFY2(isAsIfRepainted(user), id);
            }
        }
    }

    void aNewLandscapeLeavesNothingBehind() {
        for (const char* id : {"barrier-lens", "penalty-lens"}) {
            User user(exampleText(id));
            for (int i = 0; i < 12; ++i) {
                user.slide(i % 4 < 2 ? "c" : "weight", 0.03 + 0.9 * std::fmod(0.37 * i, 1));
                QVERIFY2(isAsIfRepainted(user), id);
            }
        }
    }

    void aConvergedRunEndsWithNoConditionCrossedOut() {
        User user("minimize (x^2 - 1)^2 + 0.3x + y^2\nsubject to y >= 0.2x - 0.1\nstart (1.5, 1)");
        user.press(Qt::Key_1, Qt::ControlModifier);
        VERIFY_CONTAINS(user.read("outcome"), "local minimizer");
        QCOMPARE(user.find<ChecklistView>().accessibleDescription().count("✓"), 4);
    }

    void typeDragSlideAndStep() {
        User user(exampleText("barrier-lens"));
        user.replaceText(
            "minimize (x-3)^2 + (y-4)^2\nsubject to x^2 + y^2 <= 4\nstart (-1, 0)\nmethod barrier");
        VERIFY_CONTAINS(user.read("outcome"), "Converged to (1.2, 1.6)");
        VERIFY_CONTAINS(user.find<FormulaList>("problem").plain().toStdString(), "x2+y2≤4");
        VERIFY_NEAR(length(markerOf(user, Symbol::Star) - Point{1.2, 1.6}), 0.0, 1e-6);
        for (const Point p : user.window.plane().problemPlot()->constraints.at(0).curves.at(0))
            VERIFY_NEAR(length(p), 2.0, 0.01);

        user.dragOnPlot({-1, 0}, {0.5, -1});
        VERIFY_NEAR(user.run().iterates[0].state.x, vec({0.5, -1}), 0.03);
        VERIFY_NEAR(readProblem(user.text()).start, user.run().iterates[0].state.x, 0);
        VERIFY_NEAR(length(markerOf(user, Symbol::Ring) - Point{0.5, -1}), 0.0, 0.03);

        const std::size_t centerings = user.find<Timeline>().marks().size();
        user.slide("mu", 0.3);
        const double mu = user.find<OptionControl>("mu").value();
        VERIFY_CONTAINS(user.text(), "mu = " + formatExact(mu));
        VERIFY_NEAR(user.run().minimizers[1].weight / user.run().minimizers[0].weight, mu, 1e-12);
        QVERIFY(mu < 3 && user.find<Timeline>().marks().size() > 2 * centerings);

        user.press(Qt::Key_Home);
        VERIFY_CONTAINS(user.read("caption"), "begins at the start");
        user.press(Qt::Key_Right);
        const std::string direction = user.read("caption");
        VERIFY_CONTAINS(direction, "Newton step");
        QCOMPARE(user.find<AlgorithmView>().currentLine(), 2);
        QVERIFY(user.plotSays("Δx"));
        user.press(Qt::Key_Down);
        user.press(Qt::Key_Down);
        QVERIFY(user.find<RichLabel>("place").plain().startsWith("step 2 of"));
        QVERIFY(user.plotSays("x⁽²⁾"));
        QCOMPARE(user.find<IterationTable>().currentRow(), 2);
        user.press(Qt::Key_Up);
        user.press(Qt::Key_Up);
        user.press(Qt::Key_Right);
        QCOMPARE(user.read("caption"), direction);
    }

    void anErrorIsUnderlinedAndThePictureStays() {
        User user(exampleText("barrier-lens"));
        const auto study = user.window.session().study();
        user.click(user.find<Editor>());
        user.press(Qt::Key_Home, Qt::ControlModifier);
        user.press(Qt::Key_Down);
        user.press(Qt::Key_End);
        user.type(" + 0*(sinn(x1))");
        VERIFY_CONTAINS(user.read("diagnostics"), "Did you mean “sin”");
        QCOMPARE(user.find<Editor>().extraSelections().at(0).cursor.selectedText(), "sinn");
        VERIFY_NEAR(user.run().outcome->x, study->run.outcome->x, 1e-6);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.text(), exampleText("barrier-lens"));
        QVERIFY(user.read("diagnostics").empty());
    }

    void badInputIsExplained() {
        User user(exampleText("barrier-lens"));
        user.enter("mu", "1");
        VERIFY_CONTAINS(
            user.find<OptionControl>("mu").findChild<RichLabel*>("complaint")->plain().toStdString(),
            "greater than 1");
        QCOMPARE(user.text(), exampleText("barrier-lens"));
        user.enter("c", "-1");
        VERIFY_CONTAINS(user.read("outcome"), "Infeasible");
        user.replaceText("min -x - y st x >= 0, y >= 0");
        VERIFY_CONTAINS(user.read("outcome"), "Unbounded");
        user.replaceText("min x - log(x)\nstart (-1)\nmethod barrier");
        VERIFY_CONTAINS(user.read("outcome"), "logarithm");
        user.replaceText("min x st x^2 + y^2 = 1\nmethod newton");
        VERIFY_CONTAINS(user.read("caption"), "needs affine equalities, and h₁ is not");
        auto& list = user.find<QComboBox>("method");
        QVERIFY(list.itemData(list.currentIndex()).toString().contains("h₁"));
    }

    void aDragIsOneUndoStep() {
        User user(exampleText("barrier-lens"));
        user.slide("c", 0.9);
        const std::string moved = user.text();
        QVERIFY(user.run().problem.parameters()[0] > 3);
        user.clickCommand("Undo");
        QCOMPARE(user.text(), exampleText("barrier-lens"));
        user.clickCommand("Redo");
        QCOMPARE(user.text(), moved);
    }

    void theWindowSaysWhatFailedAndGoesOn() {
        User user("min (x - 1)^2 + y^2");
        QVERIFY(!user.find<RichLabel>("failures").isVisible());
        Worker worker(user.window.session().failures(), "Mapping the basins");
        worker.submit([](const Job&) { throw std::bad_alloc(); });
        QTRY_VERIFY_WITH_TIMEOUT(user.find<RichLabel>("failures").isVisible(), 60'000);
        QCOMPARE(user.read("failures"),
                 "Mapping the basins failed. The problem needs more memory than there is.");
        user.press(Qt::Key_D, Qt::ControlModifier);
        QVERIFY(user.find<RichLabel>("failures").isVisible());
        user.press(Qt::Key_D, Qt::ControlModifier);
        user.replaceText("min (x - 3)^2 + y^2");
        VERIFY_NEAR(user.run().iterates.back().state.x, vec({3, 0}), 1e-8);
        worker.submit([](const Job&) {});
        QTRY_VERIFY_WITH_TIMEOUT(!user.find<RichLabel>("failures").isVisible(), 60'000);
    }

    void slidingTheWeightDeformsTheLevelSets() {
        User user(exampleText("nearest-point"));
        user.enter("weight", "2");
        QCOMPARE(user.window.plane().problemPlot()->plotted, (PlottedFunction{Reformulation::Penalty, 2}));
        VERIFY_CONTAINS(user.read("caption"), "(0.4, 0.4)");
        const LevelSet& set = user.window.plane().problemPlot()->contourMap.levels.back();
        const Point p = set.curves.at(0).at(0);
        VERIFY_NEAR(p.x * p.x + p.y * p.y + 2 * std::pow(p.x + p.y - 1, 2), set.level, 0.01 * set.level);
        user.clickCommand("Level sets");
        QCOMPARE(user.window.plane().problemPlot()->plotted, PlottedFunction{});
    }

    void aLandscapeThatWasTracedAheadLooksTheSame() {
        const auto pictures = [](bool rests) {
            User user(exampleText("nearest-point"));
            if (rests) QTest::qWait(600);
            std::vector<QImage> all;
            for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Down, Qt::Key_Down, Qt::Key_Down, Qt::Key_Up}) {
                user.press(key);
                all.push_back(user.window.plane().grab().toImage());
            }
            return all;
        };
        const std::vector<QImage> ahead = pictures(true);
        QVERIFY(ahead == pictures(false) && ahead.front() != ahead[3]);
    }

    void theModelOfAQuadraticIsItsLevelSet() {
        User user("min x^2 + 3y^2 + x*y - x\nstart (1, 1)\nview [-4, 4] x [-3, 3]\nmethod newton");
        user.press(Qt::Key_Home);
        user.press(Qt::Key_Right);
        const Figure figure = user.window.plane().overlay();
        const auto first = std::ranges::find(figure.strokes, Hue::Model,
                                             [](const Stroke& stroke) { return stroke.pen.ink.hue; });
        QVERIFY(first != figure.strokes.end() && first->points.size() > 20);
        QCOMPARE(first->points.front(), first->points.back());
        for (const auto& [x, y] : first->points) VERIFY_NEAR(x * x + 3 * y * y + x * y - x, 4.0, 1e-9);
    }

    void pansFitsAndFollows() {
        User user(exampleText("barrier-lens"));
        PlaneView& plane = user.window.plane();
        const Viewport before = plane.viewport();
        VERIFY_NEAR(before.pixelWidth(), before.pixelHeight(), 1e-15);
        const auto study = user.window.session().study();
        user.dragOnPlot({-2, 0}, {-1, 0});
        VERIFY_NEAR(plane.viewport().x.low, before.x.low - 1, 0.02);
        VERIFY_NEAR(readProblem(user.text()).view.at(0).low, before.x.low - 1, 0.02);
        QCOMPARE(user.window.session().study(), study);
        user.press(Qt::Key_F);
        QVERIFY(readProblem(user.text()).view.empty());
        QVERIFY(plane.viewport().contains({1, 1}) && plane.viewport().contains({-1.3, 2.6}));
        user.press(Qt::Key_Z);
        QVERIFY(plane.viewport().x.size() < 1e-6 &&
                plane.viewport().contains({user.run().outcome->x[0], user.run().outcome->x[1]}));
    }

    void playsToTheEnd() {
        User user(exampleText("newton-line"));
        for (int i = 0; i < 6; ++i) user.press(Qt::Key_BracketRight);
        user.press(Qt::Key_Space);
        QVERIFY(user.window.session().playback().index() < user.window.session().playback().last());
        QTRY_VERIFY_WITH_TIMEOUT(!user.window.session().playback().playing(), 60'000);
        VERIFY_CONTAINS(user.read("caption"), "Converged");
    }

    void aLongRunCanBeCancelled() {
        User user(exampleText("newton-line"));
        user.window.session().document().reset(
            "min exp(sin(x)) + (x - y)^2\nstart (0, 0)\nmethod projected-gradient: step = 1e-12, max_iter = "
            "1e7");
        QTRY_VERIFY_WITH_TIMEOUT(user.find<QAbstractButton>("cancel").isVisible(), 60'000);
        user.press(Qt::Key_Escape);
        VERIFY_STATUS(*user.run().outcome, Status::Cancelled);
    }

    void inspectorShowsTheSystemAndTheSearch() {
        User user("min x^2 + 3y^2 st x + 2y = 1\nstart (1, 0)\nmethod newton");
        user.press(Qt::Key_2, Qt::ControlModifier);
        user.press(Qt::Key_Home);
        user.press(Qt::Key_Right);
        // The matrix by rows, the solution and the right side.
        QCOMPARE(user.find<SystemView>().plain(),
                 "201"
                 "062"
                 "120"
                 "−0.5714"
                 "0.2857"
                 "−0.8571"
                 " = "
                 "−200");
        VERIFY_CONTAINS(user.read("assessment"), "2 positive, 1 negative, 0 zero");
        QVERIFY(user.plotSays("model"));
        user.press(Qt::Key_Right);
        const Marker accepted = user.find<ChartView>("search").chart().figure.markers.back();
        VERIFY_NEAR(length(accepted.at - Point{1, 3.0 / 7 - 1}), 0.0, 1e-12);
    }

    void theStepPanelNamesTheFunctionThatIsMinimized() {
        for (const auto& [method, name] :
             {std::pair{"penalty", "f + ρP"}, {"augmented-lagrangian", "L + ρP"}}) {
            User user(std::string("min x^2 + 2y^2 st x + y >= 3\nmethod ") + method);
            user.press(Qt::Key_2, Qt::ControlModifier);
            user.press(Qt::Key_Home);
            user.press(Qt::Key_Right);
            user.press(Qt::Key_Right);
            VERIFY_CONTAINS(user.find<ChartView>("search").chart().y.name, name);
        }
    }

    void aLongCaptionShrinksToItsRoom() {
        RichLabel label(15);
        label.setFixedSize(260, 64);
        label.setContent(RichText{} << "Centering 2: α = 0.25 is rejected, as the barrier function would be "
                                       "24.87 there, and sufficient decrease asks for at most −6.726.");
        QVERIFY(label.sizeHint().height() > 64);
        label.fitToHeight();
        label.show();
        QVERIFY(label.sizeHint().height() <= 64);
    }

    void theLineSearchOfAMaximumClimbs() {
        User user("max -x^2 - 3y^2\nstart (1, 1)\nmethod projected-gradient");
        user.press(Qt::Key_2, Qt::ControlModifier);
        user.press(Qt::Key_Home);
        user.press(Qt::Key_Right);
        user.press(Qt::Key_Right);
        VERIFY_CONTAINS(user.read("caption"), "would be −76 there, and sufficient increase");
        user.press(Qt::Key_Down);
        const Chart& chart = user.find<ChartView>("search").chart();
        const Point accepted = chart.figure.markers.back().at;
        QCOMPARE(chart.y.name, "change in F");
        VERIFY_NEAR(accepted.y, 4 - std::pow(1 - 2 * accepted.x, 2) - 3 * std::pow(1 - 6 * accepted.x, 2),
                    1e-12);
        QVERIFY(accepted.y > 0 && chart.y.range.contains(accepted.y));
    }

    void aRiseOfTBeforeTheFirstStepIsShown() {
        User user("max 3x + 2y st x^2 + y^2 <= 4\nstart (-1, 1)\nmethod primal-dual");
        user.press(Qt::Key_Home);
        user.press(Qt::Key_Right);
        VERIFY_CONTAINS(user.read("caption"), "grows from 1 to 25");
    }

    void galleryOpensAnExample() {
        User user(exampleText("barrier-lens"));
        user.clickCommand("Examples");
        QTest::mouseClick(&user.find<QAbstractButton>("resistor"), Qt::LeftButton);
        user.window.settle();
        VERIFY_CONTAINS(user.read("outcome"), "Converged to 10,");
        QVERIFY(!user.window.plane().problemPlot()->figure.patches.empty());
    }

    void aSavedFileReopensToTheSamePicture() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("é b.kkt");
        User user(exampleText("barrier-disk"));
        user.window.session().document().saveAs(path);
        user.slide("t0", 0.2);
        user.press(Qt::Key_S, Qt::ControlModifier);
        const QImage saved = user.window.plane().grab().toImage();
        user.window.session().document().reset("min x^2");
        user.window.settle();
        QVERIFY(user.window.plane().grab().toImage() != saved);
        user.window.session().document().open(path);
        user.window.settle();
        QCOMPARE(user.window.plane().grab().toImage(), saved);
    }

    void markupInTheTextStaysText() {
        User user("note: <b>a & b</b>\nmin x^2");
        QCOMPARE(user.read("notes"), "<b>a & b</b>");
        QTextDocument shown;
        shown.setHtml(toHtml(RichText{} << "<b>a & b</b>" << math("<i>"), 12));
        QCOMPARE(shown.toPlainText(), "<b>a & b</b><i>");
    }
};

const Suite<WindowTest> kWindowTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "window_test.moc"
