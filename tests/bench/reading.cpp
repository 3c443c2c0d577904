#include "core/language/data_file.h"
#include "core/language/problem_file.h"
#include "tests/bench/measure.h"

namespace kktlab::bench {
namespace {

/// `part` with each # replaced by 1, 2, and so on.
std::string numbered(const QString& part, int count) {
    std::string text;
    for (int i = 1; i <= count; ++i) text += QString(part).replace('#', QString::number(i)).toStdString();
    return text;
}

void compareSizes(const std::string& what, const std::string& head, const QString& part,
                  const std::function<void(const std::string&)>& read) {
    const auto time = [&](int count) {
        const std::string text = head + numbered(part, count);
        return medianMilliseconds(5, [&] { read(text); });
    };
    const double large = time(100'000);
    report(what + ": 100,000 take " + formatNumber(large, 3) + " ms; over 10,000", large / time(10'000), "×");
}

}  // namespace

void benchmarkReading() {
    std::cout << "Reading\n";
    const auto asProblem = [](const std::string& text) { readProblem(text); };
    compareSizes("terms", "minimize 0", " + (x - #)^2", asProblem);
    compareSizes("variables", "minimize 0", " + x#^2", asProblem);
    compareSizes("constraints", "minimize x^2 + y^2 subject to\n", "#*x + y <= #\n", asProblem);
    compareSizes("rows of data", "", "#,2.5,3.125,4,5,6,7,8,9,10\n",
                 [](const std::string& text) { parseTable(text); });
}

}  // namespace kktlab::bench
