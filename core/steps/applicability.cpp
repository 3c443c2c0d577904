#include "core/steps/applicability.h"

namespace kktlab {

Obstacle needsAffineEqualities(const Problem& problem) {
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (!problem.isAffine(row))
            return "needs affine equalities, and " + problem.constraintName(row) + " is not";
    }
    return std::nullopt;
}

Obstacle needsNoInequalities(const Problem& problem) {
    if (problem.inequalityCount() == 0) return std::nullopt;
    return "takes equalities only, and " + problem.constraintName(problem.equalityCount()) +
           " is an inequality";
}

Obstacle needsQuadraticObjective(const Problem& problem) {
    if (problem.objectiveStructure().degree <= Degree::Quadratic) return std::nullopt;
    return "needs a quadratic objective, and f is not";
}

Obstacle needsDenseRoom(const Problem& problem) {
    // One factorization cannot be interrupted, and at this order it takes seconds.
    constexpr Index kLargestOrder = 2000;
    const Index order = problem.variableCount() + problem.equalityCount();
    const Index entries = problem.variableCount() * problem.constraintCount();
    if (order > kLargestOrder) {
        return "would need a dense matrix of order " + std::to_string(order) + ", and the limit is " +
               std::to_string(kLargestOrder);
    }
    if (entries > static_cast<Index>(kMostStoredEntries)) {
        return "would need a dense Jacobian of more than 50 million entries";
    }
    return std::nullopt;
}

Obstacle needsAffineSet(const Problem& problem) {
    return firstOf({needsNoInequalities(problem), needsAffineEqualities(problem), needsDenseRoom(problem)});
}

Obstacle firstOf(std::initializer_list<Obstacle> obstacles) {
    for (const Obstacle& obstacle : obstacles) {
        if (obstacle) return obstacle;
    }
    return std::nullopt;
}

bool isPolyhedral(const Problem& problem) {
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        if (!problem.isAffine(row)) return false;
    }
    return true;
}

}  // namespace kktlab
