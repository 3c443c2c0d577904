#include "core/language/data_file.h"
#include "core/language/functions.h"
#include "core/language/reading.h"
#include "core/language/rewrite.h"
#include "tests/support/problems.h"
#include "tests/support/text_checks.h"

namespace kktlab::test {
namespace {

/// Each text must give its partner's problem, and so must its plain form.
std::string differencesWithPlainForms(TextPairs pairs) {
    for (const auto& [text, clean] : TextPairs(pairs))
        pairs.emplace_back(plainForm(text).value_or(text), clean);
    return differencesAmong(pairs);
}

class TranslationTest : public QObject {
    Q_OBJECT

private slots:
    void aCapitalThatMakesAnotherVariableIsPointedOut() {
        const auto notices = readProblem("max x1 + 2X2 st x1 + x2 <= 4").syntax.notices;
        QCOMPARE(notices.size(), 1U);
        VERIFY_CONTAINS(notices[0].message, "another variable than “x2”");
    }

    void aNameThatMayBeAConstantIsPointedOut() {
        VERIFY_CONTAINS(readProblem("max x*y st x + y = m").syntax.notices.at(0).message, "parameter m = 1");
        VERIFY_CONTAINS(readProblem("max x*y st px + y = 1").syntax.notices.at(0).message,
                        "one new variable");
        QVERIFY(readProblem("min t st x^2 <= t, 1 <= y, 0 <= s1").syntax.notices.empty());
    }

    void nothingIsMisread() {
        VERIFY_NO_COMPLAINTS(differencesWithPlainForms({
            {"min x + y st\nx + y >= 4 (demand)\nx <= 3 hours\ny <= 9 (2)",
             "min x + y st x + y >= 4, x <= 3, y <= 9"},
            {"max x + y st x <= 4 (y)", "max x + y st x <= 4*y"},
            {"max x + y\ns.t.\n(1) x <= 4\n(2) y <= 2", "max x + y st x <= 4, y <= 2"},
            {"max x + y\nsubject to\n- x + y <= 4\n- x, y >= 0", "max x + y st x + y <= 4, x, y >= 0"},
            {"minimize x*y subject to the constraint x + 2y = 7", "min x*y st x + 2y = 7"},
            {"min x1 + x2*x3 st 1 <= x1, x2, x3 <= 5", "min x1 + x2*x3 st x1, x2, x3 >= 1, x1, x2, x3 <= 5"},
            {"min x - y st 0 <= x, y <= 1", "min x - y st x, y >= 0, x, y <= 1"},
            {"min x - y st 0 <= x, y <= x", "min x - y st x >= 0, y <= x"},
            {"max x^1/3 * y^2/3 + z^2/4", "max x^(1/3)*y^(2/3) + z^2/4"},
            {"min x2 + 3y2 - x", "min x^2 + 3y^2 - x"},
            {"min x_2 + y_2", "variables x2, y2\nmin x2 + y2"},
            {"min x2 + x3", "variables x2, x3\nmin x2 + x3"},
            {"min 3x12 + x22 + x1x2", "min 3x1^2 + x2^2 + x1*x2"},
            {"max ab + xe^a st a + b = 1", "max a*b + x*exp(a) st a + b = 1"},
            {"min pM + wA + pA + wM", "variables pA, pM, wA, wM\nmin pM + wA + pA + wM"},
            {"min x1 + x2 st x >= 0", "min x1 + x2 st x1, x2 >= 0"},
            {R"(\min_{x \in \mathbb{R}^2_{+}} x_1 + x_2)", "min x1 + x2 st x1, x2 >= 0"},
            {"max x + y subject to:\n- x + y <= 4\n- x >= 0", "max x + y st x + y <= 4, x >= 0"},
            {"max x + y st\nx <= 4 (a)\ny <= 5 (λ1)", "max x + y st x <= 4, y <= 5"},
            {"max x + y st (a) x <= 4 (b) y <= 5", "max x + y st x <= 4, y <= 5"},
            {"min C = 2x + y st C >= 5", "min C = 2x + y st 2x + y >= 5"},
            {"max lnx + siny + cost", "variables cost, x, y\nmax ln(x) + sin(y) + cost"},
            {"min x + y st solution: x + y >= 4", "min x + y st x + y >= 4"},
            {"\\min_{x,y} px + y \\text{ s.t. } x + s = 1, s \\ge 0",
             "parameter p = 1\nmin p*x + y st x + s = 1, s >= 0"},
        }));
        QCOMPARE(readProblem("\\min_{x,y} px + y").parameters.at(0).name, "p");
    }

