#pragma once

#include <filesystem>
#include <map>

#include "core/language/layout.h"
#include "core/language/syntax.h"
#include "core/model/base/range.h"

namespace kktlab {

struct ParameterInfo {
    std::string name;
    double value = 0;
    std::optional<Range> range;

    /// Its own range, or else one with room on both sides.
    Range slider() const;
};

/// Everything that a problem's text says.
struct ProblemFile {
    ProblemSyntax syntax;
    Problem problem;
    std::vector<ParameterInfo> parameters;
    Vector start;             ///< As written, or else a default inside the domain.
    std::vector<Range> view;  ///< One range per plotted axis; empty for a fitted view.
    Layout layout;
    std::vector<Vector> pinnedStarts{};  ///< For each `method` line. Empty where it has none of its own.
};

struct ReadOptions {
    /// Replaces the written values of these parameters.
    std::map<std::string, double> parameters{};
    /// Where `read` looks for data files; empty for a problem that has no folder.
    std::filesystem::path folder{};
};

/// Throws ProblemError.
ProblemFile readProblem(std::string_view text, const ReadOptions& options = {});

}  // namespace kktlab
