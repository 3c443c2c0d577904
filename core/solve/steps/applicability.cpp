#include "core/solve/steps/applicability.h"

#include <algorithm>

#include "core/model/linalg/constraint_matrix.h"

namespace kktlab {

Index variablesIn(const Problem& problem, Index row) {
    const Tape& tape = problem.tape();
    return std::ranges::count_if(tape.nodesOf(1 + row),
                                 [&](NodeId id) { return tape[id].op == Op::Variable; });
}

std::optional<Obstacle> needsAffineEqualities(const Problem& problem) {
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (!problem.isAffine(row)) return Obstacle{Obstacle::Kind::CurvedEquality, row};
    }
    return std::nullopt;
}

std::optional<Obstacle> needsNoInequalities(const Problem& problem) {
    if (problem.inequalityCount() == 0) return std::nullopt;
    return Obstacle{Obstacle::Kind::Inequality, problem.equalityCount()};
}

std::optional<Obstacle> needsQuadraticObjective(const Problem& problem) {
    if (problem.objectiveStructure().degree <= Degree::Quadratic) return std::nullopt;
    return Obstacle{Obstacle::Kind::NotQuadratic};
}

std::optional<Obstacle> needsDenseRoom(const Problem& problem) {
    const Index order = problem.variableCount() + problem.equalityCount();
    const std::int64_t entries = std::int64_t{problem.variableCount()} * problem.constraintCount();
    if (order > kLargestDenseOrder) return Obstacle{.kind = Obstacle::Kind::DenseMatrix, .order = order};
    if (entries > std::int64_t{kMostStoredEntries}) return Obstacle{Obstacle::Kind::DenseJacobian};
    return std::nullopt;
}

std::optional<Obstacle> needsKktRoom(const Problem& problem) {
    std::optional<Obstacle> dense = needsDenseRoom(problem);
    if (!dense) return dense;
    Index entries = 0;
    for (Index row = 0; row < problem.equalityCount(); ++row) entries += variablesIn(problem, row);
    const bool few = problem.equalityCount() <= kLargestDenseOrder;
    const bool eliminates =
        hasDiagonalBarrier(problem)
            ? few || paysToBeSparse(problem.equalityCount(), problem.variableCount(), entries)
            : few && isLogDetOfAll(problem) && problem.inequalityCount() == 0;
    return eliminates ? std::nullopt : dense;
}

std::optional<Obstacle> needsAffineSet(const Problem& problem) {
    return firstOf({needsNoInequalities(problem), needsAffineEqualities(problem), needsKktRoom(problem)});
}

std::optional<Obstacle> firstOf(std::initializer_list<std::optional<Obstacle>> obstacles) {
    for (const auto& obstacle : obstacles) {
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

bool isLogDetOfAll(const Problem& problem) {
    const NodeId id = problem.objectiveStructure().logDet;
    return id >= 0 && problem.tape()[id].b == problem.variableCount();
}

bool hasDiagonalBarrier(const Problem& problem) {
    for (Index row = problem.equalityCount(); row < problem.constraintCount(); ++row) {
        if (variablesIn(problem, row) > 1) return false;
    }
    return problem.objectiveStructure().separable;
}

}  // namespace kktlab