    void whatCopyingFlattenedIsRestored() {
        VERIFY_NO_COMPLAINTS(differencesWithPlainForms({
            {"min (x - 3)2 + y2", "min (x - 3)^2 + y^2"},
            {"min (1/2)2x + \\frac{y}{4}2", "min x + y/2"},
            {"max x1x2 st x21 + 3x22 = 1", "max x1*x2 st x1^2 + 3x2^2 = 1"},
            {"max x1 - x13 + x22", "max x1 - x1^3 + x2^2"},
            {"min x12 + x13 + x23", "variables x12, x13, x23\nmin x12 + x13 + x23"},
            {"min x1 + x11 + x12 + x21", "variables x1, x11, x12, x21\nmin x1 + x11 + x12 + x21"},
            {"\\min x_1 + x_{12} + x_{22}", "variables x1, x12, x22\nmin x1 + x12 + x22"},
            {"max 3×1 + 5×2 st x1 + x2 <= 2 andx1 >= 0", "max 3x1 + 5x2 st x1 + x2 <= 2, x1 >= 0"},
            {"max 3×2x + y", "max 6x + y"},
            {"maxx,y 3x - y s.t. x2 + y2 = 4", "max 3x - y st x^2 + y^2 = 4"},
            {"min x1,x2 -x1 + x2^2", "min -x1 + x2^2"},
            {"minx∈R2 x1 + x2^2", "min x1 + x2^2"},
            {"min\nx\n(x - 4)^2\ns.t. x <= 2", "min (x - 4)^2 st x <= 2"},
            {"max x, y - x <= 3", "max x st y - x <= 3"},
            {"A firm maximizes Q = K*L subject to K + 2L = 30.", "max K*L st K + 2L = 30"},
            {"She minimises s^2 + t^2 subject to s + t = 2.", "min s^2 + t^2 st s + t = 2"},
            {"Maximize3x + y subject to x + y <= 4", "max 3x + y st x + y <= 4"},
        }));
        VERIFY_NO_COMPLAINTS(
            wrongRefusalsAmong({{"max x + y st\nx <= 1\n3,\nx, y >= 0", "stands alone"},
                                {"max x + y st\nx <= 1\n3\ny <= 2", "stands alone"},
                                {"max x1 st\nx2\n1 <= 4", "Expected a relation"},
                                {"Maximize x subject to x <= 0A. Use the KKT conditions.", "label"},
                                {"min x^2 st x >= 1, y =", "Expected a number"},
                                {"min x^2 st x", "Expected a relation"}}));
    }

    void thePlainFormKeepsHyphensAndSimpleFractions() {
        VERIFY_CONTAINS(
            plainForm("Find the maximum of x + y on the circle x^2 + y^2 = 2.\nmethod lagrange-newton")
                .value_or(""),
            "method lagrange-newton");
        VERIFY_CONTAINS(plainForm(R"(\min x^2 \quad \text{s.t.} \quad x \ge \frac{5}{2})").value_or(""),
                        ">= (5/2)\n");
    }

    void whatFollowsTheProblemIsLeftOutWithANotice() {
        for (const std::string closing :
             {"1) write down the dual\n2) solve it", "**(a) **Show that (4, 0) is optimal",
              "Maximum =", "Answer: x = 4\ny = 0", "Hint: x <= 4", "Largest value = ___ at (x, y) = (__, __)",
              "1. Rewrite it with all constraints as g(x) <= 0.", "y"}) {
            const std::string problem = "max x + y\ns.t. x + 2y <= 4\nx >= 0\n";
            VERIFY_NO_COMPLAINTS(differencesWithPlainForms({{problem + closing, problem}}));
            VERIFY_CONTAINS(parseProblem(problem + closing).notices.at(0).message, "left out");
        }
    }

