#include "core/solve/optimality/local_model.h"

#include "core/model/base/random.h"
#include "core/model/base/tolerances.h"
#include "core/model/linalg/dense.h"
#include "core/solve/optimality/kkt_error.h"

namespace kktlab {
namespace {

/// How much less certain a point may become where two curves touch.
constexpr double kMostSpreadGrowth = 1e4;

}  // namespace

ActiveNormals::ActiveNormals(Evaluator& at, std::vector<Index> activeRows, Vector uncertainty)
    : rows(std::move(activeRows)), normals(gradientsOf(at, rows)), spread(std::move(uncertainty)) {
    const Problem& problem = at.problem();
    equalities = std::ranges::count_if(rows, [&](Index row) { return problem.isEquality(row); });
    curved = !std::ranges::all_of(rows, [&](Index row) { return problem.isAffine(row); });
    lengths = normals.rowwise().stableNorm();
    Vector distances = selectEntries(at.constraints(), rows);
    for (Index i = 0; i < lengths.size(); ++i) {
        if (lengths[i] == 0) continue;
        normals.row(i) /= lengths[i];
        if (curved) distances[i] += std::copysign(at.constraintRounding(rows[i]), distances[i]);
        distances[i] /= lengths[i];
    }
    if (!curved) return;
    // Curves that touch are close together for a long way, so each may be near while their meeting is not.
    spread = spread.cwiseMax(
        (3 * leastSquares(normals, distances).cwiseAbs()).cwiseMin(kMostSpreadGrowth * spread));
    for (Index i = 0; i < lengths.size(); ++i) {
        if (problem.isAffine(rows[i])) continue;
        const Vector doubt = finitePart(at.constraintHessian(rows[i])).cwiseAbs() * spread;
        if (!(normals.row(i).cwiseAbs().transpose() * lengths[i] - 2 * doubt)
                 .unaryExpr([](double excess) { return excess > 0; })
                 .any()) {
            lengths[i] = 0;
            normals.row(i).setZero();
        } else {
            wobble = std::clamp(doubt.norm() / lengths[i], wobble, std::max(wobble, 0.1));
        }
    }
}

Vector ActiveNormals::multipliersFor(const Vector& weights, Index constraintCount) const {
    return scatter((lengths.array() > 0).select(weights.cwiseQuotient(lengths), 0), rows, constraintCount);
}

Uncertain<Matrix> uncertainHessian(Evaluator& at, const Uncertain<Vector>& multipliers,
                                   const Vector& spread) {
    const Problem& problem = at.problem();
    Uncertain<Matrix> hessian{finitePart(at.lagrangianHessian(multipliers.value)),
                              kAccumulatedNoise * finitePart(at.objectiveHessian()).cwiseAbs()};
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        const double doubt = multipliers.noise[row] + kAccumulatedNoise * std::abs(multipliers.value[row]);
        if (doubt > 0 && !problem.isAffine(row))
            hessian.noise += doubt * finitePart(at.constraintHessian(row)).cwiseAbs();
    }
    Evaluator nearby(problem);
    Random random(1);
    for (int probe = 0; probe < 3; ++probe) {
        const Vector shift = spread.unaryExpr(
            [&](double most) { return most * random.uniform(0.6, 1) * (random.below(2) == 0 ? 1 : -1); });
        if (!nearby.moveTo(at.point() + shift) && !nearby.moveTo(at.point() - shift)) continue;
        const Matrix change = nearby.lagrangianHessian(multipliers.value) - hessian.value;
        if (change.allFinite()) hessian.noise += change.cwiseAbs();
    }
    return hessian;
}

double certainCurvature(const Uncertain<Matrix>& hessian, const Vector& direction, double wobble) {
    const Vector bent = hessian.value * direction;
    const double curvature = direction.dot(bent);
    const Vector sizes = direction.cwiseAbs();
    const double noise = sizes.dot((2 * hessian.noise + kRoundingNoise * hessian.value.cwiseAbs()) * sizes) +
                         2 * wobble * (bent - curvature * direction).norm() +
                         kRoundingNoise * kRoundingNoise * maxAbs(hessian.value);
    return std::abs(curvature) > noise ? curvature : 0;
}

}  // namespace kktlab
