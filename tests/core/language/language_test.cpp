#include "core/language/rewrite.h"
#include "tests/support/problems.h"

namespace kktlab::test {
namespace {

double valueAtTwoThree(const QString& expression) {
    return Evaluator(readProblem("variables x, y\nminimize " + expression.toStdString()).problem, vec({2, 3}))
        .objective();
}

class LanguageTest : public QObject {
    Q_OBJECT

private slots:
    void readsExpressions_data() {
        QTest::addColumn<double>("expected");
        for (const auto& [text, value] :
             std::initializer_list<std::pair<const char*, double>>{{"-x^2", -4},
                                                                   {"2^3^2 + 0x", 512},
                                                                   {"x^-1", 0.5},
                                                                   {"(-x)^3", -8},
                                                                   {"x**y", 8},
                                                                   {"2x", 4},
                                                                   {"3(x + 1)", 9},
                                                                   {"(x - 1)(y + 2)", 5},
                                                                   {"x^2y", 12},
                                                                   {"2e^x", 2 * std::exp(2)},
                                                                   {"xy", 6},
                                                                   {"x(y + 1)", 8},
                                                                   {"1/2x", 1},
                                                                   {"sin^2(x)", std::pow(std::sin(2), 2)},
                                                                   {"log x", std::log(2)},
                                                                   {"(2)(3) + 2x", 10},
                                                                   {"|x - y|", 1},
                                                                   {"max(x, y, 1) - min(x, y)", 1},
                                                                   {"log2(x) + log10(50x)", 3},
                                                                   {".5x + 1.5e-3", 1.0015},
                                                                   {"x +\n y", 5},
                                                                   {"cos(pi x)", 1}}) {
            QTest::newRow(text) << value;
        }
    }
    void readsExpressions() {
        QFETCH(double, expected);
        VERIFY_NEAR(valueAtTwoThree(QTest::currentDataTag()), expected, 1e-12);
    }

    void infersVariablesInNaturalOrder() {
        using Names = std::vector<std::string>;
        QCOMPARE(readProblem("min x10 + x2 + x1x2").problem.variables(), (Names{"x1", "x2", "x10"}));
        QCOMPARE(readProblem("MAXIMISE: f(x, y) = y - x").problem.variables(), (Names{"x", "y"}));
        QCOMPARE(readProblem("max width*height").problem.variableCount(), 2);
    }

    void ordersAndSignsConstraints() {
        const Problem problem = readProblem("max x s.t. 0 <= x <= 5, x = y and x, y >= 1").problem;
        const Evaluator at(problem, vec({2, 3}));
        VERIFY_NEAR(at.objective(), -2.0, 0);
        VERIFY_NEAR(at.constraints(), vec({-1, -2, -3, -1, -2}), 0);
        QCOMPARE(problem.equalityCount(), 1);
    }

    void noticesWhatMayBeMisread() {
        QCOMPARE(readProblem("min 1/2x st x > 0").syntax.notices.size(), 2);
        QCOMPARE(readProblem("min x/2 st x >= 0").syntax.notices.size(), 0);
        QCOMPARE(readProblem("min x1 + x2 + x").syntax.notices.size(), 1);
        QCOMPARE(readProblem("min x1 + x2 + x11 + x12").syntax.notices.size(), 0);
        QCOMPARE(readProblem("max lwh st lw + 2lh + 2wh = 12").syntax.notices.size(), 4);
        QCOMPARE(readProblem("max cost + tax + pi*r").syntax.notices.size(), 0);
        VERIFY_CONTAINS(readProblem("min a + b + c + d + e").syntax.notices.at(0).message, "2.718");
        QCOMPARE(readProblem("min e^x + d").syntax.notices.size(), 0);
        VERIFY_CONTAINS(readProblem("min x^(2/3)").syntax.notices.at(0).message, "negative base");
        QCOMPARE(readProblem("min x^(1/2) + x^(6/3) + 2^(1/3)").syntax.notices.size(), 0);
        QCOMPARE(readProblem("min abs(x)^(2/3) + |y|^(1/3) + (x^2 + 1)^(1/3)").syntax.notices.size(), 0);
        QCOMPARE(readProblem("min (x^2 - 1)^(1/3) + (y^3)^(1/5)").syntax.notices.size(), 2);
    }

    void locatesErrors_data() {
        QTest::addColumn<int>("line");
        QTest::addColumn<int>("column");
        QTest::addColumn<QString>("words");
        QTest::newRow("min sinn(x)") << 1 << 5 << "“sin”";
        QTest::newRow("min x\nst x <= 1/0") << 2 << 11 << "divides by zero";
        QTest::newRow("min x + y\nstart (1)") << 2 << 1 << "2 variables";
        QTest::newRow("format 2\nmin x") << 1 << 8 << "newer";
        QTest::newRow("min x\nmethod barrier: mu = 1") << 2 << 22 << "greater than 1";
        QTest::newRow("min x\nmethod barier") << 2 << 8 << "“barrier”";
    }
    void locatesErrors() {
        QFETCH(int, line);
        QFETCH(int, column);
        QFETCH(QString, words);
        const std::string text = QTest::currentDataTag();
        try {
            readSettings(readProblem(text));
            QFAIL("It was accepted.");
        } catch (const ProblemError& error) {
            VERIFY_CONTAINS(error.what(), words.toStdString());
            QCOMPARE(locate(text, error.diagnostic().span.begin).line, line);
            QCOMPARE(locate(text, error.diagnostic().span.begin).column, column);
        }
    }

    void boundsNestingButNotLength() {
        std::string sum = "min x";
        for (int i = 1; i < 100'000; ++i) sum += " + x";
        VERIFY_NEAR(Evaluator(readProblem(sum).problem, vec({1})).objective(), 1e5, 0);
        QVERIFY_EXCEPTION_THROWN(readProblem("min " + std::string(201, '(') + "x" + std::string(201, ')')),
                                 ProblemError);
    }

    void recognizesStructureHoweverItIsTyped() {
        const auto structureOf = [](const std::string& text) {
            return readProblem("min " + text).problem.objectiveStructure();
        };
        QCOMPARE(structureOf("(x + 1)^2 - x^2 + y/3").degree, Degree::Affine);
        QCOMPARE(structureOf("(x - y)(x + 2y)/2").degree, Degree::Quadratic);
        QCOMPARE(structureOf("x^2 y").degree, Degree::General);
        QVERIFY(structureOf("3(exp(x) - log(y))").separable);
        QVERIFY(!structureOf("exp(x + y)").separable);
    }

    void rewritesOneStatementOnly() {
        const std::string text =
            "parameter c = 2 in [0, 4] # keep\nmin x + c*y\nmethod barrier: mu = 3 # too\n";
        QCOMPARE(withParameter(text, "c", -0.5),
                 "parameter c = -0.5 in [0, 4] # keep\nmin x + c*y\nmethod barrier: mu = 3 # too\n");
        QCOMPARE(withOption(withOption(text, "t0", "2"), "t0", std::nullopt), text);
        const Vector start = vec({0.1, -1.0 / 3});
        VERIFY_NEAR(readProblem(withStart(text, asSpan(start))).start, start, 0);
        const std::vector<Range> view{{-1e-9, 2e-9}, {3, 4}};
        QVERIFY(readProblem(withView(text, view)).view == view);
        QCOMPARE(withView(withView(text, view), {}), text);
    }
};

const Suite<LanguageTest> kLanguageTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "language_test.moc"
