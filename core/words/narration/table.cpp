#include "core/words/narration/table.h"

#include <algorithm>

#include "core/model/base/words.h"

namespace kktlab {
namespace {

/// A column whose size is between these has fixed decimals, and so has one that is all but zero.
constexpr double kSmallestFixedColumn = 1e-2;
constexpr double kLargestFixedColumn = 1e5;
constexpr double kZeroColumn = 1e-12;
/// A larger number would widen its column.
constexpr double kLargestFixedCell = 1e7;

/// Decimals that give the first and last values about `digits` digits; -1 if they are too large or small.
int decimalsFor(const Recording& run, const Column& column, int digits) {
    double size = 0;
    for (const Iterate* row : {&run.iterates.front(), &run.iterates.back()}) {
        if (std::isfinite(column.value(*row))) size = std::max(size, std::abs(column.value(*row)));
    }
    if (size >= kLargestFixedColumn || (size < kSmallestFixedColumn && size > kZeroColumn)) return -1;
    return std::max(0, digits - 1 - (size >= 10 ? static_cast<int>(std::log10(size)) : 0));
}

}  // namespace

std::string Column::cell(const Iterate& row) const {
    const double number = value(row);
    if (std::isnan(number)) return "";
    return decimals >= 0 && std::abs(number) < kLargestFixedCell ? formatFixed(number, decimals)
                                                                 : formatNumber(number, 3);
}

MeasureName nameOf(Measure measure, Reformulation reformulation) {
    switch (measure) {
    case Measure::Decrement:
        return {"decrement", "The Newton decrement: the root of the size of the curvature along the step"};
    case Measure::Residual: return {"‖r‖", "The norm of the whole residual"};
    case Measure::PrimalResidual: return {"violation", "The primal residual: the norm of the violations"};
    case Measure::DualResidual: return {"‖∇L‖", "The dual residual: the norm of the Lagrangian's gradient"};
    case Measure::Gap:
        if (reformulation == Reformulation::Barrier)
            return {"gap",
                    "m/t, or in the primal–dual method μᵀs. In a convex problem it bounds the duality gap."};
        return {"gap", "The distance between f and the best bound on it"};
    case Measure::Move: return {"move", "The distance from the last iterate"};
    case Measure::Condition: return {"condition", "The condition number of the subproblem's Hessian"};
    case Measure::DualValue: return {"q(λ)", "The dual function"};
    case Measure::LowerBound: return {"bound", "No box that is left holds a better value"};
    case Measure::Infeasibility: return {"s", "Phase I's bound on every constraint"};
    }
    return {};
}

std::string weightSymbol(Reformulation reformulation) {
    return reformulation == Reformulation::Barrier ? "t" : "ρ";
}

std::string objectiveSymbol(const Problem& problem) {
    return problem.objectiveName();
}

std::string descentSymbol(const Problem& problem) {
    return (problem.sense() == Sense::Maximize ? "∇" : "−∇") + problem.objectiveName();
}

std::vector<Column> tableColumns(const Recording& run, int digits, Index mostVectorColumns) {
    const Problem& problem = run.problem;
    const Reformulation reformulation = run.settings.method().reformulation;
    std::vector<Column> columns{
        {"k", "The step", [](const Iterate& row) { return static_cast<double>(row.state.iteration); }, 0}};
    if (run.iterates.empty()) return columns;
    for (Index i = 0; i < problem.variableCount() && problem.variableCount() <= mostVectorColumns; ++i) {
        columns.push_back({displayName(problem.variables()[i]), "A variable",
                           [i](const Iterate& row) { return row.state.x[i]; }});
    }
    columns.push_back({objectiveSymbol(problem), "The objective",
                       [problem](const Iterate& row) { return problem.asTyped(row.state.objective); }});
    for (std::size_t i = 1; i < columns.size(); ++i)
        columns[i].decimals = decimalsFor(run, columns[i], digits);

    columns.push_back(
        {weightSymbol(reformulation), "The weight", [](const Iterate& row) { return row.state.weight; }});
    columns.push_back(
        {"α", "The length of the step that led here", [](const Iterate& row) { return row.alpha; }});
    for (std::size_t i = 0; i < Measures::kCount; ++i) {
        const auto measure = static_cast<Measure>(i);
        const MeasureName name = nameOf(measure, reformulation);
        columns.push_back({name.symbol, name.meaning, [measure, problem](const Iterate& row) {
                               const double value = withoutNoise(row.state.measures[measure], 0.1);
                               return measure == Measure::LowerBound || measure == Measure::DualValue
                                          ? problem.asTyped(value)
                                          : value;
                           }});
    }
    for (Index at = 0; at < problem.constraintCount() && problem.constraintCount() <= mostVectorColumns;
         ++at) {
        const auto estimate = [at, problem](const Iterate& row) {
            const Vector& all = row.state.multipliers;
            return all.size() > 0 ? withoutNoise(problem.shown(all[at]), maxAbs(all)) : kNaN;
        };
        columns.push_back({problem.multiplierName(at), "The multiplier of " + problem.constraintName(at),
                           estimate, -1, problem.ink(at)});
    }
    std::erase_if(columns, [&](const Column& column) {
        return std::ranges::all_of(run.iterates,
                                   [&](const Iterate& row) { return std::isnan(column.value(row)); });
    });
    return columns;
}

}  // namespace kktlab