    void eachFixGivesTheOtherReading() {
        const TextPairs cases{{"min x^1/2", "min x/2"},
                              {"min (x - 1)2", "min 2(x - 1)"},
                              {"min x1 + 3×1 + 4×2", "min x1 + 11"},
                              {"min x12 - x1", "min x1^2 - x1"},
                              {"min e−x + x^2", "min exp(-x) + x^2"},
                              {"min x - e-2(x+y) + y", "min x - exp(-2(x + y)) + y"},
                              {"max x1/3 + y st x + y = 1", "max x^(1/3) + y st x + y = 1"},
                              {"min x x^2 - x", "min x^2 - x"},
                              {"min x^3/4*y", "min x^0.75*y"},
                              {"min x2 + y2", "min x_2 + y_2"},
                              {"min 1/2x", "min 1/(2x)"},
                              {"min x + y st 0 <= x, y <= 1", "min x + y st x >= 0, y <= 1"},
                              {"min x st x >= 2 width", "min x st x >= 2*width"}};
        TextPairs fixed;
        for (const auto& [text, other] : cases)
            fixed.emplace_back(withFix(text, readProblem(text).syntax.notices.at(0).fix.value_or(Fix{})),
                               other);
        VERIFY_NO_COMPLAINTS(differencesAmong(fixed));
    }

    void aDifferenceOrAHalfIsNoLostPower() {
        for (const char* text : {"min (e - x)^2", "min 1e-3x^2", "max 2e-x^2", "min x1/2 + x2 st x >= 0",
                                 "min x1/2 + y", "variables e, x\nmin (e-x)^2"})
            QVERIFY2(readProblem(text).syntax.notices.empty(), text);
    }

    void everyFunctionAndNameStandsAnywhere() {
        std::vector<std::string> terms{"stock",   "notes", "views",   "starts", "method1",
                                       "title_x", "lets",  "minimal", "shown",  "stx"};
        for (const std::string& name : functionNames()) {
            const Function& function = *findFunction(name);
            if (function.onArrays <= ArrayFunction::Norm && name != "dot")
                terms.push_back(name + (function.leastArguments == 2 || isBinary(function.op)
                                            ? "(x, y)"
                                            : "(x*y + 0.1)"));
        }
        TextPairs pairs;
        for (const std::string& term : terms) {
            const std::string clean = "min x*y + (" + term + ") st (" + term + ") <= 2, 1 >= (" + term + ")";
            pairs.emplace_back("min " + term + " + x*y\nsubject to\n" + term + " <= 2\n1 >= " + term, clean);
            pairs.emplace_back("min x*y +\n" + term + " st " + term + " <= 2, c: " + term + " <= 1", clean);
        }
        VERIFY_NO_COMPLAINTS(differencesAmong(pairs));
    }

    void indicesAreWrittenOut() {
        VERIFY_NO_COMPLAINTS(differencesWithPlainForms({
            {"min sum(i*x_i^2 for i in 1..3) st prod(x_i for i in (1, 3)) = 1",
             "min x1^2 + 2x2^2 + 3x3^2 st x1*x3 = 1"},
            {"let n = 3\nvariables x(n)\nmin sum(x) st x(i) <= x(i + 1) for i in 1..n - 1",
             "min x1 + x2 + x3 st x1 <= x2, x2 <= x3"},
            {"min x1^2 + ... + x4^2 st x1, ..., x4 >= 0",
             "min x1^2 + x2^2 + x3^2 + x4^2 st x1, x2, x3, x4 >= 0"},
            {"min x + y st y in [0, 3], x in [1, inf)", "min x + y st 0 <= y <= 3, x >= 1"},
            {"\\max \\sum_{i=1}^{2} \\sum_{j=1}^2 (i + j) x_{ij} - 1 \\text{ s.t. } \\sum_j x_{ij} \\le i "
             "\\quad \\forall i",
             "max 2x11 + 3x12 + 3x21 + 4x22 - 1 st x11 + x12 <= 1, x21 + x22 <= 2"},
            {"\\min \\prod_{k=1}^3 x_k \\text{ s.t. } x_1 + \\dots + x_3 = 1, x_k \\ge 0, \\; k = 1, "
             "\\ldots, 3",
             "min x1*x2*x3 st x1 + x2 + x3 = 1, x1, x2, x3 >= 0"},
            {"\\min x_1 x_2 \\text{ s.t. } \\sum x_i^2 = 4, 1 \\le x_i \\le 5",
             "min x1*x2 st x1^2 + x2^2 = 4, 1 <= x1 <= 5, 1 <= x2 <= 5"},
        }));
    }

    void namesLabelConstraintsAndMultipliers() {
        const Problem problem = readProblem(
                                    "max x1 + x2 st\nbudget: x1 + x2 <= 4\nx1 <= 3 (oven time)\ncap: x_i <= "
                                    "9 for i in 1..2\nx1 >= 0")
                                    .problem;
        QCOMPARE(problem.curveName(0), "budget");
        QCOMPARE(problem.multiplierName(1), "μ(oven time)");
        QCOMPARE(problem.constraintName(3), "cap₂");
        QCOMPARE(problem.curveName(4), "g₅ = 0");
    }

