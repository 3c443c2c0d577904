#include "core/solve/proof/verdict.h"
#include "core/study/study.h"
#include "tests/support/text_checks.h"

namespace kktlab::test {
namespace {

std::string workingOf(const std::string& text) {
    const StudyInput input(text);
    return printWriteup(explain(input, *makeStudy(input)), WriteupFormat::Text, "");
}

class WorkedSolutionTest : public QObject {
    Q_OBJECT

private slots:
    void saysWhatAMarkerLooksFor() {
        const TextPairs expected{
            {"maximize x*y subject to x + 2y = 8", "concave along the affine equalities"},
            {"minimize C = 4K + 9L subject to K*L = 144, K >= 0", "∂ℒ/∂L"},
            {"minimize C = 4K + 9L subject to K*L = 144, K >= 0", "C = 144, K = 18, L = 8"},
            {"maximize x*y subject to budget: 100 - 2x - 5y = 0", "Adding one to its right side lowers"},
            {"maximize x^(1/3)*y^(2/3) subject to x + y = 3", "x^(2/3)"},
            {"extremize x^(2/3)*(5 - x) subject to -1 <= x <= 4", "such points are left out"},
            {"maximize 3x + 5y subject to x <= 4, y <= 6, 3x + 2y <= 18, x, y >= 0", "μ₁ = −4.5 is negative"},
            {"minimize |x - 1| + 2|y - 2| subject to x + y <= 1", "a new variable for each kink"},
            {"minimize x*y subject to x^2 + 4y^2 <= 8, x >= -2", "this case: g₂ binds there too."},
            {"maximize tan(x) subject to 0 <= x <= 3", "raises the local maximum"},
            {"maximize x/(x - 1) subject to -2 <= x <= 3", "x → 1⁺"},
            {"minimize sqrt(1 - x^2 - y^2)", "The best value is 0, but"},
            {"minimize sin(x) + cos(2y)", "within one period"},
            {"minimize x*sin(x)", "f = −4.81447"},
            {"variables x(8)\nmin sum(x.^2) st sum(x) = 1", "] for each variable."},
            {"minimize exp(x) - 3x/2", "x = ln(3/2) ≈ 0.405465"},
            {"maximize x + y + z subject to x + y + z <= 1, x, y, z >= 0", "one point of a continuum"},
            {"Find the absolute extrema of f(x) = x^3 - 3x^2 + 1 on the interval [-1, 3].",
             "f = −3, at x = −1, and x = 2"},
            {"param m = 10\nmaximize x*y\nsubject to budget: x + y = m", "One more unit of budget raises"}};
        for (const auto& [text, words] : expected) VERIFY_CONTAINS(workingOf(text), words);
    }

    void leavesOutWhatWouldMislead() {
        const TextPairs unwanted{
            // One of two tied minimizers is not on the bound, so tightening it changes nothing.
            {"minimize x^3 - 3x^2 subject to -1 <= x <= 3", "raises the minimum"},
            {"minimize x^2 + y^2 subject to x >= 1, y <= 1", "border of this case"},
            {"maximize tan(x) subject to 0 <= x <= 3", "No maximum: F"},
            {"minimize |x - 1| + |y - 2| subject to x + y <= 1", "×10⁻⁷"},
            {"minimize x^2 + y^2 subject to 1e9x >= 1e9, y >= 1", "g₁ binds, μ₁ = 0."},
            // The case x = 0 has a whole line of solutions.
            {"maximize x subject to y <= (1 - x)^3, x >= 0, y >= 0", "is violated"},
            {"maximize 2x + 4y subject to x + 2y <= 8, x <= 6, y <= 3, x, y >= 0", "g₃ binds, μ"}};
        for (const auto& [text, words] : unwanted) {
            const std::string working = workingOf(text);
            QVERIFY2(working.find(words) == std::string::npos, working.c_str());
        }
    }

    void aCandidateOnTheEdgeOfTheDomainIsNotRejected() {
        const std::string working = workingOf("max sqrt(4 - x^2 - y^2) + x st x + y >= 2.2");
        VERIFY_CONTAINS(working, "(1.989, 0.2112)");
        QVERIFY(working.find("are violated") == std::string::npos);
    }

    void aWayDownThatLeavesTheDomainRefutesNothing() {
        for (const char* text : {"min x^1.5 + x + (y - 1)^2 st x + y <= 2", "min x + y^2 st sqrt(x) + y <= 4",
                                 "min x + 2y st x^1.5 + y^1.5 >= 1", "max -x - y^2 st acos(x) <= 4 + y"}) {
            const StudyInput input(text);
            const auto study = makeStudy(input);
            const Judgement judgement =
                judge(input.file.problem, study->solutions.at(0).points.at(0).judgement.x);
            QVERIFY2(judgement.verdict == inSenseOf(input.file.problem, Verdict::LocalMin), text);
            QVERIFY2(!judgement.improving, text);
        }
    }

