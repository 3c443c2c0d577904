#include "core/picture/scene/charts.h"
#include "core/solve/proof/prove.h"
#include "core/study/study.h"
#include "core/words/narration/answer_card.h"
#include "core/words/narration/caption.h"
#include "core/words/narration/choices.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/table.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

class SentencesTest : public QObject {
    Q_OBJECT

private slots:
    void anEndingIsToldWithItsNumbers() {
        const Problem problem = readProblem("max x + y st x = y, x <= 1, y <= 2").problem;
        const auto told = [&](const Ending& ending) {
            return explainOutcome(problem, {.ending = ending, .x = vec({1, 1e-12})});
        };
        QCOMPARE(told({TestMet::Move, 0.003, 0.01}), "The last move is 0.003 ≤ ε = 0.01.");
        QCOMPARE(told({TestMet::Move, 1e-17, 0.01}), "The last move is 0 ≤ ε = 0.01.");
        VERIFY_CONTAINS(told({Cutoff::Steps, 1}), "within 1 step;");
        VERIFY_CONTAINS(told({.reason = Stall::Kink, .function = FunctionId{2}}),
                        "g₂ is not differentiable at (1, 0)");
        VERIFY_CONTAINS(told({.reason = Unboundedness::AlongRay, .ray = Ray{vec({0, 0}), vec({0.6, -0.8})}}),
                        "rises on feasible points along the direction (0.75, −1), as far as");
    }

    void noPointIsRoundedAcrossTheEdgeOfTheDomain() {
        const Problem quotient = readProblem("max sin(x)/x - y^2").problem;
        VERIFY_CONTAINS(
            describeOutcome(quotient, {.status = Status::Converged, .x = vec({1e-12, 1})}).plain(),
            "to (10⁻¹², 1)");
        VERIFY_CONTAINS(
            describeOutcome(quotient, {.status = Status::Converged, .x = vec({1, 1e-12})}).plain(),
            "to (1, 0)");
    }

    void aSmallValueIsZeroOnlyIfItIsNoise() {
        const auto told = [](const char* text) {
            return describeOutcome(readProblem(text).problem, outcomeOf(text, "lagrange-newton")).plain();
        };
        VERIFY_CONTAINS(told("min 1e-12(x + y) st x^2 + y^2 = 2"), "f = 2×10⁻¹²");
        VERIFY_CONTAINS(told("min x + y - 2 st x^2 + y^2 = 2"), "f = 0.");
    }

    void theAnswerHasNoDigitThatRoundingMade() {
        const ProblemFile file = readProblem("min (x^2 - 2)^0.25 + x st x >= 0");
        const Solution solution =
            solutionOf(file.problem, std::make_shared<const Certificate>(prove(file.problem)));
        VERIFY_CONTAINS(answerCard(file, solution).plain(), "f = 1.41\n");
    }

    void infeasibilityIsClaimedOnlyAsFarAsItIsKnown() {
        VERIFY_CONTAINS(outcomeOf("min x st x >= 1, x <= 0").message, "No point meets all the constraints:");
        VERIFY_CONTAINS(outcomeOf("min x st x >= 1, x <= 0").message, "The conflict is between g₁ and g₂.");
        for (const char* text : {"parameter c = 0\nmin x^2/c + y^2 st x + y >= 1", "min log(x) st x <= -1"})
            VERIFY_CONTAINS(outcomeOf(text).message, "all the constraints and gives the objective a value");
        const ProblemFile file = readProblem("min x st x >= 1, x <= 0");
        VERIFY_CONTAINS(
            solve(file.problem, vec({-0.5}), Settings(sqpMethod()), {.certificate = noProofYet()}).message,
            "no proof");
    }

    void aLandscapesOptimumIsGlobalOnlyForAConvexProblem() {
        const auto told = [](const std::string& text) {
            const ProblemFile file = readProblem(text + "\nmethod penalty");
            return describeWeight({file.problem, readSettings(file)}, 1, vec({0, -1})).plain();
        };
        VERIFY_CONTAINS(told("max x*y + x st x^2 + 4y^2 = 4"), "has a local maximum at");
        VERIFY_CONTAINS(told("min x^2 + y^2 st y = -2"), "is least at");
    }

    void aBarriersCentreIsLeastOnlyOnTheEqualities() {
        const ProblemFile file = readProblem("min x^2 + y^2 st x <= 3, y = 1\nmethod barrier");
        VERIFY_CONTAINS(describeWeight({file.problem, readSettings(file)}, 1, vec({0, 1})).plain(),
                        "subject to the equalities, is least at");
    }

