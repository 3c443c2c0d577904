#include <QDialogButtonBox>
#include <QPushButton>
#include <QTemporaryDir>

#include "tests/support/window.h"
#include "ui/document/examples.h"
#include "ui/document/files.h"
#include "ui/panels/board.h"
#include "ui/panels/timeline.h"
#include "ui/window/file_commands.h"

namespace kktlab::test {
namespace {

std::string boardOf(User& user) {
    return user.find<Board>().plain().toStdString();
}

std::string lessonText(const QString& id) {
    return findExample(id)->text.toStdString();
}

class LectureTest : public QObject {
    Q_OBJECT

private slots:
    void theBoardSaysWhatIsOnThePlot() {
        User user(exampleText("barrier-lens"));
        user.press(Qt::Key_F5);
        for (const char* words : {"A parabola cut by a line", "minimize", "c = 2", "LOG BARRIER", "repeat"})
            VERIFY_CONTAINS(boardOf(user), words);
        user.press(Qt::Key_5);
        QVERIFY(user.find<Board>().findChild<ChartView*>("convergence")->isVisible());
        user.press(Qt::Key_Home);
        user.press(Qt::Key_L);
        QCOMPARE(user.window.plane().problemPlot()->key.plain(), "Level sets of f + φ/t at t = 0.2");
    }

    void aLongNumberIsRoundedAndNeverCutOff() {
        User user("min (x - 3)^2 + y^2 st x^2 + y^2 <= 3\nmethod barrier: t0 = 1.2345e-10, mu = 4");
        user.press(Qt::Key_F5);
        for (const Qt::Key key : {Qt::Key_End, Qt::Key_Home}) {
            user.press(key);
            int shown = 0;
            for (const QLineEdit* entry : user.window.findChildren<QLineEdit*>()) {
                if (!entry->isVisible()) continue;
                ++shown;
                QVERIFY(entry->fontMetrics().horizontalAdvance(entry->text()) < entry->width() - 8);
            }
            QVERIFY(shown >= 2);
        }
    }

    void theRunPanelFitsANarrowWindow() {
        User user("maximize x*y\nsubject to x + y <= 2, x >= 0, y >= 0\nmethod barrier");
        user.window.resize(800, 600);
        user.window.settle();
        const QWidget& conditions = user.find<QWidget>("conditions");
        QCOMPARE(conditions.visibleRegion().boundingRect().width(), conditions.width());
    }

    void theTimelineKeepsItsLengthInANarrowWindow() {
        User user(exampleText("barrier-lens"));
        for (const int width : {1060, 1500, 1100}) {
            user.window.resize(width, 700);
            user.window.settle();
            QVERIFY(user.find<Timeline>().width() > 130);
        }
    }

    void theClickerWalksEveryLessonToItsEndAndBack() {
        for (const Example& lesson : lessons()) {
            User user(lesson.text.toStdString());
            user.press(Qt::Key_F5);
            const Document& document = user.window.session().document();
            const std::vector<Scene> scenes = document.lesson()->scenes;
            for (int clicks = 0; document.scene() + 1 < scenes.size(); ++clicks) {
                QVERIFY(clicks < 80 && !user.window.session().runner().error());
                VERIFY_CONTAINS(QString::fromStdString(boardOf(user)).simplified().toStdString(),
                                scenes[document.scene()].heading);
                user.press(Qt::Key_PageDown);
            }
            user.press(Qt::Key_PageUp);
            QCOMPARE(document.scene(), scenes.size() - 2);
            QVERIFY(!document.isModified());
        }
    }

    void aPredictionHidesItsStepUntilTheClick() {
        User user(lessonText("newton-to-sqp"));
        user.window.session().document().showScene(2);
        user.window.settle();
        VERIFY_CONTAINS(user.read("caption"), "Click where x⁽²⁾ will land");
        user.press(Qt::Key_PageDown);
        VERIFY_CONTAINS(user.read("caption"), "Step 2");
        user.press(Qt::Key_PageDown);
        QVERIFY(user.window.session().document().scene() == 3 && !user.window.session().quiz().active());
    }

    void aQuestionIsTriedAndTheSceneRestored() {
        User user(lessonText("kkt-conditions"));
        user.slide("a", 0.9);
        VERIFY_CONTAINS(boardOf(user), "binds");
        user.press(Qt::Key_R);
        VERIFY_CONTAINS(boardOf(user), "slack");
        user.press(Qt::Key_B, Qt::ControlModifier);
        user.replaceText("min (x - 7)^2");
        QVERIFY(user.window.isWindowModified());
        VERIFY_CONTAINS(user.window.session().document().workText().toStdString(), "(x - 7)^2");
        user.press(Qt::Key_Escape);
        user.press(Qt::Key_PageDown);
        user.press(Qt::Key_PageUp);
        VERIFY_CONTAINS(user.text(), "a = 0.4");
        user.press(Qt::Key_Y, Qt::ControlModifier);
        QCOMPARE(user.text(), "min (x - 7)^2");
    }

