#pragma once

#include <string>
#include <vector>

#include "core/words/narration/answer_card.h"

namespace kktlab {

enum class Align : bool { Left, Right };

/// Prints rows of cells in lined-up columns.
void printTable(const std::vector<std::vector<std::string>>& rows, Align align);

void printAnswers(const ProblemFile& file, const std::vector<Solution>& solutions);

}  // namespace kktlab
