#include "core/linalg/kkt.h"

#include "core/linalg/dense.h"

namespace kktlab {
namespace {

/// Below this order the whole matrix is cheap, and factoring it is the more accurate way.
constexpr Index kLeastOrderToEliminate = 40;

KktSolution solveWhole(const Curvature& h, const Matrix& a, const Vector& gradient, const Vector& residual) {
    const SymmetricFactor factor(kktMatrix(h.toMatrix(), a));
    if (factor.singular()) return {{}, {}, factor.inertia(), KktRoute::Ldl};
    Vector rightSide(gradient.size() + residual.size());
    rightSide.head(gradient.size()) = -gradient;
    rightSide.tail(residual.size()) = -residual;
    const Vector solution = factor.solve(rightSide);
    return {solution.head(gradient.size()), solution.tail(residual.size()), factor.inertia(), KktRoute::Ldl};
}

/// With H = LLᵀ and B = L⁻¹Aᵀ: BᵀBw = residual − BᵀL⁻¹gradient, then v = −L⁻ᵀ(L⁻¹gradient + Bw).
std::optional<KktSolution> eliminate(const Curvature& h, const Matrix& a, const Vector& gradient,
                                     const Vector& residual) {
    const auto root = h.root();
    if (!root) return std::nullopt;
    const Matrix b = root->solve(a.transpose());
    Matrix schur = Matrix::Zero(a.rows(), a.rows());
    if (a.rows() > 0) schur.selfadjointView<Eigen::Lower>().rankUpdate(b.transpose());
    const auto lower = choleskyFactor(schur);
    if (!lower) return std::nullopt;
    Vector scaledStep = root->solve(gradient);
    Vector w = Vector::Zero(a.rows());
    for (int pass = 0; pass < 2; ++pass) {  // The second pass refines.
        const Vector change = solveCholesky(*lower, residual - b.transpose() * scaledStep);
        w += change;
        scaledStep += b * change;
    }
    return KktSolution{root->solveTransposed(-scaledStep), w, {h.size(), a.rows(), 0}, KktRoute::Block};
}

}  // namespace

Matrix kktMatrix(const Matrix& h, const Matrix& a) {
    const Index n = h.rows();
    const Index p = a.rows();
    Matrix whole = Matrix::Zero(n + p, n + p);
    whole.topLeftCorner(n, n) = h;
    whole.bottomLeftCorner(p, n) = a;
    whole.topRightCorner(n, p) = a.transpose();
    return whole;
}

KktSolution solveKkt(const Curvature& h, const Matrix& a, const Vector& gradient, const Vector& residual,
                     KktRoute route) {
    if (route == KktRoute::Block || (route == KktRoute::Auto && h.size() >= kLeastOrderToEliminate)) {
        if (auto solution = eliminate(h, a, gradient, residual)) return std::move(*solution);
    }
    return solveWhole(h, a, gradient, residual);
}

}  // namespace kktlab