    void theWorkbenchJudgesASceneAndAddsItsChart() {
        User user(lessonText("lagrange"));
        user.press(Qt::Key_B, Qt::ControlModifier);
        VERIFY_CONTAINS(user.read("verdict"), "f = 4");
        user.press(Qt::Key_Escape);
        QVERIFY(!user.window.probe().placed());
        user.press(Qt::Key_6, Qt::ControlModifier);
        user.window.director().addScene("Its worth", {});
        user.window.settle();
        QVERIFY(user.window.session().setup().presents(Panel::Value));
    }

    void scenesAreWrittenFromTheWindow() {
        User user(exampleText("barrier-lens"));
        const auto add = [&](const QString& heading) {
            user.press(Qt::Key_L, Qt::ControlModifier);
            auto& dialog = user.find<QDialog>();
            QTest::keyClicks(dialog.findChild<QLineEdit*>(), heading);
            QTest::mouseClick(dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok),
                              Qt::LeftButton);
            user.window.activateWindow();
            QVERIFY(QTest::qWaitForWindowActive(&user.window));
            user.window.settle();
        };
        add("First");
        user.enter("mu", "20");
        for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Down, Qt::Key_L}) user.press(key);
        add("Second <b>");
        VERIFY_CONTAINS(
            user.window.session().document().fileText().toStdString(),
            "\n\nscene: Second <b>\nmethod barrier: t0 = 0.2, mu = 20\nshow step 1\nshow landscape\n");
        QVERIFY(user.window.session().document().hasUnsavedWork() &&
                user.window.session().function().showsReformulation());
    }

    void aSavedFileReopensToTheSameMomentAndTheKeysStayOnThePlot() {
        const QTemporaryDir folder;
        User user(exampleText("barrier-lens"));
        user.window.session().document().saveAs(folder.filePath("a.kkt"));
        user.click(user.find<Editor>());
        user.slide("mu", 0.7);
        QVERIFY(user.window.plane().hasFocus());
        for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Down, Qt::Key_Right}) user.press(key);
        user.enter("weight", "0.8");
        user.press(Qt::Key_S, Qt::ControlModifier);
        const std::string caption = user.read("caption");
        const std::size_t event = user.window.session().playback().index();
        User other(readProblemText(folder.filePath("a.kkt")).toStdString());
        QCOMPARE(other.read("caption"), caption);
        QCOMPARE(other.window.session().playback().index(), event);
        VERIFY_CONTAINS(other.window.plane().problemPlot()->key.plain(), "t = 0.8");
    }

    void aDragRecordsThePathAndTheRestFollows() {
        User user(exampleText("barrier-lens"));
        std::vector<Recording> runs;
        connect(&user.window.session(), &Session::studyChanged, [&] { runs.push_back(user.run()); });
        user.enter("mu", "2");
        QVERIFY(runs.front().thinned && !runs.back().thinned);
        QVERIFY(runs.front().events.size() < runs.back().events.size());
        QVERIFY(std::ranges::equal(
            runs.front().iterates, runs.back().iterates,
            [](const Iterate& a, const Iterate& b) { return identical(a.state.x, b.state.x); }));
        QCOMPARE(user.window.session().playback().index() + 1, runs.back().events.size());
    }

    void theKeyboardReachesASliderAndLeavesIt() {
        User user(exampleText("barrier-disk"));
        user.press(Qt::Key_M);
        user.press(Qt::Key_Right);
        QVERIFY(user.text() != exampleText("barrier-disk"));
        user.press(Qt::Key_Escape);
        user.press(Qt::Key_End);
        auto& entry = *user.find<OptionControl>("weight").findChild<QLineEdit*>();
        user.click(entry);
        QVERIFY2(entry.text().size() < 11, qPrintable(entry.text()));
        user.press(Qt::Key_E, Qt::ControlModifier);
        QVERIFY(user.find<QDialog>().isVisible());
    }

    void aLongerPinnedRunIsSteppedToItsEnd() {
        User user(
            "min (x - 1)^2 + 3y^2 st x + y = 3\nstart (0, 3)\nmethod newton\nmethod projected-gradient: step "
            "= 0.05");
        const Playback& playback = user.window.session().playback();
        const Index last = user.window.session().study()->rivals[0].run->outcome->iterations;
        QCOMPARE(playback.stepShown(), last);
        user.press(Qt::Key_Up);
        QCOMPARE(playback.stepShown(), last - 1);
        user.press(Qt::Key_Home);
        for (int i = 0; i < 6; ++i) user.press(Qt::Key_Down);
        QVERIFY(playback.stepShown() >= 5);
        VERIFY_CONTAINS(user.read("caption"), "pinned one goes on");
    }
};

const Suite<LectureTest> kLectureTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "lecture_test.moc"
