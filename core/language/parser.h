#pragma once

#include "core/language/syntax.h"

namespace kktlab {

inline constexpr std::size_t kMostTextBytes = std::size_t{16} << 20U;
inline constexpr int kNewestFormat = 1;

/// Throws ProblemError.
ProblemSyntax parseProblem(std::string_view text);

/// Reads `text` as one expression. Throws ProblemError.
Syntax parseExpression(std::string_view text);

}  // namespace kktlab
