#pragma once

#include <optional>
#include <vector>

#include "core/language/diagnostic.h"
#include "core/problem/problem.h"

namespace kktlab {

/// How an operand is joined to those before it in a sum or a product.
enum class Join : std::uint8_t { Plus, Minus, Times, Implied, Over };

/// An expression as it was written. Sums and products are flat, so their length is not nesting.
struct Syntax {
    enum class Kind : std::uint8_t { Number, Name, Sum, Product, Negate, Power, Call, Group };

    Kind kind = Kind::Number;
    SourceSpan span{};
    std::string text{};  ///< The digits, the name or the function.
    std::vector<Syntax> operands{};
    Join join = Join::Plus;
};

enum class Relation : std::uint8_t { Equal, LessEqual, GreaterEqual };

struct Word {
    std::string text;
    SourceSpan span;
};

struct ConstraintSyntax {
    Syntax left;
    Relation relation;
    Syntax right;
};

struct RangeSyntax {
    Syntax low;
    Syntax high;
};

/// A `parameter` or a `let`.
struct DefinitionSyntax {
    bool isParameter = false;
    Word name{};
    Syntax value{};
    std::optional<RangeSyntax> range{};
};

struct VariableSyntax {
    Word name;
};

struct StartSyntax {
    SourceSpan span;
    std::vector<Syntax> coordinates;
};

struct ViewSyntax {
    SourceSpan span;
    std::vector<RangeSyntax> ranges;
};

struct OptionSyntax {
    Word name;
    Word value;
};

struct MethodSyntax {
    SourceSpan span;
    Word id;
    std::vector<OptionSyntax> options;
};

struct ProblemSyntax {
    std::string title;
    std::vector<std::string> notes;
    std::vector<VariableSyntax> variables;  ///< Empty where they are to be inferred.
    std::vector<DefinitionSyntax> definitions;
    Sense sense = Sense::Minimize;
    Syntax objective;
    std::vector<ConstraintSyntax> constraints;
    std::optional<StartSyntax> start;
    std::optional<ViewSyntax> view;
    std::vector<MethodSyntax> methods;
    std::vector<Diagnostic> notices;
};

}  // namespace kktlab
