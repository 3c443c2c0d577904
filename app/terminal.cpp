#include "app/terminal.h"

#include <algorithm>
#include <iostream>

#include "core/model/base/words.h"

namespace kktlab {
namespace {

std::size_t characterCount(const std::string& text) {
    return text.size() - std::ranges::count_if(text, isUtf8Continuation);
}

}  // namespace

void printTable(const std::vector<std::vector<std::string>>& rows, Align align) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], characterCount(row[i]));
    }
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - characterCount(row[i]), ' ');
            line += "  " + (align == Align::Left ? row[i] + padding : padding + row[i]);
        }
        std::cout << line.erase(line.find_last_not_of(' ') + 1) << '\n';
    }
}

void printAnswers(const ProblemFile& file, const std::vector<Solution>& solutions) {
    for (const Solution& solution : solutions) {
        std::cout << (&solution == solutions.data() ? "" : "\n") << answerCard(file, solution).plain();
        if (solution.certificate->answer == Answer::Infeasible) return;
    }
}

}  // namespace kktlab
