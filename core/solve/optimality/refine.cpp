#include "core/solve/optimality/refine.h"

#include "core/model/linalg/dense.h"
#include "core/model/linalg/kkt.h"
#include "core/solve/optimality/kkt_error.h"

namespace kktlab {
namespace {

/// Past this many unknowns, a converged run is taken at its word rather than refined.
constexpr Index kMostRefinedUnknowns = 150;

/// `stepAt` gives the step in x at the evaluator's point. Convergence may be only linear.
template <class StepAt>
std::optional<Vector> iterate(Evaluator& at, Vector x, double longestStep, StepAt stepAt) {
    if (!at.moveTo(x)) return std::nullopt;
    double previous = kInfinity;
    for (int patience = 30, count = 0; patience > 0 && count < 300; ++count) {
        Vector step = stepAt();
        const double size = maxAbs(step);
        if (!std::isfinite(size)) return std::nullopt;
        if (size > longestStep) step *= longestStep / size;
        for (int halving = 0; !at.moveTo(x + step); ++halving, step /= 2) {
            if (halving == 20) return std::nullopt;
        }
        x += step;
        const double scale = std::max(maxAbs(x), 1e-3 * longestStep);
        if (size <= 1e-15 * scale || (size >= previous && size <= 1e-7 * scale)) return x;
        if (size > 0.95 * previous) --patience;
        previous = size;
    }
    return std::nullopt;
}

bool holdWithEquality(Evaluator& at, const std::vector<Index>& rows) {
    const Vector spread = uncertaintyOf(at.point());
    return std::ranges::all_of(rows, [&](Index row) {
        return std::abs(at.constraints()[row]) <= 1e-3 * at.constraintGradient(row).cwiseAbs().dot(spread) +
                                                      8 * at.constraintRounding(row) + 1e-40;
    });
}

/// The rows that seem to be active at the limit: those whose force outweighs their distance.
std::vector<Index> likelyActive(Evaluator& at, double radius) {
    std::vector<Index> near;
    for (Index row = 0; row < at.problem().constraintCount(); ++row) {
        if (at.problem().isEquality(row) ||
            -at.constraints()[row] <= radius * at.constraintGradient(row).norm())
            near.push_back(row);
    }
    const Vector multipliers = fitMultipliers(at, near);
    std::erase_if(near, [&](Index row) {
        const double slope = at.constraintGradient(row).norm();
        return !at.problem().isEquality(row) &&
               multipliers[row] * slope <=
                   at.gradient().norm() * std::max(-at.constraints()[row] / slope, 0.0);
    });
    return near;
}

/// Zero for coordinates that are zero but for rounding.
Vector tidied(Vector x, double scale) {
    for (double& coordinate : x) coordinate = withoutNoise(coordinate, 0.1 * scale);
    return x;
}

Judgement takenAtItsWord(const Outcome& outcome) {
    Judgement result{.x = outcome.x,
                     .objective = outcome.objective,
                     .multipliers = outcome.multipliers,
                     .verdict = Verdict::Inconclusive,
                     .grounds = Grounds::Untested};
    if (outcome.status != Status::Converged) return result;
    result.feasible = result.stationary = result.kkt = true;
    return result;
}

std::optional<Vector> solveKktEquations(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                        double longestStep, Vector (*solve)(const Matrix&, const Vector&)) {
    const Index n = x.size();
    Vector multipliers;
    const auto found = iterate(at, std::move(x), longestStep, [&]() -> Vector {
        const Matrix jacobian = gradientsOf(at, rows);
        if (multipliers.size() == 0) multipliers = leastSquares(jacobian.transpose(), -at.gradient());
        const Matrix matrix = kktMatrix(
            at.lagrangianHessian(scatter(multipliers, rows, at.problem().constraintCount())), jacobian);
        Vector rightSide(matrix.rows());
        rightSide.head(n) = -at.gradient() - jacobian.transpose() * multipliers;
        rightSide.tail(jacobian.rows()) = -selectEntries(at.constraints(), rows);
        if (!matrix.allFinite()) return Vector::Constant(n, kNaN);
        const Vector solution = solve(matrix, rightSide);
        multipliers += solution.tail(jacobian.rows());
        return solution.head(n);
    });
    if (!found || !holdWithEquality(at, rows)) return std::nullopt;
    // A least-squares step also vanishes where the equations have no solution.
    const Vector full = scatter(multipliers, rows, at.problem().constraintCount());
    const double allowed =
        1e-7 * at.gradient().norm() + (at.lagrangianHessian(full).cwiseAbs() * uncertaintyOf(*found)).norm();
    if (!(at.lagrangianGradient(full).norm() <= allowed)) return std::nullopt;
    return tidied(*found, std::max(maxAbs(*found), std::min(longestStep, 1.0)));
}

}  // namespace

std::optional<Vector> findStationaryPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                          double longestStep) {
    return solveKktEquations(
        at, rows, std::move(x), longestStep, [](const Matrix& matrix, const Vector& rightSide) -> Vector {
            const SymmetricFactor factor(matrix);
            return factor.singular() ? leastSquares(matrix, rightSide) : factor.solve(rightSide);
        });
}

