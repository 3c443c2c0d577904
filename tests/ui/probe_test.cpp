#include "tests/support/window.h"
#include "ui/plot/chart_view.h"
#include "ui/widgets/checklist_view.h"
#include "ui/widgets/formula_list.h"

namespace kktlab::test {
namespace {

class ProbeTest : public QObject {
    Q_OBJECT

private slots:
    void snapsToCurvesCornersAndKktPoints() {
        User user(exampleText("quadrant-qp"));
        const Probe& probe = user.window.probe();
        user.dragOnPlot({1.5, 0}, {0.8, 0.03});
        VERIFY_NEAR(probe.point()[1], 0.0, 1e-15);
        VERIFY_CONTAINS(user.read("verdict"), "cannot balance");
        QVERIFY(user.plotSays("left over") && user.plotSays("better") && user.plotSays("tangent space"));
        user.dragOnPlot({0.8, 0}, {0.03, -0.02});
        VERIFY_NEAR(probe.point(), vec({0, 0}), 1e-15);
        VERIFY_CONTAINS(user.read("caption"), "μ₁ = −3 is negative");
        QVERIFY(user.find<ChecklistView>("checklist").plain().contains("✗ Multiplier signs"));
        user.dragOnPlot({1.53, 0.02}, {1.53, 0.02});
        VERIFY_CONTAINS(user.read("verdict"), "A global minimizer");
        user.press(Qt::Key_Home);
        VERIFY_NEAR(probe.point(), user.run().iterates[0].state.x, 0);
    }

    void movesByKeysAndByTheLinkedGraph() {
        User user(exampleText("circle-linear"));
        const Probe& probe = user.window.probe();
        user.press(Qt::Key_3, Qt::ControlModifier);
        for (int i = 0; i < 5; ++i) user.press(Qt::Key_Period);
        VERIFY_NEAR(probe.point().norm(), 1.0, 1e-14);
        VERIFY_CONTAINS(user.read("verdict"), "Not a KKT point");
        auto& graph = user.find<ChartView>("along");
        const auto& markers = graph.chart().figure.markers;
        user.click(graph,
                   graph.toWidget(std::ranges::find(markers, Symbol::TriangleUp, &Marker::symbol)->at));
        VERIFY_CONTAINS(user.read("verdict"), "A local maximizer");
        QVERIFY(user.find<QLineEdit>("probe").text().startsWith("(√2/2, −√2/2) ≈"));
        user.press(Qt::Key_N);
        VERIFY_CONTAINS(user.read("verdict"), "A global minimizer");
        user.press(Qt::Key_W);
        user.press(Qt::Key_W);
        VERIFY_CONTAINS(user.read("verdict"), "h₁ is violated");
    }

    void aPointIsJudgedForTheExtremeThatItSuits() {
        User user("extremize x^2 + 2y^2 st x^2 + y^2 <= 1\nview [-2, 2] x [-2, 2]");
        user.press(Qt::Key_3, Qt::ControlModifier);
        user.dragOnPlot({0.01, 1.01}, {0.01, 1.01});
        VERIFY_CONTAINS(user.read("verdict"), "f = 2. A global maximizer");
        QVERIFY(!user.find<ChecklistView>("checklist").plain().contains("✗") && !user.plotSays("better"));
        user.dragOnPlot({0.01, 0.01}, {0.01, 0.01});
        VERIFY_CONTAINS(user.read("verdict"), "A global minimizer");
    }

    void theFirstClickFindsAnInteriorMaximum() {
        User user(
            "extremize 4 - x^2 - 2y^2 st -1 <= x <= 2, -1 <= y <= 1\nstart (1, 0.5)\nview [-2, 3] x [-2, 2]");
        user.dragOnPlot({0.02, 0.02}, {0.02, 0.02});
        VERIFY_CONTAINS(user.read("caption"), "A global maximizer");
        QVERIFY(!user.plotSays("better"));
    }

    void bothExtremesLieOnTheLinkedGraph() {
        User user("extremize 3x + 4y st x^2 + y^2 = 25");
        user.press(Qt::Key_3, Qt::ControlModifier);
        const auto& markers = user.find<ChartView>("along").chart().figure.markers;
        std::vector<double> heights;
        for (const Marker& marker : markers) {
            if (marker.symbol == Symbol::Star) heights.push_back(marker.at.y);
        }
        QCOMPARE(heights.size(), 2U);
        VERIFY_NEAR(heights[0], -25.0, 1e-9);
        VERIFY_NEAR(heights[1], 25.0, 1e-9);
    }

    void aNewProblemLeadsWithItsAnswerAfterTheProbeWasUsed() {
        User user(exampleText("quadrant-qp"));
        user.dragOnPlot({1.5, 0}, {0.8, 0.03});
        auto& tabs = user.find<QTabWidget>("tabs");
        QCOMPARE(tabs.tabText(tabs.currentIndex()), "Point");
        user.press(Qt::Key_N, Qt::ControlModifier);
        QTest::keyClicks(user.window.focusWidget(), "min x^2 + y^2");
        user.window.settle();
        QCOMPARE(tabs.tabText(tabs.currentIndex()), "Answer");
    }