    void aSetOfOptimizersIsNoLongerAndNoShorterThanItIs() {
        const TextPairs expected{
            {"min y st y >= 0, 0 <= x <= 10, (x - 3.3)^2 + y^2 >= 0.0004", "from (3.32, 0) to (10, 0)"},
            {"min max(0, 1 - (x - 7)^2) st 0 <= x <= 20", "from 8 to 20"},
            {"min y^2 + max(0, 1 - 100(x - 7)^2) st 0 <= x <= 20", "from (7.1, 0) to (20, 0)"},
            {"min y st y >= 0, 0 <= x <= 1000", "from (0, 0) to (1000, 0)"},
            {"min y st y >= 0, 0 <= x <= 1e7", "The whole segment"},
            {"min y st y >= 0, x >= 0", "The ray from (0, 0)"},
            {"max x^2 + y^2 st x^2 + y^2 <= 1, x <= 1.1", "closed curve"},
            {"max x^2 + y^2 st x^2 + y^2 <= 1, x <= 0.999", "This is one point of a continuum"},
            {"max x + y st x + y <= 2001, x >= 1000, y >= 1000", "This is one point of a continuum"},
            {"max x + y st x + y <= 1e-9, x >= 0, y >= 0", "x = 5×10⁻¹⁰"}};
        for (const auto& [text, words] : expected) VERIFY_CONTAINS(workingOf(text), words);
    }

    void aConstraintWithAnInfiniteSlopeStillBinds() {
        VERIFY_CONTAINS(workingOf("max y st y <= asin(x)"), "g₁ binds");
    }

    void aProductOfRootsHasNoTangentPlaneAtTheOrigin() {
        for (const auto& [product, smooth] : {std::pair{"x^0.3*y^0.7", false},
                                              {"sqrt(2x)*sqrt(y)", false},
                                              {"(x*y)^0.3", false},
                                              {"x*sqrt(x) + y", true},
                                              {"x*y", true}}) {
            const Problem problem =
                readProblem(std::string("min x + y - ") + product + " st x, y >= 0").problem;
            QCOMPARE(estimateJudgement(problem, Vector::Zero(2)).hasSlopes(), smooth);
        }
    }

    void anAnswerDoesNotContradictItself() {
        VERIFY_CONTAINS(workingOf("max sin(x)/x st x >= 0"), "no value at exactly this point");
        const std::string convex = workingOf("min sqrt((x - 1)^2 + y^2) + sqrt((x + 1)^2 + y^2)");
        VERIFY_CONTAINS(convex, "Global minimum");
        QVERIFY(convex.find("is not known") == std::string::npos);
    }

    void aRunThatFailsEndsNoSegment() {
        QVERIFY(workingOf("min x st sqrt(x) <= y, 1 <= y <= 2").find("17/16") == std::string::npos);
    }

    void aLargeProblemIsDescribedOnlyAsFarAsItWasTested() {
        VERIFY_CONTAINS(workingOf("variables x(80)\nmin sum(x.^2) st x >= 1"), "g₁ binds, μ₁ = 2.");
        const std::string untested = workingOf("variables x(151)\nmin sum(x.^2) st x >= 1");
        VERIFY_CONTAINS(untested, "Global minimum: f = 151");
        for (const char* words : {"is slack by", "a kink", "are dependent"})
            QVERIFY2(untested.find(words) == std::string::npos, words);
    }

    void aMultiplierPricesASideOnlyWhereItStandsOnce() {
        VERIFY_CONTAINS(workingOf("parameter c = 2\nmin x^2 + y^2 st x + y >= c"), "Raising c by one raises");
        for (const char* text : {"parameter c = 1\nmin (x - 2c)^2 + y^2 st x + y <= c",
                                 "parameter c = 2\nmin x^2 + y^2 st c*x + y >= c",
                                 "parameter c = 2\nlet d = 2c\nmin d*x^2 + y^2 st x + y >= c",
                                 "min x^2 + y^2 st x, y >= 3", "variables x(2)\nmin sum(x.^2) st x >= 3"}) {
            VERIFY_CONTAINS(workingOf(text), "Adding one to its right side");
            QVERIFY2(workingOf(text).find("Raising") == std::string::npos, text);
        }
    }

    void aMultiplierThatVariesAlongTheOptimizersPredictsNothing() {
        for (const char* text : {"min x*y st 1 <= x <= 3, y >= 0", "min z*(2 + x) st z >= 0, x^2 + y^2 = 1"})
            QVERIFY2(workingOf(text).find("by about") == std::string::npos, text);
        VERIFY_CONTAINS(workingOf("max x + y st x + y <= 4, x, y >= 0"),
                        "raises the maximum by about 1, to first");
    }

    void aZeroMultiplierWidensTheConeOnlyAtARegularPoint() {
        VERIFY_CONTAINS(workingOf("min x^2 + y st x >= 0, y >= 0"), "so the critical cone also has");
        QVERIFY(workingOf("max x + y st x <= 1, y <= 1, x + y <= 2").find("cone also has") ==
                std::string::npos);
    }

    void aMultiplierPredictsTheChangeInEverySenseAndConvention() {
        for (const std::string sense : {"minimize", "maximize"}) {
            for (const char* constraint :
                 {"x^2 + y^2 <= 2", "2 >= x^2 + y^2", "x^2 + y^2 = 2", "2 = x^2 + y^2"}) {
                for (const char* convention : {"", "\nlagrangian plus", "\nlagrangian minus"})
                    VERIFY_CONTAINS(workingOf(sense + " x + y subject to " + constraint + convention),
                                    std::string("Raising the 2 by one ") +
                                        (sense == "minimize" ? "lowers the minimum" : "raises the maximum") +
                                        " by about 0.5, to first order.");
            }
        }
    }
};

const Suite<WorkedSolutionTest> kWorkedSolutionTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "worked_solution_test.moc"
