#include <QClipboard>
#include <QPushButton>

#include "tests/support/window.h"
#include "ui/plot/chart_view.h"
#include "ui/widgets/formula_list.h"

namespace kktlab::test {
namespace {

class ProofWindowTest : public QObject {
    Q_OBJECT

private slots:
    void whatWasFoundShowsBeforeItIsProved() {
        User user("minimize x^2");
        std::vector<std::string> outcomes;
        connect(&user.window.session(), &Session::studyChanged, this,
                [&] { outcomes.push_back(user.read("headline")); });
        user.window.session().document().reset("minimize x^4 + y^4 - 4x*y\nstart (2, 1)");
        user.window.settle();
        QCOMPARE(outcomes.size(), 2U);
        VERIFY_CONTAINS(outcomes[0], "Best point found  proving…");
        VERIFY_CONTAINS(outcomes[1], "Global minimum  proved");
    }

    void aDragOfTheStartKeepsTheProof() {
        User user("minimize x^4 + y^4 - 4x*y\nstart (1.5, 0.5)\nview [-2, 2] x [-2, 2]\nmethod sqp");
        const auto certificate = user.window.session().study()->certificate;
        user.dragOnPlot({1.5, 0.5}, {-1.5, -0.5});
        VERIFY_NEAR(user.run().outcome->x, vec({-1, -1}), 1e-6);
        QCOMPARE(user.window.session().study()->certificate, certificate);
        VERIFY_CONTAINS(user.read("outcome"), "A global minimizer");
    }

    void oneClickAddsTheMissingSign() {
        User user("minimize 2pi*r^2 + 2pi*r*h\nsubject to pi*r^2*h = 355");
        VERIFY_CONTAINS(user.read("headline"), "Global minimum if");
        user.click(user.find<QPushButton>("remedy"));
        VERIFY_CONTAINS(user.text(), "r >= 0");
        QCOMPARE(user.read("headline"), "Global minimum  proved");
        QVERIFY(!user.offers("remedy"));
    }

    void oneClickReplacesTheKinksAndOneUndoRestoresThem() {
        const std::string text = "minimize |x - 1| + (x + y)^2 + y^2/10\nmethod sqp";
        User user(text);
        user.click(user.find<QPushButton>("remedy"));
        VERIFY_STATUS(*user.run().outcome, Status::Converged);
        QCOMPARE(user.run().problem.variableCount(), 3);
        VERIFY_CONTAINS(user.text(), "method sqp");
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.text(), text);
    }

    void aPastedExerciseBecomesPlainAndOneUndoBringsItBack() {
        User user("minimize x^2");
        const std::string exercise = "Find the maximum of $f(x,y) = xy$ on the line $x + 2y = 8$.";
        QGuiApplication::clipboard()->setText(QString::fromStdString(exercise));
        user.click(user.find<Editor>());
        user.press(Qt::Key_A, Qt::ControlModifier);
        user.press(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(user.text(), "maximize f(x, y) = xy\nsubject to\n  x + 2y = 8\n");
        VERIFY_NEAR(user.run().outcome->x, vec({4, 2}), 1e-12);
        user.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(user.text(), exercise);
        VERIFY_NEAR(user.run().outcome->x, vec({4, 2}), 1e-12);
    }

    void aPastedProblemShowsItsEndAndSaysWhatItsObjectiveIsCalled() {
        User user("minimize x^4 + y^2\nstart (1, 1)\nmethod newton");
        user.press(Qt::Key_Home);
        QVERIFY(!user.find<FormulaList>("problem").plain().contains("is called"));
        QGuiApplication::clipboard()->setText("maximize U = x*y\nsubject to x + y <= 2");
        user.click(user.find<Editor>());
        user.press(Qt::Key_A, Qt::ControlModifier);
        user.press(Qt::Key_V, Qt::ControlModifier);
        QCOMPARE(user.window.session().playback().index(), user.run().events.size() - 1);
        VERIFY_CONTAINS(user.find<FormulaList>("problem").plain().toStdString(), "U is called F");
    }

    void oneClickTakesTheOtherReading() {
        User user("minimize x2 + y2 - x");
        VERIFY_CONTAINS(user.read("diagnostics"), "lost a superscript");
        user.click(user.find<QPushButton>("fix"));
        QCOMPARE(user.run().problem.variableCount(), 3);
    }

    void branchAndBoundShowsItsBoxesAndBounds() {
        User user(exampleText("two-valleys"));
        QVERIFY(user.plotSays("infeasible") && user.plotSays("cannot win"));
        QCOMPARE(user.find<ChartView>("unknowns").chart().figure.strokes.size(), 2U);
        user.press(Qt::Key_Home);
        QVERIFY(!user.plotSays("cannot win"));
    }
};

const Suite<ProofWindowTest> kProofWindowTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "proof_window_test.moc"
