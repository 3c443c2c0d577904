#include "core/language/syntax.h"

namespace kktlab {
namespace {

/// Of a name wherever it stands, and of a number that several constraints share, as in `x, y <= 5`.
std::size_t countUses(const Syntax& within, const Syntax& side) {
    const bool same = side.kind == Syntax::Kind::Name
                          ? within.text == side.text
                          : within.kind == side.kind && within.span.begin == side.span.begin;
    std::size_t uses = same ? 1 : 0;
    for (const Syntax& operand : within.operands) uses += countUses(operand, side);
    return uses;
}

}  // namespace

bool standsOnce(const Syntax& side, const ProblemSyntax& syntax) {
    std::size_t uses = countUses(syntax.objective, side);
    for (const DefinitionSyntax& definition : syntax.definitions) uses += countUses(definition.value, side);
    for (const ConstraintSyntax& constraint : syntax.constraints)
        uses += countUses(constraint.left, side) + countUses(constraint.right, side);
    return uses == 1;
}

}  // namespace kktlab
