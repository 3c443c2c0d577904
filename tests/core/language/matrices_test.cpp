#include <QTemporaryDir>
#include <fstream>

#include "core/language/array.h"
#include "core/language/data_file.h"
#include "tests/support/text_checks.h"

namespace kktlab::test {
namespace {

class MatricesTest : public QObject {
    Q_OBJECT

private slots:
    void readAsTheirScalarForms() {
        const TextPairs pairs{
            {"variables x(3)\nlet Q = diag([1, 2/3, 2])\nlet C = [2, 1, -1]\nminimize 0.5*x'*Q*x\nsubject to "
             "C*x = -4",
             "min (x1^2 + 2/3*x2^2 + 2x3^2)/2 st 2x1 + x2 - x3 = -4"},
            {"variables x(3)\nmin sum(x.^2./[1;2;4]) st [1 -2 3; 1 - 2, 0 +1]*x <= [1\n2]",
             "min x1^2 + x2^2/2 + x3^2/4 st x1 - 2x2 + 3x3 <= 1, x3 - x1 <= 2"},
            {"variables x(3)\nmin dot(x, [1 2 3]) + norm(x) + norm(x, 1) + max(x) st x >= 0",
             "min x1 + 2x2 + 3x3 + sqrt(x1^2+x2^2+x3^2) + |x1| + |x2| + |x3| + max(x1, x2, x3) st x1, x2, x3 "
             ">= 0"},
            {"let n = 3\nvariables x(n)\nlet b = [4 5 6]\nmin x(n)*b(2) + x2 + norm(x(2:n) - x(1:2))^2",
             "min 5x3 + x2 + (x2-x1)^2 + (x3-x2)^2"},
            {"variables x(3)\nmin trace(x*x') + sum(exp(x)) + ones(1, 3)*eye(3)*x + sum(zeros(2, 2))",
             "min x1^2 + x2^2 + x3^2 + e^x1 + e^x2 + e^x3 + x1 + x2 + x3"},
            {"variables x(3)\nmin x1 st incidence([1, 2; 2, 3; 1, 3])*x = [1; 0]",
             "min x1 st x1 + x3 = 1, x2 - x1 = 0"},
            {"variables x(3)\nmin logdet([x1 + 2, x2; x2, x3 + 2])", "min log((x1 + 2)(x3 + 2) - x2^2)"},
            {"variables X(2, 2) symmetric\nmin trace([1 2; 3 4]*X)",
             "variables X(2, 2) symmetric\nmin X(1,1) + 5X(2,1) + 4X(2,2)"},
        };
        VERIFY_NO_COMPLAINTS(differencesAmong(pairs));
    }

    void badInputNamesItsCause() {
        const TextPairs pairs{
            {"variables x(3)\nmin x1 st ones(2, 2)*x = 0", "a 2 × 2 matrix times a 3 × 1 vector"},
            {"variables x(3)\nmin x1 st x = [1 2 3]", "a 3 × 1 vector and a 1 × 3 vector"},
            {"variables x(3)\nmin x", "must be a scalar"},
            {"variables x(3)\nmin sum(x^2)", ".^"},
            {"variables x(3)\nmin x4", "no element"},
            {"variables x(3)\nmin x(0)", "from 1 to 3"},
            {"variables x(3)\nmin sum([1 2; 3]*x)", "Row 2 has 1 column"},
            {"min sum(log(x))", "variables x(3)"},
            {"variables x(3)\nmin x1 st incidence([1 2; 3 4; 4 3])*x = 0", "not connected"},
            {"variables X(2, 2)\nmin -logdet(X)", "symmetric"},
            {"variables X(2, 2) symmetric\nmin -logdet(X)\nstart eye(3)", "X is 2 × 2"},
            {"variables x(200001)\nmin x1", "200,000"},
            {"min x + sum(ones(8000, 8000))", "50 million"},
            {"variables x(8000)\nmin sum(x*x')", "50 million"},
            {"min x*read(\"a.csv\")", "save the problem first"},
        };
        VERIFY_NO_COMPLAINTS(wrongRefusalsAmong(pairs));
        const Outcome outcome =
            outcomeOf("variables X(2, 2) symmetric\nmin trace(X) - logdet(X)\nstart [1 2; 2 1]", "newton");
        VERIFY_STATUS(outcome, Status::DomainError);
        QCOMPARE(outcome.ending.failure.cause, DomainFailure::Cause::LogDet);
    }

