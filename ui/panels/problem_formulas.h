#pragma once

#include "ui/widgets/formula_list.h"

namespace kktlab {

/// The problem as it was read.
std::vector<FormulaList::Entry> problemFormulas(const ProblemFile& file);

/// Its Lagrangian and its KKT equations.
std::vector<FormulaList::Entry> workingFormulas(const ProblemFile& file);

}  // namespace kktlab
