#include "core/language/data_file.h"
#include "core/language/problem_file.h"
#include "tests/bench/measure.h"

namespace kktlab::bench {
namespace {

/// A head, and then a part over and over with its # counting up.
struct LongText {
    const char* name;
    std::string_view head;  ///< None for a data file.
    const char* part;
};

constexpr std::array kLongTexts{LongText{"terms", "minimize 0", " + (x - #)^2"},
                                LongText{"variables", "minimize 0", " + x#^2"},
                                LongText{"constraints", "minimize x^2 + y^2 subject to\n", "#*x + y <= #\n"},
                                LongText{"rows of data", "", "#,2.5,3.125,4,5,6,7,8,9,10\n"}};

}  // namespace

void readLongText(std::size_t kind, int count) {
    const LongText& pattern = kLongTexts.at(kind);
    std::string text(pattern.head);
    for (int i = 1; i <= count; ++i)
        text += QString(pattern.part).replace('#', QString::number(i)).toStdString();
    std::cout << (pattern.head.empty() ? millisecondsOf([&] { parseTable(text); })
                                       : millisecondsOf([&] { readProblem(text); }))
              << '\n';
}

void benchmarkReading() {
    std::cout << "Reading\n";
    for (std::size_t kind = 0; kind < kLongTexts.size(); ++kind) {
        // In a fresh process each time, since only the small text would find its memory ready.
        const auto time = [&](int count) {
            std::vector<double> times(5);
            for (double& each : times)
                each = askChild({"read", QString::number(kind), QString::number(count)}).at(0);
            return quantile(times, 0.5);
        };
        const double large = time(100'000);
        report(std::string(kLongTexts[kind].name) + ": 100,000 take " + formatNumber(large, 3) +
                   " ms; over 10,000",
               large / time(10'000), "×");
    }
}

}  // namespace kktlab::bench