    void aSquaredNormIsSmoothAtZero() {
        Evaluator at(readProblem("variables x(2)\nmin norm([1 2; 3 4]*x - [3; 7])^2").problem, vec({1, 1}));
        VERIFY_NEAR(at.gradient(), vec({0, 0}), 0);
        VERIFY_NEAR(Vector(at.objectiveHessian().col(0)), vec({20, 28}), 1e-13);
    }

    void randomMatricesAreFixedAndHaveTheirDistribution() {
        const auto drawn = [](const std::string& call) {
            return readProblem("variables x(20000)\nmin x1\nstart " + call + "(20000, 1, 5489)").start;
        };
        // The standard fixes the 10000th number of this generator for this seed.
        VERIFY_NEAR(drawn("rand")[9999], static_cast<double>(9981545732273789042ULL >> 11U) * 0x1.0p-53, 0);
        const Vector normal = drawn("randn");
        VERIFY_NEAR(vec({normal.mean(), normal.array().square().mean(), normal.array().pow(4).mean() / 3}),
                    vec({0, 1, 1}), 0.06);
    }

    void tablesReadAsSpreadsheetsSaveThem() {
        for (const char* bytes :
             {"1.5,-2\n3,4e1", "﻿a,b\r\n1.5, -2\r\n3,40\r\n\r\n", "price;cost\n1,5;−2\n3;40;\n;\n",
              "1,5\t-2\r3\t40", "  1.5   -2\n  3  +40\n", "\"x y\",\"z\"\n\"1,5\",\"-2\"\n\"3\",\"40\"",
              "sep=;\n1,5;-2\n3;40"}) {
            VERIFY_NEAR(Vector(parseTable(bytes).numbers.reshaped()), vec({1.5, 3, -2, 40}), 0);
        }
    }

    void readsOnlyOrdinaryFilesUnderItsFolder() {
        namespace fs = std::filesystem;
        const QTemporaryDir scratch;
        const fs::path outer = QFileInfo(scratch.path()).filesystemFilePath();
        const fs::path folder = outer / "problem";
        fs::create_directories(folder / "data");
        for (const auto& [name, bytes] : TextPairs{{"../secret.csv", "1"},
                                                   {"data/b.csv", "2\n3"},
                                                   {"ragged.csv", "1,2\n3"},
                                                   {"word.csv", "1,2\n3,n/a"},
                                                   {"gap.csv", "1,,2"},
                                                   {"mixed.csv", "1,25;2.5"}})
            std::ofstream(folder / name) << bytes;
        std::error_code noLinks;
        fs::create_symlink(outer / "secret.csv", folder / "link.csv", noLinks);
        const auto reading = [](const std::string& name) {
            return "variables x(2)\nmin x1\nstart read(\"" + name + "\")";
        };
        VERIFY_NEAR(readProblem(reading("data/b.csv"), {.folder = folder}).start, vec({2, 3}), 0);
        TextPairs refused{{"../secret.csv", "own folder"},
                          {(outer / "secret.csv").string(), "own folder"},
                          {"link.csv", noLinks ? "no such" : "own folder"},
                          {"data", "not an ordinary file"},
                          {"none.csv", "no such file"},
                          {"ragged.csv", "line 2 has 1 value"},
                          {"word.csv", "line 2, column 2"},
                          {"gap.csv", "is empty"},
                          {"mixed.csv", "thousands"}};
        for (auto& pair : refused) pair.first = reading(pair.first);
        VERIFY_NO_COMPLAINTS(wrongRefusalsAmong(refused, {.folder = folder}));
    }
};

const Suite<MatricesTest> kMatricesTest(__FILE__);

}  // namespace
}  // namespace kktlab::test

#include "matrices_test.moc"
