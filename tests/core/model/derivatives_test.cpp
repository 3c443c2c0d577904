#include "core/language/problem_file.h"
#include "core/model/base/random.h"
#include "core/model/problem/evaluator.h"
#include "tests/support/suite.h"

namespace kktlab::test {
namespace {

/// Smooth everywhere: each restricted function gets an argument inside its domain.
std::string randomExpression(Random& random, int depth) {
    if (depth == 0) {
        return random.below(4) == 0 ? formatExact(roundToDigits(random.uniform(0.2, 2), 2))
                                    : "x" + std::to_string(1 + random.below(3));
    }
    static const std::vector<std::string> kForms{"A + B",
                                                 "A - B",
                                                 "A * B",
                                                 "A / (1 + B^2)",
                                                 "A^3",
                                                 "sin(A)",
                                                 "cos(A)",
                                                 "exp(sin(A))",
                                                 "log(1 + A^2)",
                                                 "sqrt(2 + A^2)",
                                                 "tan(tanh(A))",
                                                 "asin(tanh(A)/2)",
                                                 "atan(A)",
                                                 "acos(sin(A)/2)",
                                                 "sinh(cos(A))",
                                                 "cosh(atan(A))",
                                                 "(1 + A^2)^sin(B)",
                                                 "(2 + A^2)^-1.5",
                                                 "log2(3 + A^2)",
                                                 "2^cos(A)"};
    std::string text;
    for (const char c : kForms[random.below(static_cast<int>(kForms.size()))]) {
        text += c == 'A' || c == 'B' ? "(" + randomExpression(random, depth - 1) + ")" : std::string(1, c);
    }
    return text;
}

/// Column i holds the central difference of `function` along variable i.
Matrix differences(const std::function<Vector(const Vector&)>& function, const Vector& x) {
    constexpr double kStep = 1e-6;
    Matrix result(function(x).size(), x.size());
    for (Index i = 0; i < x.size(); ++i) {
        const Vector step = kStep * Vector::Unit(x.size(), i);
        result.col(i) = (function(x + step) - function(x - step)) / (2 * kStep);
    }
    return result;
}

Evaluator at(const std::string& objective, const Vector& x) {
    return {readProblem("minimize " + objective).problem, x};
}

class DerivativesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void matchDifferencesOnRandomExpressions() {
        Random random(7);
        for (int trial = 0; trial < 300; ++trial) {
            const std::string objective = randomExpression(random, 3);
            const std::string constraint = randomExpression(random, 2);
            const Problem problem =
                readProblem("variables x1, x2, x3\nmin " + objective + "\nst " + constraint + " = x1")
                    .problem;
            const Vector x = vec({random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)});
            const Vector lambda = vec({random.uniform(-2, 2)});
            const auto value = [&](const Vector& y) {
                const Evaluator there(problem, y);
                return vec({there.objective() + lambda.dot(there.constraints())});
            };
            const auto gradient = [&](const Vector& y) {
                return Evaluator(problem, y).lagrangianGradient(lambda);
            };
            Evaluator here(problem, x);
            const Matrix hessian = here.lagrangianHessian(lambda);
            const double tolerance = 1e-6 * (1 + maxAbs(hessian) + maxAbs(gradient(x)) + maxAbs(value(x)));
            VERIFY_NEAR(gradient(x).transpose(), differences(value, x), tolerance);
            VERIFY_NEAR(hessian, differences(gradient, x), tolerance);
            VERIFY_NEAR(here.gradient() + here.jacobian().transpose() * lambda, gradient(x), tolerance);
            VERIFY_NEAR(here.objectiveHessianDiagonal(), here.objectiveHessian().diagonal(), tolerance);
        }
    }

    void dependOnNothingThatWasAskedBefore() {
        const Problem problem = readProblem("min x^3*y + exp(y) st x*y^2 = 1, sin(x) <= y").problem;
        const std::array choices{vec({0.5, 2}), vec({-1, 0.25})};
        Random random(3);
        Vector x = choices[0];
        Evaluator used(problem, x);
        const auto sometimes = [&] { return random.uniform(0, 1) < 0.3; };
        for (int trial = 0; trial < 200; ++trial) {
            if (sometimes()) used.moveTo(x = choices[sometimes() ? 0 : 1]);
            if (sometimes())
                VERIFY_NEAR(used.constraintGradient(1), Evaluator(problem, x).constraintGradient(1), 0);
            const Vector& lambda = choices[sometimes() ? 0 : 1];
            VERIFY_NEAR(used.lagrangianGradient(lambda), Evaluator(problem, x).lagrangianGradient(lambda), 0);
            VERIFY_NEAR(used.lagrangianHessian(lambda), Evaluator(problem, x).lagrangianHessian(lambda), 0);
        }
    }

    void integerPowersAreExactAtZeroAndAtNegativeBases() {
        VERIFY_NEAR(at("x^2", vec({0})).objectiveHessian()(0, 0), 2, 0);
        VERIFY_NEAR(at("x^3", vec({0})).gradient()[0], 0, 0);
        VERIFY_NEAR(at("x^5", vec({-2})).gradient()[0], 80, 0);
        VERIFY_NEAR(at("x^-1", vec({-2})).objectiveHessian()(0, 0), -0.25, 0);
    }

    void kinksAreReported() {
        QVERIFY(at("|x| + y", vec({0, 1})).nonsmoothFunction());
        QVERIFY(at("max(x, y)", vec({1, 1})).nonsmoothFunction());
        QVERIFY(!at("|x| + y", vec({0.1, 1})).nonsmoothFunction());
        QVERIFY(!at("|x|^2 + y", vec({0, 1})).nonsmoothFunction());
    }

    void structureIsRecognizedHoweverItIsTyped() {
        const auto structure = [](const std::string& objective) {
            return readProblem("minimize " + objective).problem.objectiveStructure();
        };
        QCOMPARE(structure("(x + 1)^2 - x^2 + y/3").degree, Degree::Affine);
        QCOMPARE(structure("(x - y)(x + 2y)").degree, Degree::Quadratic);
        QCOMPARE(structure("x^2 y").degree, Degree::General);
        QVERIFY(structure("exp(x) - 2(log(y) + y^4)").separable);
        QVERIFY(!structure("exp(x + y)").separable);
    }
};

const Suite<DerivativesTest> kDerivativesTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "derivatives_test.moc"