    void latexAndSentencesAreTranslated() {
        TextPairs pairs;
        for (
            const char* text :
            {R"(\begin{align} \maxi z = \ & 2x + y \label{a}\\ \st & x + y \le 4 && \text{(wood)} \tag{2}\\*[1ex] & x \ge 1 \end{align})",
             R"($$2x + y \to \max \\ \left\{\begin{array}{l} x + y \le 4 \\ x \ge 1 \end{array}\right.$$)",
             R"(\max\{2x + y \mid x + y \le 4, x \ge 1\})",
             R"(\begin{maxi}{x,y}{2x + y}{}{} \addConstraint{x + y}{\le 4} \addConstraint{x}{\ge 1} \end{maxi})",
             R"(**Exercise 3.** Use Lagrange's method to find the largest value of $f(x, y) = 2x + y$ on the region where $x + y \le 4$ and $x$ is at least 1. Sketch the level curves for c = 1, 2.)",
             R"(Let P(x, y) = 2x + y and g(x, y) = x + y. What is the maximum of P subject to g(x, y) <= 4, x >= 1?)",
             "Find the maximum of the function z = f(x, y) = 2x + y subject to x + y <= 4, x >= 1.",
             R"(\begin{matrix} & \max\limits_{x,y} 2x + y \\ \text{s.t.} & x + y \le 4 \\ & x \ge 1 \end{matrix})",
             " * Max 2x + y\n * subject to x + y <= 4\n * x >= 1",
             "<p>Maximize 2x + y</p><p>Subject to: x + y &le; 4</p><p>and x &ge; 1</p>",
             "Maxmize profit: 2x + y\nx + y <= 4\nx >= 1",
             "Find the maximum of 2x + y over the set D = {(x, y) : x + y <= 4, x >= 1}."})
            pairs.emplace_back(text, "max 2x + y st x + y <= 4, x >= 1");
        pairs.emplace_back(
            R"(Minimize $c^T x$ subject to $Ax \le b$, where $A = \begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}$, $b = (5, 6)$ and $c = (1, -1)$.)",
            "min x1 - x2 st x1 + 2x2 <= 5, 3x1 + 4x2 <= 6");
        pairs.emplace_back(R"(\min_{x \in \mathbb{R}^2, x \ge 0} \|x\|^2)", "min x1^2 + x2^2 st x1, x2 >= 0");
        VERIFY_NO_COMPLAINTS(differencesWithPlainForms(pairs));
        QVERIFY(parseProblem("Find the extreme values of xy on the circle x^2 + y^2 = 2.").bothExtremes);
        QVERIFY(!parseProblem("Find the least value of xy on the circle x^2 + y^2 = 2.").bothExtremes);
        VERIFY_NEAR(readProblem("Minimize xy subject to x + y = 1, starting from (3, -2).").start,
                    vec({3, -2}), 0);
        for (const std::string start : {", starting at y = -2 and x = 3.", "\nstart: x = 3, y = -2"}) {
            const ProblemFile file = readProblem("Minimize xy subject to x + y = 1" + start);
            VERIFY_NEAR(file.start, vec({3, -2}), 0);
            QCOMPARE(file.problem.constraintCount(), 1);
        }
    }

