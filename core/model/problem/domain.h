#pragma once

#include <optional>

#include "core/model/problem/evaluator.h"

namespace kktlab {

/// Adds to `graph` one function per logarithm, root or inverse sine in it: all are negative strictly
/// inside the domain.
std::vector<NodeId> addDomainConditions(Graph& graph);

/// Whether the objective is made only of operations that have a value for all real numbers.
bool objectiveIsTotal(const Problem& problem);

/// The operation that leaves a function without a finite value.
struct DomainFailure {
    enum class Cause : std::uint8_t {
        InfinitePoint,  ///< No function is to blame.
        Logarithm,
        SquareRoot,
        Asin,
        Acos,
        DivisionByZero,
        Power,
        LogDet,
        Overflow,
    };

    Cause cause = Cause::InfinitePoint;
    FunctionId function{};
    double operand = kNaN;
    double exponent = kNaN;
};

/// For a point at which `moveTo` said false.
DomainFailure findDomainFailure(const Evaluator& evaluator);

/// A point near `x`, or `x` itself, at which every function has a finite value and slope.
/// The search is seeded and bounded.
std::optional<Vector> findPointInDomain(const Problem& problem, const Vector& x);

/// Off the origin and the diagonal, where symmetric problems have vanishing or parallel gradients.
Vector genericPoint(Index variableCount);

}  // namespace kktlab
