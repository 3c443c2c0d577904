#pragma once

#include "core/linalg/curvature.h"
#include "core/linalg/symmetric_factor.h"

namespace kktlab {

/// In the order of the `kkt` option's choices.
enum class KktRoute : std::uint8_t { Auto, Ldl, Block };

struct KktSolution {
    Vector step;         ///< v. Empty if the matrix is singular.
    Vector multipliers;  ///< w
    Inertia inertia;
    KktRoute route = KktRoute::Ldl;  ///< The one that was taken.

    bool singular() const { return inertia.zero > 0; }

    /// Whether H is positive definite on the null space of A, so that v minimizes the model.
    bool minimizes() const { return !singular() && inertia.positive == step.size(); }
};

/// [H Aᵀ; A 0]
Matrix kktMatrix(const Matrix& h, const Matrix& a);

/// Solves [H Aᵀ; A 0][v; w] = −[gradient; residual]. Block elimination needs a positive definite H and
/// gives way to LDLᵀ without one.
KktSolution solveKkt(const Curvature& h, const Matrix& a, const Vector& gradient, const Vector& residual,
                     KktRoute route = KktRoute::Auto);

}  // namespace kktlab
