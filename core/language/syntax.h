#pragma once

#include <optional>
#include <vector>

#include "core/language/diagnostic.h"
#include "core/model/problem/problem.h"

namespace kktlab {

inline constexpr const char* kStrayNumber =
    "This number stands alone. If it is a denominator, a power or an index of the line above, write it "
    "there, "
    "as in 6/5 or x1^2.";

/// How an operand is joined to those before it in a sum or a product.
enum class Join : std::uint8_t { Plus, Minus, Times, Implied, Over, ElementTimes, ElementOver };

/// An expression as it was written. Sums and products are flat, so their length is not nesting.
struct Syntax {
    enum class Kind : std::uint8_t {
        Number,
        Name,
        Sum,
        Product,
        Negate,
        Power,
        Call,
        Group,
        ElementPower,
        Transpose,
        Rows,  ///< A matrix between square brackets.
        Row,
        Element,  ///< Of the name in `text`. Its operands are the indices.
        Span,     ///< An index such as 2:n, or with no operands all of them.
        Quoted,
    };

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
    std::string name{};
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
    std::vector<Syntax> sizes{};
    bool symmetric = false;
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
    std::optional<StartSyntax> start{};  ///< A pinned run's own, as are the parameters.
    std::vector<OptionSyntax> parameters{};
};

/// What may follow `show` in place of a picture.
inline constexpr std::string_view kAspectWords =
    " step steps substeps landscape layers probe prediction closeup panels sliders series sweep value ";

/// A `show` statement about something else than the picture, such as `show step 3`.
struct AspectSyntax {
    SourceSpan span;
    std::string name;
    std::string words;
};

struct ProblemSyntax {
    std::string title;
    std::vector<std::string> notes;
    std::vector<VariableSyntax> variables;  ///< Empty where they are to be inferred.
    std::vector<DefinitionSyntax> definitions;
    Sense sense = Sense::Minimize;
    bool bothExtremes = false;  ///< `extremize`, which minimizes wherever one sense is needed.
    SourceSpan senseSpan{};
    Convention convention = Convention::Usual;
    Syntax objective;
    std::string objectiveName;  ///< The U of `maximize U = …`, or empty.
    std::vector<ConstraintSyntax> constraints;
    std::optional<StartSyntax> start;
    std::optional<ViewSyntax> view;
    std::vector<MethodSyntax> methods;
    std::optional<MethodSyntax> show;  ///< Written like a method: a name, and options.
    std::vector<AspectSyntax> aspects;
    std::vector<Diagnostic> notices;
    /// The text was translated, so its statements can be changed only in its plain form.
    bool needsRewriting = false;
};

/// Whether a change of this side of a constraint, a name or a number, changes nothing else.
bool standsOnce(const Syntax& side, const ProblemSyntax& syntax);

}  // namespace kktlab
