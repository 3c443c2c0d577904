#include "core/language/lesson.h"

#include <random>

#include "core/language/rewrite.h"
#include "core/study/pins.h"
#include "core/study/study.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

const std::string kTwoScenes =
    "# A draft\nlesson: Bowls\nnote: In short.\nparameter a = 1 in [0, 3], b = 2\n\nscene: One\nnote: "
    "First.\n"
    "minimize (x - a)^2 + y^2\nsubject to\n  x + y >= b\n  x <= 5\nview [0, 4] x [0, 3]\nmethod "
    "barrier\nshow steps 0 to 3\nshow prediction\n\n"
    "scene: Two\n# Kept.\nparameter a = 2\ndrop view\n";

std::string errorIn(const std::string& text) {
    try {
        for (const Scene& scene : readLesson(text).scenes) {
            const StudyInput input(scene.text);
        }
    } catch (const ProblemError& error) {
        return error.what();
    }
    return "";
}

class LessonTest : public QObject {
    Q_OBJECT

private slots:
    void aSceneStatesOnlyWhatDiffers() {
        const Lesson lesson = readLesson(kTwoScenes);
        QCOMPARE(lesson.title + lesson.summary, "BowlsIn short.");
        const StudyInput second(lesson.scenes.at(1).text);
        QCOMPARE(second.file.syntax.title, "Two");
        QVERIFY(second.file.syntax.notes.empty() && second.file.view.empty() && !second.staging.prediction);
        QCOMPARE(second.file.problem.constraintCount(), 2);
        QCOMPARE(second.settings.method().id, "barrier");
        QCOMPARE(second.file.parameters[0].value, 2.0);
        QCOMPARE(second.file.parameters[0].slider(), (Range{0, 3}));
        QCOMPARE(second.staging.place, RunPlace{3});
    }

    void aProblemIsNoLessonWhateverItsLabels() {
        QVERIFY(!isLesson("min x^2 st\nlesson: x >= 1\nscene: x <= 2"));
        QCOMPARE(readProblem("min x^2 + step^2 st\nstep >= 1\nscene: x <= 2").problem.constraintCount(), 2);
    }

    void errorsNameTheirCauseAndPlace() {
        VERIFY_CONTAINS(errorIn("lesson: Empty"), "needs a scene");
        VERIFY_CONTAINS(errorIn(kTwoScenes + "drop veiw"), "no “veiw” to drop");
        VERIFY_CONTAINS(errorIn(kTwoScenes + "show step 1.5"), "whole number");
        VERIFY_CONTAINS(errorIn(kTwoScenes + "show panels chat"), "no panel “chat”");
        const std::string text = kTwoScenes + "start (1, nowhere)\n";
        const Scene scene = readLesson(text).scenes[1];
        const std::size_t at = scene.text.find("nowhere");
        QCOMPARE(scene.inLesson({at, at + 7}).in(text), "nowhere");
    }

    void writingOneSceneLeavesEveryOtherAsItWas() {
        const std::vector<std::string> extras{"",
                                              "view [0, 1] x [0, 2]\n",
                                              "method sqp\nmethod barrier: mu = 3\n",
                                              "show probe (1, 2)\n",
                                              "parameter a = 3\n",
                                              "parameter a = 1 in [0, 9]\nlet q = 2a\n",
                                              "show step 2\n"};
        std::mt19937 random(5);
        std::string lesson = kTwoScenes;
        for (int round = 0; round < 40; ++round) {
            std::vector<Scene> before = readLesson(lesson).scenes;
            const std::size_t place = random() % before.size();
            const auto edit = static_cast<SceneEdit>(random() % 2);
            const std::string problem = "title: R" + std::to_string(round) + "\nnote: drop all\nmin x^2 + " +
                                        std::to_string(1 + random() % 2) + "y^2\n" +
                                        (random() % 2 == 0 ? "st x >= 1\n" : "") +
                                        extras[random() % extras.size()];
            lesson = withScene(lesson, place, problem, edit);
            std::vector<Scene> after = readLesson(lesson).scenes;
            const StudyInput written(after[place].text);
            const StudyInput wanted(problem);
            QVERIFY2(written.runs == wanted.runs && written.staging == wanted.staging &&
                         written.file.view == wanted.file.view &&
                         written.file.syntax.notes == wanted.file.syntax.notes,
                     lesson.c_str());
            after.erase(after.begin() + static_cast<Index>(place));
            if (edit == SceneEdit::Replace) before.erase(before.begin() + static_cast<Index>(place));
            QVERIFY2(std::ranges::equal(before, after, {}, &Scene::text, &Scene::text), lesson.c_str());
        }
    }

    void allThatIsStagedReadsBack() {
        const std::string text = "parameter c = 1\nmin x^2 + y^2 st x + y >= c # kept\nmethod barrier\n";
        const Staging staging{{2, 1},
                              Walk{{}, false},
                              true,
                              0.8,
                              {.gradients = false, .basins = true},
                              {-1.5, 1e-9},
                              -0.25,
                              true,
                              {true,
                               {{Panel::LineSearch, Panel::Answer}},
                               std::vector<std::string>(),
                               {{"gap", "value"}},
                               SweepRange{"mu", {2, 50}, 7},
                               SweepMeasure::Error,
                               ValueSubject{"g1", Range{-1, 3}}}};
        const std::string staged = withStaging(text, staging);
        QVERIFY2(StudyInput(staged).staging == staging, staged.c_str());
        QCOMPARE(withStaging(staged, {}), text);
    }

    void aPinnedRunKeepsItsStartAndParameters() {
        const std::string text = "parameter c = 1\nmin x^2 + y^2 st x + y = c\nstart (3, 0)\nmethod sqp\n";
        const StudyInput first(text);
        const std::string moved =
            withParameter(withStart(withPinnedRun(text, first.runs), std::array{0.0, 4.0}), "c", 2);
        const StudyInput second(moved);
        QVERIFY(second.runs.at(1) == first.runs[0]);
        const auto study = makeStudy(second);
        VERIFY_NEAR(study->rivals[0].run->outcome->x, vec({0.5, 0.5}), 1e-9);
        QCOMPARE(study->runNames[1], "sqp, c = 1 from (3, 0)");
        // They have no common optimal value to be measured against.
        QCOMPARE(study->series[0].quantity, "‖r‖");
        const StudyInput swapped(withRunFirst(moved, second.runs, 1));
        QVERIFY(swapped.runs[0] == second.runs[1] && swapped.runs[1] == second.runs[0]);
    }
};

const Suite<LessonTest> kLessonTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "lesson_test.moc"