    void modelsAreTranslated() {
        TextPairs pairs;
        for (const char* text :
             {"param n := 2; set I := 1..n; param c{I};\nvar x{I} >= 0;\nminimize cost: sum{i in I} "
              "c[i]*x[i]^2 - 1;\ns.t. mix: x[1] + x[2] = 3;\ndata; param c := 1 2  2 5;\nsolve; display x;",
              "using JuMP\nm = Model(Ipopt.Optimizer)\nc = [2, 5]\n@variable(m, x[1:2] >= "
              "0)\n@NLobjective(m, Min, sum(c[i]*x[i]^2 for i in 1:2) - 1)\n@constraints(m, begin\n mix, "
              "x[1] + x[2] == 3\nend)\noptimize!(m)",
              "import cvxpy as cp\nc = np.array([2, 5])\nx = cp.Variable(2, nonneg=True)\nrows = []\nrows += "
              "[cp.sum(x) == 3]\np = cp.Problem(cp.Minimize(c @ cp.square(x) - 1), rows)\np.solve()",
              "Q = [2 0\n0 5];\ncvx_begin\n variable x(2) nonnegative\n minimize(quad_form(x, Q) - 1)\n "
              "subject to\n x(1) + x(2) == 3; % mix\ncvx_end",
              "NMinimize[{2 x1^2 + 5 x2^2 - Log[E], x1 >= 0 && x2 >= 0, x1 + x2 == 3}, {x1, x2}]"})
            pairs.emplace_back(text, "min 2x1^2 + 5x2^2 - 1 st x1, x2 >= 0, x1 + x2 = 3");
        VERIFY_NO_COMPLAINTS(differencesWithPlainForms(pairs));
        const std::string model = "var a := 4; var b; minimize f: a*b;";
        VERIFY_NEAR(readProblem(model).start, vec({4, 0}), 0);
        VERIFY_NEAR(
            readProblem("var x{1..2}; var y; minimize f: x[1]*x[2]*y; data; var x := 1 4  2 -5; var y := -3;")
                .start,
            vec({4, -5, -3}), 0);
        VERIFY_NEAR(readProblem(withStart(editable(model), asSpan(vec({1, 2})))).start, vec({1, 2}), 0);
    }

    void whatCannotBeTranscribedIsRefusedByName() {
        VERIFY_NO_COMPLAINTS(wrongRefusalsAmong(
            {{"A farmer has 100 m of fence. Find the largest area of the field.", "word problem"},
             {"Find the maximum of xy on the line x + y = 1 in the first quadrant.", "quadrant"},
             {"Find the extreme values of x + y on the unit circle.", "needs modelling"},
             {"Find the maximum of xy on the disk x^2 + y^2 = 1.", "edge"},
             {"Find the point of the line x + y = 1 with the least distance from (2, 3).", "modelling"},
             {"Find the maximum of xy subject to x + y = 1. Assume that both are positive.", "positive"},
             {"max x st x <= 2.5, x integer", "integer variables"},
             {"\\max x \\text{ s.t. } x \\in \\{0, 1\\}", "continuous"},
             {"Maximize xy subject to x + y = 5, where x and y are whole numbers.", "integer variables"},
             {"Minimize x + y on the circle x^2 + y^2 = 2. Only consider the first quadrant.", "quadrant"},
             {"\\max \\sum_{i=1}^3 \\ln x_i - x_i", "outside every sum"},
             {"min x st x >= 2 (x <= 3)", "line of its own"},
             {"var x integer; maximize f: x;", "integer variables"},
             {"from scipy.optimize import minimize\nminimize(f, [0, 0])", "SciPy program"},
             {"x = cp.Variable()\nfor k in range(3):\n  c += [x >= k]\ncp.Problem(cp.Minimize(x), c)",
              "runs no code"},
             {"min sum(x_i for i in 1..n)", "let n = 3"},
             {"min sum(x_i for i in 1..99999999)", "longer than"},
             {"min x st x = (1,5,5,1)", "start (1, 2)"},
             {"min \\left\\{ x + 1", "\\{"}}));
        const std::string model = "var x;\nminimize f: gamma(x);";
        try {
            readProblem(model);
            QFAIL("It was read");
        } catch (const ProblemError& error) {
            QCOMPARE(error.diagnostic().span.in(model), "gamma");
        }
    }

    void spreadsheetsKeepTheirNumbersAndSayWhatWentMissing() {
        for (const char* bytes :
             {"Prices in 2020\n\nitem,cost,weight\n,EUR,kg\nnuts,\"1,200.5\",2\nbolts,\"3,000\",4\n",
              "Preise;;\n;2019;2020\nNüsse;1.200,5;2\nBolzen;3.000;4\n", "a\tb\n1 200.5\t2\n3 000\t4\n"}) {
            const DataTable table = parseTable(bytes);
            VERIFY_NEAR(Vector(table.numbers.reshaped()), vec({1200.5, 3000, 2, 4}), 0);
            QCOMPARE(table.remarks.back(), "the thousands separators");
        }
        VERIFY_NEAR(Vector(parseTable("a,1,2\nb,3,4").numbers.reshaped()), vec({1, 3, 2, 4}), 0);
        QVERIFY(parseTable("1,2\n3,4").remarks.empty());
        QVERIFY_THROWS_EXCEPTION(std::exception, parseTable("l0,2\n3,4"));
    }
};

const Suite<TranslationTest> kTranslationTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "translation_test.moc"
