#include "core/language/compiler.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/language/functions.h"
#include "core/language/parser.h"

namespace kktlab {

using Kind = Syntax::Kind;

void ExpressionCompiler::bind(const Word& name, NodeId node) {
    if (!scope_.emplace(name.text, node).second) {
        throw ProblemError(name.span, inQuotes(name.text) + " is already defined.");
    }
}

void ExpressionCompiler::declareVariable(const Word& name) {
    constexpr std::size_t kMostVariables = 200'000;
    if (draft_.variables.size() == kMostVariables) {
        throw ProblemError(name.span, "The problem has more than 200,000 variables.");
    }
    bind(name, draft_.graph.variable(std::ssize(draft_.variables)));
    draft_.variables.push_back(name.text);
}

void ExpressionCompiler::declareParameter(const Word& name, double value) {
    bind(name, draft_.graph.parameter(std::ssize(draft_.parameters)));
    draft_.parameters.push_back(value);
}

void ExpressionCompiler::define(const Word& name, const Syntax& value) {
    bind(name, compile(value));
}

NodeId ExpressionCompiler::lookUp(const Syntax& name) {
    if (const auto found = scope_.find(name.text); found != scope_.end()) return found->second;
    if (const auto value = namedConstant(name.text)) return draft_.graph.constant(*value);
    std::vector<std::string> known;
    known.reserve(scope_.size());
    for (const auto& entry : scope_) known.push_back(entry.first);
    std::ranges::sort(known, naturalLess);
    const std::string nearest = suggestion(name.text, known);
    throw ProblemError(name.span,
                       inQuotes(name.text) + " is not defined here." +
                           (nearest.empty() ? " List it under “variables”, or define it on an earlier "
                                              "line with “let” or “parameter”."
                                            : nearest));
}

NodeId ExpressionCompiler::call(const Syntax& syntax) {
    const Function& function = *findFunction(syntax.text);
    NodeId result = compile(syntax.operands[0]);
    if (!isBinary(function.op))
        return draft_.graph.scale(draft_.graph.unary(function.op, result), function.factor);
    for (std::size_t i = 1; i < syntax.operands.size(); ++i) {
        result = draft_.graph.binary(function.op, result, compile(syntax.operands[i]));
    }
    return result;
}

NodeId ExpressionCompiler::operation(const Syntax& syntax) {
    Graph& graph = draft_.graph;
    switch (syntax.kind) {
    case Kind::Number: return graph.constant(parseNumber(syntax.text).value_or(kNaN));
    case Kind::Name: return lookUp(syntax);
    case Kind::Group: return compile(syntax.operands[0]);
    case Kind::Negate: return graph.scale(compile(syntax.operands[0]), -1);
    case Kind::Call: return call(syntax);
    case Kind::Power: {
        const NodeId base = compile(syntax.operands[0]);
        return graph.binary(Op::Power, base, compile(syntax.operands[1]));
    }
    case Kind::Sum: {
        std::vector<Term> terms;
        terms.reserve(syntax.operands.size());
        for (const Syntax& term : syntax.operands) {
            terms.push_back({compile(term), term.join == Join::Minus ? -1.0 : 1.0});
        }
        return graph.sum(std::move(terms));
    }
    case Kind::Product: break;
    }
    NodeId product = graph.constant(1);
    for (const Syntax& factor : syntax.operands) {
        const NodeId operand = compile(factor);
        if (factor.join == Join::Over && graph.constantValue(operand) == 0.0) {
            throw ProblemError(factor.span, "This divides by zero.");
        }
        product = graph.binary(factor.join == Join::Over ? Op::Divide : Op::Multiply, product, operand);
    }
    return product;
}

NodeId ExpressionCompiler::compile(const Syntax& syntax) {
    const NodeId node = operation(syntax);
    if (const auto value = draft_.graph.constantValue(node); value && !std::isfinite(*value)) {
        throw ProblemError(syntax.span, std::isnan(*value) ? "This has no real value." : "This is infinite.");
    }
    return node;
}

double ExpressionCompiler::number(const Syntax& syntax, const std::string& what) {
    const NodeId result = compile(syntax);
    const Graph& graph = draft_.graph;
    if (graph[result].varies) throw ProblemError(syntax.span, what + " cannot depend on the variables.");
    for (auto id = static_cast<NodeId>(constantValues_.size()); id <= result; ++id) {
        const Node& node = graph[id];
        constantValues_.push_back(node.varies                ? kNaN
                                  : node.op == Op::Parameter ? draft_.parameters[node.a]
                                                             : graph.evaluate(node, constantValues_.data()));
    }
    if (!std::isfinite(constantValues_[result]))
        throw ProblemError(syntax.span, what + " is not a finite number.");
    return constantValues_[result];
}

std::optional<double> evaluateConstant(std::string_view text) {
    if (const auto plain = parseNumber(text)) return plain;
    try {
        ProblemDraft draft;
        return ExpressionCompiler(draft).number(parseExpression(text), "It");
    } catch (const ProblemError&) {
        return std::nullopt;
    }
}

}  // namespace kktlab