    void theBarriersRatioIsAGapOnlyInAConvexProblem() {
        for (const auto& [text, convex] :
             {std::pair{"min x^2 st x >= 1", true}, {"min x^4 - 4x^2 + x st x^2 <= 9", false}}) {
            const ProblemFile file = readProblem(std::string(text) + "\nmethod barrier");
            const std::string caption =
                describeWeight({file.problem, readSettings(file)}, 1, vec({1.5})).plain();
            QCOMPARE(caption.find("the gap is") != std::string::npos, convex);
            QCOMPARE(outcomeOf(text, "barrier", vec({2})).message.find("gap") != std::string::npos, convex);
        }
    }

    void aChartDoesNotCallASaddleTheSolution() {
        const auto symbolOf = [](const std::string& objective) {
            return makeStudy(StudyInput(objective + " st x + y = 0\nstart (1, 0, 1)\nmethod lagrange-newton"))
                ->series.at(0)
                .symbol;
        };
        QCOMPARE(symbolOf("min x^2 + z^2"), "|f − f*|");
        QCOMPARE(symbolOf("max -x^2 - z^2"), "|F − F*|");
        QCOMPARE(symbolOf("min x^2 - z^2"), "|f − f∞|");
    }

    void theDualFunctionHasTheSignsThatWereTyped() {
        for (const auto& [text, lambda, value] :
             {std::tuple{"max log(x) + 2log(y) st x + y = 3", 1.0, std::log(4.0)},
              {"min x^2 + y^2 st x + y = 2\nlagrangian minus", 2.0, 2.0},
              {"min x^2 + y^2 st x + y = 2", -2.0, 2.0}}) {
            const Recording run = runOf(text, "newton-dual", vec({0.3, 0.4}));
            const Point end =
                unknownsChart(run, 0).value_or(Chart{}).figure.markers.at(run.iterates.size() - 2).at;
            VERIFY_NEAR(vec({end.x, end.y}), vec({lambda, value}), 1e-4);
            const std::vector<Column> columns = tableColumns(run, 6);
            VERIFY_NEAR(std::ranges::find(columns, "q(λ)", &Column::symbol)->value(run.iterates.back()),
                        value, 1e-6);
        }
    }

    void theFailingOperationIsNamed() {
        for (const auto& [text, words] : {std::pair{"min log(x)", "f takes the logarithm of −2"},
                                          {"max log(x)", "F takes the logarithm of −2"},
                                          {"min x st sqrt(x) <= 1", "g₁ takes the square root of −2"},
                                          {"min x st asin(x) = 0", "h₁ takes asin of −2"},
                                          {"min x/(x + 2)", "f divides by zero"},
                                          {"min x^1.5", "f raises −2 to the power 1.5"},
                                          {"min exp(-1000x)", "f overflows"}})
            VERIFY_CONTAINS(outcomeOf(text, "sqp", vec({-2})).message, words);
    }

    void anObserverHearsTheChoicesOfAutoInWords() {
        const Recording run = runOf("min x - log(x)\nstart (-1)");
        const auto* chosen = run.events.front().as<event::MethodChosen>();
        QVERIFY(chosen != nullptr);
        QCOMPARE(chosen->reason, "the problem is convex, with affine equalities at most");
        QCOMPARE(chosen->restart, "a function has no value or no slope at the start");
        VERIFY_CONTAINS(run.outcome->message, chosen->restart);
    }

    void anObstacleComesWithTheMethodsThatApply() {
        const ProblemFile file = readProblem(exampleText("circle-linear"));
        const std::string words = explainObstacle(newtonMethod(), file.problem).value_or("");
        VERIFY_CONTAINS(words, "needs affine equalities, and h₁ is not");
        VERIFY_CONTAINS(words, "sqp");
        QVERIFY_THROWS_EXCEPTION(UsageError, solve(file.problem, file.start, Settings(newtonMethod())));
    }

    void captionsExplainDegenerateSystems_data() {
        QTest::addColumn<QString>("words");
        QTest::newRow("method newton\nmin x^2 + y^2 st x + y = 1, 2x + 2y = 2") << "dependent";
        QTest::newRow("method newton\nmin x^2 + y^2 st x + y = 1, x + y = 2") << "contradict";
        QTest::newRow("method newton\nmin x^2 + y st x = 1") << "singular";
        QTest::newRow("method newton\nmin x^2 - y^2 st x = 1\nstart (1, 1)") << "curves downward";
        QTest::newRow("method lagrange-newton\nmin x st x^2 + y^2 = 1\nstart (0, 0)") << "singular";
    }
    void captionsExplainDegenerateSystems() {
        QFETCH(QString, words);
        const Recording run = runOf(QTest::currentDataTag());
        std::string story;
        for (std::size_t i = 0; i < run.events.size(); ++i) story += caption(run, i).plain();
        VERIFY_CONTAINS(story, words.toStdString());
        QVERIFY(run.outcome->x.allFinite() && story.find("undefined") == std::string::npos);
    }
};

const Suite<SentencesTest> kSentencesTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "sentences_test.moc"
