#pragma once

#include <string>
#include <vector>

namespace kktlab {

enum class Align : bool { Left, Right };

/// Prints rows of cells in lined-up columns.
void printTable(const std::vector<std::vector<std::string>>& rows, Align align);

}  // namespace kktlab