std::optional<Vector> findNearestStationaryPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                                 double longestStep) {
    return solveKktEquations(
        at, rows, std::move(x), longestStep, [](const Matrix& matrix, const Vector& rightSide) -> Vector {
            const EigenPairs pairs = symmetricEigen(matrix);
            const auto firm = pairs.values.array().abs() >
                              std::max(pairs.values.cwiseAbs().minCoeff(), 1e-3 * maxAbs(pairs.values));
            return pairs.vectors *
                   firm.select((pairs.vectors.transpose() * rightSide).cwiseQuotient(pairs.values), 0)
                       .matrix();
        });
}

std::optional<Vector> findIrregularPoint(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                         double longestStep) {
    const Index n = x.size();
    const Index count = std::ssize(rows);
    if (count == 0 || !at.moveTo(x)) return std::nullopt;
    // Gauss and Newton's method on c = 0 and Jᵀy = 0, for a y of length 1 and rows of about equal size.
    const Vector scale = Vector::NullaryExpr(count, [&](Index i) {
        return 1 / (at.constraintGradient(rows[i]).norm() +
                    longestStep * maxAbs(at.constraintHessian(rows[i])) + 1e-300);
    });
    Vector y;
    const auto found = iterate(at, std::move(x), longestStep, [&]() -> Vector {
        const Matrix jacobian = scale.asDiagonal() * gradientsOf(at, rows);
        if (y.size() == 0) y = symmetricEigen(jacobian * jacobian.transpose()).vectors.col(0);
        Matrix matrix = Matrix::Zero(n + count + 1, n + count);
        matrix.topRows(n + count) = kktMatrix(
            at.lagrangianHessian(scatter(scale.cwiseProduct(y), rows, at.problem().constraintCount()), 0),
            jacobian);
        matrix.bottomRightCorner(1, count) = y.transpose();
        Vector residual = Vector::Zero(n + count + 1);
        residual.head(n) = jacobian.transpose() * y;
        residual.segment(n, count) = scale.cwiseProduct(selectEntries(at.constraints(), rows));
        const Vector solution = leastSquares(matrix, -residual);
        y = (y + solution.tail(count)).normalized();
        return solution.head(n);
    });
    if (!found) return std::nullopt;
    return tidied(*found, std::max(maxAbs(*found), std::min(longestStep, 1.0)));
}

std::optional<Vector> findPointOn(Evaluator& at, const std::vector<Index>& rows, Vector x,
                                  double longestStep) {
    const auto found = iterate(at, std::move(x), longestStep, [&] {
        return leastSquares(gradientsOf(at, rows), -selectEntries(at.constraints(), rows));
    });
    return found && holdWithEquality(at, rows) ? found : std::nullopt;
}

std::optional<Judgement> judgeNearby(const Problem& problem, const Vector& x, double radius) {
    Evaluator at(problem);
    if (!at.moveTo(x) || !at.gradient().allFinite()) return std::nullopt;
    const std::vector<Index> rows = likelyActive(at, radius);
    const auto judged = [&](const std::optional<Vector>& found) {
        return found && maxAbs(*found - x) <= radius ? std::optional(estimateJudgement(problem, *found))
                                                     : std::nullopt;
    };
    auto stationary = judged(findStationaryPoint(at, rows, x, 10 * radius));
    if (stationary && stationary->kkt) return stationary;
    auto irregular = judged(findIrregularPoint(at, rows, x, 10 * radius));
    if (irregular && irregular->feasible && !irregular->regular && irregular->verdict != Verdict::NotKkt)
        return irregular;
    auto nearest = judged(findNearestStationaryPoint(at, rows, x, 10 * radius));
    // That search leaves the flattest direction alone, which is right only on a continuum: there no slope is
    // left.
    return nearest && nearest->kkt && estimateJudgement(problem, nearest->x, kSharpPrecision).kkt
               ? nearest
               : std::nullopt;
}

bool isQuickToJudge(const Problem& problem) {
    return problem.variableCount() + problem.equalityCount() <= kMostRefinedUnknowns &&
           problem.constraintCount() <= 20 * kMostRefinedUnknowns;
}

Judgement estimateOutcome(const Problem& problem, const Outcome& outcome) {
    if (!isQuickToJudge(problem)) return takenAtItsWord(outcome);
    const bool converged = outcome.status == Status::Converged;
    const double size = std::max(1.0, maxAbs(outcome.x));
    const bool refined =
        converged && !outcome.ending.is(TestMet::Proved) && !outcome.ending.is(TestMet::SmoothCopy);
    for (const double radius : refined ? std::vector{1e-5, 1e-3, 3e-2, 0.3} : std::vector<double>()) {
        if (auto limit = judgeNearby(problem, outcome.x, radius * size)) return std::move(*limit);
    }
    Judgement result = estimateJudgement(problem, outcome.x);
    // A run can tell a finer violation than a typed point may have.
    if (outcome.ending.is<Infeasibility>() && result.feasible)
        return {.x = result.x,
                .objective = result.objective,
                .violated = outcome.conflict,
                .multipliers = result.multipliers,
                .grounds = Grounds::Infeasible};
    return result;
}

}  // namespace kktlab
