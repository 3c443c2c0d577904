#pragma once

#include <unordered_map>

#include "core/language/syntax.h"

namespace kktlab {

/// Turns written expressions into nodes of a draft's graph. Every method may throw ProblemError.
class ExpressionCompiler {
public:
    explicit ExpressionCompiler(ProblemDraft& draft) : draft_(draft) {}

    void declareVariable(const Word& name);
    void declareParameter(const Word& name, double value);
    void define(const Word& name, const Syntax& value);

    NodeId compile(const Syntax& syntax);

    /// The value of an expression without variables. `what` names it in the error.
    double number(const Syntax& syntax, const std::string& what);

private:
    void bind(const Word& name, NodeId node);
    NodeId lookUp(const Syntax& name);
    NodeId operation(const Syntax& syntax);
    NodeId call(const Syntax& syntax);

    ProblemDraft& draft_;
    std::unordered_map<std::string, NodeId> scope_;
    std::vector<double> constantValues_;  ///< Of the graph's nodes so far; meaningless for those that vary.
};

/// Reads text such as "1/3" or "10^-4".
std::optional<double> evaluateConstant(std::string_view text);

}  // namespace kktlab
