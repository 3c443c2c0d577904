#include "core/language/rewrite.h"

#include <algorithm>

#include "core/language/lexer.h"
#include "core/language/reading.h"
#include "core/language/translate/statements.h"

namespace kktlab {
namespace {

std::string replaced(std::string_view text, SourceSpan span, std::string_view replacement) {
    return std::string(text).replace(span.begin, span.end - span.begin, replacement);
}

/// Goes to the top instead where the text ends inside something, such as a LaTeX environment.
std::string appended(std::string_view text, const std::string& statement) {
    const std::string whole = std::string(text) + (text.ends_with('\n') ? "" : "\n") + statement + "\n";
    const auto opensIt = [&](const Token& token) {
        return isKeyword(token.kind) && token.span.begin + statement.size() + 1 == whole.size();
    };
    return std::ranges::any_of(tokenize(whole), opensIt) ? whole : statement + "\n" + std::string(text);
}

/// Removes a statement, and its line too if nothing else is on it.
std::string without(std::string_view text, SourceSpan span) {
    const bool alone =
        (span.begin == 0 || text[span.begin - 1] == '\n') && text.substr(span.end).starts_with('\n');
    return replaced(text, {span.begin, span.end + (alone ? 1 : 0)}, "");
}

}  // namespace

std::string editable(std::string_view text) {
    return parseProblem(text).needsRewriting ? plainForm(text).value_or(std::string(text))
                                             : std::string(text);
}

std::string withFix(std::string_view text, const Fix& fix) {
    return fix.span.end <= text.size() ? replaced(text, fix.span, fix.replacement) : std::string(text);
}

std::string withoutStatements(std::string_view text, std::initializer_list<TokenKind> keywords) {
    std::string rest(text);
    const Statements all(tokenize(text));
    std::for_each(all.lines.rbegin(), all.lines.rend(), [&](const Tokens& line) {
        if (std::ranges::count(keywords, line.front().kind) > 0) rest = without(rest, spanOf(line));
    });
    return rest;
}

std::string withConvention(std::string_view text, Convention convention) {
    const std::string rest = withoutStatements(text, {TokenKind::Lagrangian});
    return convention == Convention::Usual
               ? rest
               : appended(rest, convention == Convention::Plus ? "lagrangian plus" : "lagrangian minus");
}

std::string withSense(std::string_view text, Sense sense) {
    const ProblemSyntax old = parseProblem(text);
    if (old.bothExtremes)
        return replaced(text, old.senseSpan, sense == Sense::Minimize ? "minimize" : "maximize");
    if (old.sense == sense) return std::string(text);
    // The keyword's spelling, such as \min or "Minimise", must stay one that fits its surroundings.
    std::string keyword(old.senseSpan.in(text));
    const std::size_t first = keyword.find_first_of("mM");
    if (first == std::string::npos || first + 3 > keyword.size())
        return replaced(text, old.senseSpan, sense == Sense::Minimize ? "minimize" : "maximize");
    return replaced(text, old.senseSpan,
                    keyword.replace(first + 1, 2, sense == Sense::Minimize ? "in" : "ax"));
}

std::string printPoint(std::span<const double> point) {
    std::string text = "(";
    for (std::size_t i = 0; i < point.size(); ++i) text += (i > 0 ? ", " : "") + formatExact(point[i]);
    return text + ")";
}

std::string withStart(std::string_view text, std::span<const double> start) {
    return withStart(text, parseProblem(text), start);
}

std::string withStart(std::string_view text, const ProblemSyntax& syntax, std::span<const double> start) {
    const std::string statement = "start " + printPoint(start);
    return syntax.start ? replaced(text, syntax.start->span, statement) : appended(text, statement);
}

std::string withParameter(std::string_view text, std::string_view name, double value) {
    return withParameter(text, parseProblem(text), name, value);
}

std::string withParameter(std::string_view text, const ProblemSyntax& syntax, std::string_view name,
                          double value) {
    for (const DefinitionSyntax& definition : syntax.definitions) {
        if (definition.isParameter && definition.name.text == name) {
            return replaced(text, definition.value.span, formatExact(value));
        }
    }
    return std::string(text);
}

std::string withConstraint(std::string_view text, const std::string& constraint) {
    return appended(text, "subject to " + constraint);
}

std::string withView(std::string_view text, std::span<const Range> ranges) {
    const auto old = parseProblem(text).view;
    if (ranges.empty()) return old ? without(text, old->span) : std::string(text);
    std::string statement = "view";
    for (std::size_t i = 0; i < ranges.size(); ++i) {
        statement +=
            (i > 0 ? " x [" : " [") + formatExact(ranges[i].low) + ", " + formatExact(ranges[i].high) + "]";
    }
    return old ? replaced(text, old->span, statement) : appended(text, statement);
}

std::string withShow(std::string_view text, const std::string& picture) {
    const auto old = parseProblem(text).show;
    return old ? replaced(text, old->span, "show " + picture) : appended(text, "show " + picture);
}

std::string methodLines(std::string_view text) {
    std::string lines;
    for (const MethodSyntax& line : parseProblem(text).methods)
        lines += std::string(line.span.in(text)) + "\n";
    return lines;
}

std::string withMethod(std::string_view text, std::string_view id) {
    const std::vector<MethodSyntax> methods = parseProblem(text).methods;
    const std::string statement = "method " + std::string(id);
    return methods.empty() ? appended(text, statement) : replaced(text, methods[0].span, statement);
}

std::string withMethodLine(std::string_view text, std::size_t place, const std::string& lines) {
    const std::vector<MethodSyntax> methods = parseProblem(text).methods;
    if (place >= methods.size()) return std::string(text);
    return lines.empty() ? without(text, methods[place].span) : replaced(text, methods[place].span, lines);
}

std::string withAspects(std::string_view text, const std::vector<std::string>& aspects) {
    std::string rest(text);
    std::vector<std::string> missing = aspects;
    const std::vector<AspectSyntax> old = parseProblem(text).aspects;
    std::for_each(old.rbegin(), old.rend(), [&](const AspectSyntax& aspect) {
        if (std::erase(missing, aspect.name + (aspect.words.empty() ? "" : " ") + aspect.words) == 0)
            rest = without(rest, aspect.span);
    });
    for (const std::string& aspect : missing) rest = appended(rest, "show " + aspect);
    return rest;
}

std::string withOption(std::string_view text, std::string_view name,
                       const std::optional<std::string>& value) {
    return withOption(text, parseProblem(text), name, value);
}

std::string withOption(std::string_view text, const ProblemSyntax& syntax, std::string_view name,
                       const std::optional<std::string>& value) {
    const std::vector<MethodSyntax>& methods = syntax.methods;
    if (methods.empty()) return value ? withOption(withMethod(text, "auto"), name, value) : std::string(text);
    const MethodSyntax& line = methods[0];
    const auto& options = line.options;
    const auto old =
        std::ranges::find(options, name, [](const OptionSyntax& option) { return option.name.text; });
    if (old == options.end()) {
        if (!value) return std::string(text);
        const std::size_t end = options.empty() ? line.id.span.end : options.back().value.span.end;
        return replaced(text, {end, line.span.end},
                        (options.empty() ? ": " : ", ") + std::string(name) + " = " + *value);
    }
    if (value) return replaced(text, old->value.span, *value);
    if (old + 1 != options.end()) return replaced(text, {old->name.span.begin, old[1].name.span.begin}, "");
    return replaced(text, {old == options.begin() ? line.id.span.end : old[-1].value.span.end, line.span.end},
                    "");
}

}  // namespace kktlab