    void showsTheCriticalConeWhereItDiffers() {
        User user(exampleText("wedge-saddle"));
        VERIFY_CONTAINS(user.read("outcome"), "A saddle");
        user.press(Qt::Key_3, Qt::ControlModifier);
        QVERIFY(user.plotSays("critical cone") && user.plotSays("better") && user.plotSays("saddle"));
    }

    void aCaseTakesTheProbeToItsSolution() {
        User user(exampleText("quadrant-qp"));
        user.press(Qt::Key_4, Qt::ControlModifier);
        QVERIFY(user.find<FormulaList>("working").plain().contains("2x1+x2−3−μ1=0"));
        user.find<QLabel>("cases").setFocus();
        user.press(Qt::Key_Tab);
        user.press(Qt::Key_Return);
        VERIFY_NEAR(user.window.probe().point(), vec({2, -1}), 1e-14);
        VERIFY_CONTAINS(user.read("caption"), "g₂ is violated");
    }

    void aNamedConstraintIsLoosenedByAnAmount() {
        User user("max x + y st wood: x^2 + y^2 <= 1\nview [-2, 2] x [-2, 2]");
        user.dragOnPlot({-1, 0}, {-1.3, 0});
        VERIFY_CONTAINS(user.read("caption"), "With wood loosened by 0.");
    }

    void draggingACurveRelaxesIt() {
        User user(exampleText("nearest-point"));
        user.dragOnPlot({0.9, 0.1}, {1, 0.2});
        const auto& sensitivity = user.window.probe().sensitivity();
        QVERIFY(sensitivity && sensitivity->reached() != nullptr);
        VERIFY_NEAR(sensitivity->shift, 0.2, 0.02);
        VERIFY_NEAR(sensitivity->reached()->objective, std::pow(1 + sensitivity->shift, 2) / 2, 1e-9);
        VERIFY_CONTAINS(user.read("caption"), "λ₁ = −1 predicts " + formatNumber(sensitivity->shift));
        QCOMPARE(user.text(), exampleText("nearest-point"));
        QVERIFY(std::ranges::any_of(user.window.plane().overlay().strokes, [&](const Stroke& stroke) {
            return stroke.points.size() > 1 && std::ranges::all_of(stroke.points, [&](Point p) {
                       return std::abs(p.x + p.y - 1 - sensitivity->shift) < 1e-3;
                   });
        }));
        // The solution moves along the curve of the optimal value.
        const Point marked = user.find<ChartView>("value").chart().figure.markers.back().at;
        VERIFY_NEAR(marked.y, marked.x * marked.x / 2, 1e-9);
        VERIFY_NEAR(marked.x, 1.2, 0.02);
        VERIFY_CONTAINS(user.read("worth"), "−λ₁ = 1.");
    }

    void theViewWidensToAProbeOutsideIt() {
        User user("min x^2 + y^2 st x*y = 4\nstart (1, 3)\nview [0, 4] x [0, 4]");
        user.press(Qt::Key_3, Qt::ControlModifier);
        auto& entry = user.find<QLineEdit>("probe");
        user.click(entry);
        user.press(Qt::Key_A, Qt::ControlModifier);
        user.type("-2, -2\n");
        QVERIFY(user.window.plane().viewport().contains({-2, -2}));
        QVERIFY(user.window.plane().viewport().contains({2, 2}));
    }

    void undoLetsGoOfACurveThatItRemoves() {
        const std::string free = "min x^2 + y^2\nstart (1.5, 1.5)\nview [-2, 2] x [-2, 2]\n";
        User user(free);
        user.replaceText(QString::fromStdString(free + "st x >= 1"));
        PlaneView& plane = user.window.plane();
        const QPoint onCurve = plane.mapTo(&user.window, plane.toWidget({1, -1}).toPoint());
        QTest::mousePress(user.window.windowHandle(), Qt::LeftButton, {}, onCurve);
        QTest::mouseMove(user.window.windowHandle(), onCurve + QPoint(20, 0));
        user.window.settle();
        QVERIFY(user.window.probe().sensitivity());
        while (user.text() != free && user.window.session().document().undoStack().canUndo())
            user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.run().problem.constraintCount(), 0);
        QTest::mouseMove(user.window.windowHandle(), onCurve + QPoint(40, 0));
        QTest::mouseRelease(user.window.windowHandle(), Qt::LeftButton, {}, onCurve + QPoint(40, 0));
        user.window.settle();
        QVERIFY(!user.window.probe().sensitivity());
    }
};

const Suite<ProbeTest> kProbeTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "probe_test.moc"
