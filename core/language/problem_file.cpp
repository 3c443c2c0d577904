#include "core/language/problem_file.h"

#include <algorithm>
#include <unordered_set>

#include "core/base/words.h"
#include "core/language/compiler.h"
#include "core/language/functions.h"
#include "core/language/parser.h"
#include "core/problem/domain.h"

namespace kktlab {
namespace {

void collectFreeNames(const Syntax& syntax, std::unordered_set<std::string>& seen, std::vector<Word>& names) {
    if (syntax.kind == Syntax::Kind::Name && !namedConstant(syntax.text) && seen.insert(syntax.text).second) {
        names.push_back({syntax.text, syntax.span});
    }
    for (const Syntax& operand : syntax.operands) collectFreeNames(operand, seen, names);
}

/// Whether a new name looks like a slip: `sinx` for sin(x), `xe` for x·e, or `ab` beside a and b.
bool looksLikeProduct(const std::string& name, const std::unordered_set<std::string>& names) {
    const auto isValue = [&](const std::string& part) {
        return names.contains(part) || part == "x" || part == "y" || part == "z" || namedConstant(part);
    };
    for (std::size_t cut = 1; cut < std::min<std::size_t>(name.size(), 12); ++cut) {
        const std::string head = name.substr(0, cut);
        if ((isValue(head) || findFunction(head) != nullptr) && isValue(name.substr(cut))) return true;
    }
    return false;
}

std::vector<VariableSyntax> inferVariables(ProblemSyntax& syntax) {
    std::unordered_set<std::string> seen;
    std::vector<Word> names;
    for (const DefinitionSyntax& definition : syntax.definitions) seen.insert(definition.name.text);
    for (const DefinitionSyntax& definition : syntax.definitions)
        collectFreeNames(definition.value, seen, names);
    collectFreeNames(syntax.objective, seen, names);
    for (const ConstraintSyntax& constraint : syntax.constraints) {
        collectFreeNames(constraint.left, seen, names);
        collectFreeNames(constraint.right, seen, names);
    }
    std::ranges::sort(names, naturalLess, &Word::text);
    std::vector<VariableSyntax> variables;
    for (Word& name : names) {
        if (syntax.notices.size() < 20 && looksLikeProduct(name.text, seen)) {
            syntax.notices.push_back(
                {name.span, inQuotes(name.text) +
                                " is read as one new variable. For a "
                                "product or a function, put * or brackets between its parts."});
        }
        variables.push_back({std::move(name)});
    }
    return variables;
}

Range readRange(const RangeSyntax& syntax, ExpressionCompiler& compiler) {
    const Range range{compiler.number(syntax.low, "A range"), compiler.number(syntax.high, "A range")};
    if (!(range.low < range.high) || !std::isfinite(range.size())) {
        throw ProblemError(syntax.low.span.through(syntax.high.span),
                           "A range goes from a lower to a higher number, a finite distance apart.");
    }
    return range;
}

std::vector<ParameterInfo> readDefinitions(const ProblemSyntax& syntax, const ReadOptions& options,
                                           ExpressionCompiler& compiler) {
    std::vector<ParameterInfo> parameters;
    for (const DefinitionSyntax& definition : syntax.definitions) {
        if (!definition.isParameter) {
            compiler.define(definition.name, definition.value);
            continue;
        }
        ParameterInfo parameter{definition.name.text, compiler.number(definition.value, "A parameter"), {}};
        if (const auto given = options.parameters.find(parameter.name); given != options.parameters.end()) {
            parameter.value = given->second;
        }
        if (definition.range) parameter.range = readRange(*definition.range, compiler);
        compiler.declareParameter(definition.name, parameter.value);
        parameters.push_back(std::move(parameter));
    }
    return parameters;
}

void readFunctions(const ProblemSyntax& syntax, ExpressionCompiler& compiler, ProblemDraft& draft) {
    draft.sense = syntax.sense;
    draft.objective =
        draft.graph.scale(compiler.compile(syntax.objective), syntax.sense == Sense::Maximize ? -1 : 1);
    for (const ConstraintSyntax& constraint : syntax.constraints) {
        NodeId left = compiler.compile(constraint.left);
        NodeId right = compiler.compile(constraint.right);
        if (constraint.relation == Relation::GreaterEqual) std::swap(left, right);
        const auto kind =
            constraint.relation == Relation::Equal ? ConstraintKind::Equality : ConstraintKind::Inequality;
        draft.constraints.push_back({kind, draft.graph.subtract(left, right)});
    }
}

Vector readStart(const StartSyntax& start, const std::vector<std::string>& variables,
                 ExpressionCompiler& compiler) {
    if (start.coordinates.size() != variables.size()) {
        throw ProblemError(start.span,
                           "The start has " + counted(std::ssize(start.coordinates), "coordinate") +
                               ", but the problem has " + counted(std::ssize(variables), "variable") + ": " +
                               listed(variables) + ".");
    }
    Vector x(variables.size());
    for (Index i = 0; i < x.size(); ++i) x[i] = compiler.number(start.coordinates[i], "The start");
    return x;
}

std::vector<Range> readView(const ViewSyntax& view, Index variableCount, ExpressionCompiler& compiler) {
    const Index count = std::ssize(view.ranges);
    if (count < std::min<Index>(variableCount, 2) || count > std::max<Index>(variableCount, 2)) {
        throw ProblemError(view.span,
                           "The view needs one range for each axis, as in “view [-1, 1] x [0, 2]”.");
    }
    std::vector<Range> ranges;
    ranges.reserve(count);
    for (const RangeSyntax& range : view.ranges) ranges.push_back(readRange(range, compiler));
    return ranges;
}

ProblemFile compileFile(ProblemSyntax syntax, const ReadOptions& options) {
    ProblemDraft draft;
    ExpressionCompiler compiler(draft);
    for (const VariableSyntax& variable :
         syntax.variables.empty() ? inferVariables(syntax) : syntax.variables) {
        compiler.declareVariable(variable.name);
    }
    std::vector<ParameterInfo> parameters = readDefinitions(syntax, options, compiler);
    readFunctions(syntax, compiler, draft);
    if (draft.variables.empty()) throw ProblemError(syntax.objective.span, "The problem has no variables.");
    Problem problem(draft);
    Vector start = syntax.start ? readStart(*syntax.start, draft.variables, compiler) : defaultStart(problem);
    std::vector<Range> view;
    if (syntax.view) view = readView(*syntax.view, problem.variableCount(), compiler);
    return {std::move(syntax), std::move(problem), std::move(parameters), std::move(start), std::move(view)};
}

}  // namespace

ProblemFile readProblem(std::string_view text, const ReadOptions& options) {
    try {
        return compileFile(parseProblem(text), options);
    } catch (const std::length_error& tooLarge) {
        throw ProblemError({0, 0}, tooLarge.what());
    }
}

}  // namespace kktlab
