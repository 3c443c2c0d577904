#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/language/syntax.h"
#include "core/language/token.h"
#include "core/model/base/range.h"
#include "core/model/problem/problem.h"

// Each function changes one statement of a problem's text, adding it if need be, and leaves the rest,
// comments too, alone. Each throws ProblemError if the text does not parse.

namespace kktlab {

/// The text itself, or its plain form if it was translated. The functions after the next need that.
std::string editable(std::string_view text);
std::string withFix(std::string_view text, const Fix& fix);

/// Works on a text that does not parse, too.
std::string withoutStatements(std::string_view text, std::initializer_list<TokenKind> keywords);
std::string withConvention(std::string_view text, Convention convention);
std::string withSense(std::string_view text, Sense sense);
std::string withStart(std::string_view text, std::span<const double> start);

/// "(1, -2.5)", which reads back as the same point.
std::string printPoint(std::span<const double> point);
std::string withParameter(std::string_view text, std::string_view name, double value);
/// Adds a constraint after the others.
std::string withConstraint(std::string_view text, const std::string& constraint);

/// No ranges removes the statement, so that the view is fitted.
std::string withView(std::string_view text, std::span<const Range> ranges);
/// `picture` is all that follows the keyword.
std::string withShow(std::string_view text, const std::string& picture);

/// Those statements alone, a line each.
std::string methodLines(std::string_view text);

/// Replaces the first `method` line, options and all.
std::string withMethod(std::string_view text, std::string_view id);

/// Methods count from 0. No `lines` removes this one.
std::string withMethodLine(std::string_view text, std::size_t place, const std::string& lines);

/// Replaces all `show` statements but the picture's by these, each of which lacks the keyword.
std::string withAspects(std::string_view text, const std::vector<std::string>& aspects);

/// Sets an option on the first `method` line, or removes it when there is no value.
std::string withOption(std::string_view text, std::string_view name, const std::optional<std::string>& value);

/// For the frames of a drag, which have the text's syntax already.
std::string withStart(std::string_view text, const ProblemSyntax& syntax, std::span<const double> start);
std::string withParameter(std::string_view text, const ProblemSyntax& syntax, std::string_view name,
                          double value);
std::string withOption(std::string_view text, const ProblemSyntax& syntax, std::string_view name,
                       const std::optional<std::string>& value);

}  // namespace kktlab
