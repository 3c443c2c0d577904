#include <QClipboard>
#include <QComboBox>
#include <QPushButton>
#include <QTabWidget>

#include "tests/support/window.h"
#include "ui/window/solution_dialog.h"

namespace kktlab::test {
namespace {

const std::string kBudget = "maximize x^0.3*y^0.7\nsubject to budget: 2x+5y=1000";

std::vector<Point> starsOf(User& user) {
    std::vector<Point> stars;
    for (const Marker& marker : user.window.plane().overlay().markers) {
        if (marker.symbol == Symbol::Star) stars.push_back(marker.at);
    }
    return stars;
}

bool hasStarAt(User& user, Point place) {
    return std::ranges::any_of(starsOf(user), [&](Point star) { return length(star - place) < 1e-6; });
}

class AnswerTest : public QObject {
    Q_OBJECT

private slots:
    void thePlotSaysWhenTheRunEndsOutsideIt() {
        User user("min (x - 9)^2 + y^2\nstart (0, 1)\nview [-2, 2] x [-2, 2]");
        VERIFY_CONTAINS(user.window.plane().remarks().at(0), "ends outside");
        user.press(Qt::Key_Home);
        QVERIFY(user.window.plane().remarks().empty());
    }

    void theWayOutIsFeasibleAndInView() {
        User user("min -2x^2 + x + y^2 st y >= 1\nmethod sqp\nview [-0.75, 0.75] x [0.05, 1.25]");
        user.press(Qt::Key_End);
        const Figure figure = user.window.plane().overlay();
        const auto arrow =
            std::ranges::find(figure.arrows, Hue::Bad, [](const Arrow& each) { return each.pen.ink.hue; });
        QVERIFY(arrow != figure.arrows.end());
        for (const Point end : {arrow->from, arrow->to})
            QVERIFY(end.y > 1 - 1e-6 && user.window.plane().viewport().contains(end));
    }

    void aKinkHasNoGradientAndIsNotCalledIrregular() {
        User user("max min(x, 2y) st x + y <= 3, x >= 0, y >= 0");
        const Figure figure = user.window.plane().overlay();
        QCOMPARE(figure.arrows.size(), 1U);
        QCOMPARE(figure.arrows[0].pen.ink.hue, Hue::Constraint);
        user.press(Qt::Key_3, Qt::ControlModifier);
        VERIFY_CONTAINS(user.read("verdict"), "A global maximizer");
        QVERIFY(user.read("verdict").find("irregular") == std::string::npos);
    }

    void onlyAKnownWayOutGetsAnArrow() {
        // The second run stays at y > 0, and the way out is at y < 0. In the third a disk is in the way.
        for (const auto& [text, known] : {std::pair{"min x + y^2", true},
                                          {"min |x| + 1/y", false},
                                          {"max x st (x - 10)^2 + y^2 >= 1, -2 <= y <= 2", false}}) {
            User user(text);
            QCOMPARE(user.run().outcome->status, Status::Unbounded);
            QCOMPARE(std::ranges::any_of(user.window.plane().overlay().labels,
                                         [](const Label& label) {
                                             return label.text.spans.front().text == "no bound this way";
                                         }),
                     known);
        }
    }

    void theAnswerLeadsWithEachVariableByName() {
        User user("minimize 2*pi*r^2+2*pi*r*h\ns.t. pi*r^2*h=355, r >= 0");
        QVERIFY(user.find<RichLabel>("values").isVisible());
        QCOMPARE(user.read("headline"), "Global minimum  proved");
        QCOMPARE(user.read("values"), "f = 277.545\nh = 7.67443\nr = 3.83722");
        VERIFY_CONTAINS(user.read("details"), "c₁ binds, λ₁ = −0.521211");
        VERIFY_CONTAINS(user.read("details"), "g₁ is slack by 3.837");
        user.click(user.find<QPushButton>("copy"));
        VERIFY_CONTAINS(QGuiApplication::clipboard()->text().toStdString(), "r = 3.83722");
        user.click(user.find<QPushButton>("watch"));
        QVERIFY(user.find<RichLabel>("outcome").isVisible() && user.window.session().playback().playing());
    }

    void exactFormsStandBesideTheirDigits() {
        User user("maximize x + 2y\nsubject to x^2 + y^2 = 1");
        VERIFY_CONTAINS(user.read("values"), "x = √5/5 ≈ 0.447214");
    }

