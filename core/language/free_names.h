#pragma once

#include "core/language/syntax.h"

namespace kktlab {

/// The variables of a problem that declares none: its undefined names, in natural order. Adds a notice for
/// each name that the writer may have meant otherwise.
std::vector<VariableSyntax> inferVariables(ProblemSyntax& syntax);

}  // namespace kktlab