    void aMaximizerReadsOfTheMaximumAndChoosesTheSign() {
        User user(kBudget);
        VERIFY_CONTAINS(user.read("values"), "x = 150\ny = 140");
        VERIFY_CONTAINS(user.read("details"), "λ(budget) = 0.142928");
        const std::string meaning = "One more unit of budget raises the maximum by about 0.143";
        VERIFY_CONTAINS(user.read("details"), meaning);
        QCOMPARE(user.window.session().study()->section->problem().curveName(0), "budget");
        user.find<QComboBox>("convention").setFocus();
        user.press(Qt::Key_Down);
        VERIFY_CONTAINS(user.text(), "lagrangian plus");
        VERIFY_CONTAINS(user.read("details"), "λ(budget) = −0.142928");
        VERIFY_CONTAINS(user.read("details"), meaning);
        user.press(Qt::Key_1, Qt::ControlModifier);
        QVERIFY(user.read("outcome").find("−F") == std::string::npos);
    }

    void bothExtremesAreListedAndMarked() {
        User user("extremize x^3 - 3x\nsubject to -2 <= x <= 3");
        VERIFY_CONTAINS(user.read("values"), "f = −2\nat x = −2\nand x = 1");
        QVERIFY(hasStarAt(user, {-2, -2}) && hasStarAt(user, {1, -2}) && hasStarAt(user, {3, 18}));
        user.press(Qt::Key_4, Qt::ControlModifier);
        const QString table = user.find<QLabel>("candidates").text();
        QCOMPARE(table.count("★"), 3);
        QCOMPARE(table.count("end point"), 2);
        QVERIFY(table.indexOf("global minimizer") < table.indexOf("local maximizer"));
        QVERIFY(table.indexOf("local maximizer") < table.indexOf("global maximizer"));
    }

    void anOptimalEdgeIsNamedAndDrawn() {
        User user("maximize 2x + 4y\nsubject to x + 2y <= 8, x <= 6, x, y >= 0");
        VERIFY_CONTAINS(user.read("values"), "x = 0, y = 4");
        VERIFY_CONTAINS(user.read("values"), "x = 6, y = 1");
        QCOMPARE(starsOf(user).size(), 2U);
        QVERIFY(hasStarAt(user, {0, 4}) && hasStarAt(user, {6, 1}) && user.plotSays("all optimal"));
    }

    void aSaddleGetsNoStar() {
        User user(exampleText("wedge-saddle"));
        const Vector reached = user.window.session().study()->ending->x;
        QVERIFY(!hasStarAt(user, {reached[0], reached[1]}));
        QVERIFY(user.plotSays("saddle"));
    }

    void oneClickClearsWhatAnExampleLeftBehind() {
        const QString example = QString::fromStdString(exampleText("barrier-lens"));
        QStringList leftovers =
            example.split('\n').filter(QRegularExpression("^(title|note|parameter|start|view|method)"));
        User user(kBudget + "\n" + leftovers.join('\n').toStdString());
        user.click(user.find<QPushButton>("remedy"));
        QCOMPARE(QString::fromStdString(user.text()).trimmed().toStdString(), kBudget);
        VERIFY_STATUS(*user.run().outcome, Status::Converged);
        QVERIFY(user.window.plane().viewport().contains({150, 140}));
    }

    void aStartOutsideTheDomainOffersOneInside() {
        User user("minimize x - log(x) + y^2\nstart (-3, 1)\nmethod sqp");
        user.click(user.find<QPushButton>("remedy"));
        VERIFY_NEAR(user.run().outcome->x, vec({1, 0}), 1e-6);
    }

    void newProblemLeavesNothingOfTheOld() {
        User user(exampleText("barrier-lens"));
        user.clickCommand("New problem");
        const ProblemFile file = readProblem(user.text());
        QVERIFY(file.syntax.methods.empty() && file.view.empty() && file.syntax.title.empty());
        QVERIFY(user.find<RichLabel>("headline").isVisible() && user.find<Editor>().hasFocus());
    }

    void aSyntaxErrorMarksTheOldAnswerAsOld() {
        User user("minimize x^2 + y^2 + z^2\nsubject to x + y + z = 3");
        user.replaceText("minimize x^2 + (");
        QVERIFY(!user.find<RichLabel>("values").isEnabled());
        QVERIFY(user.read("caption").find("Global minimum") == std::string::npos);
    }

    void theWorkedSolutionFollowsTheText() {
        User user("maximize x*y\nsubject to x + 2y <= 8, x >= 0, y >= 0");
        user.click(user.find<QPushButton>("explain"));
        const auto& dialog = user.find<SolutionDialog>();
        QTRY_VERIFY_WITH_TIMEOUT(dialog.plain().contains("x = 4, y = 2"), 60'000);
        for (const char* part :
             {"The Lagrangian", "The KKT conditions", "Case 2", "second-order", "compared"})
            VERIFY_CONTAINS(dialog.plain().toStdString(), part);
        user.window.session().document().reset("maximize x*y\nsubject to x + 2y <= 12, x >= 0, y >= 0");
        QTRY_VERIFY_WITH_TIMEOUT(dialog.plain().contains("x = 6, y = 3"), 60'000);
    }
};

const Suite<AnswerTest> kAnswerTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "answer_test.moc"
