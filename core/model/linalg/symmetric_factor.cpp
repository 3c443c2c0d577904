#include "core/model/linalg/symmetric_factor.h"

#include <cmath>

#include "core/model/base/numbers.h"

namespace kktlab {

SymmetricFactor::SymmetricFactor(Matrix symmetric)
    : scaled_(std::move(symmetric)), scale_(Vector::Ones(scaled_.rows())) {
    const Index order = scaled_.rows();
    if (order == 0 || !scaled_.allFinite()) {
        inertia_.zero = order;
        return;
    }
    equilibrate();
    ldl_ = PivotedLdl::of(scaled_);
    countSigns();
}

/// Brings each row's largest entry near 1 by exact powers of two, so that "zero" has a meaning.
void SymmetricFactor::equilibrate() {
    Vector factors(scaled_.rows());
    for (int pass = 0; pass < 12; ++pass) {
        for (Index i = 0; i < factors.size(); ++i) {
            const double largest = scaled_.col(i).cwiseAbs().maxCoeff();
            factors[i] = largest > 0 ? std::ldexp(1.0, -std::ilogb(largest) / 2) : 1;
        }
        if (factors.isOnes(0)) return;
        for (Index i = 0; i < factors.size(); ++i) scaled_.col(i).array() *= factors.array() * factors[i];
        scale_.array() *= factors.array();
    }
}

void SymmetricFactor::countSigns() {
    const Index order = ldl_.factor.rows();
    // A pivot is zero when it is the rounding left over from the terms that cancelled in it. A merely small
    // one, such as −A·H⁻¹·Aᵀ beside a huge H, is not.
    const double noise = 4 * kEpsilon * static_cast<double>(order);
    Vector cancelled = scaled_.diagonal().cwiseAbs();
    const auto count = [&](double pivot, double terms) {
        const bool vanishes = !(std::abs(pivot) > noise * std::max(terms, noise));
        ++(vanishes ? inertia_.zero : pivot > 0 ? inertia_.positive : inertia_.negative);
    };
    for (Index k = 0; k < order;) {
        const Index width = ldl_.pivots[k] > 0 ? 1 : 2;
        std::swap(cancelled[k + width - 1], cancelled[std::abs(ldl_.pivots[k]) - 1]);
        const auto block = ldl_.factor.block(k, k, width, width);
        const double size = width == 1 ? std::abs(block(0, 0)) : std::abs(block(1, 0));
        if (width == 1) {
            count(block(0, 0), cancelled[k]);
        } else {
            // The pivoting takes a 2 × 2 block only where it has one eigenvalue of each sign.
            const double terms = std::sqrt(cancelled[k] * cancelled[k + 1]);
            count(size, terms);
            count(-size, terms);
        }
        for (Index i = k + width; i < order; ++i) {
            cancelled[i] += size * ldl_.factor.row(i).segment(k, width).squaredNorm();
        }
        k += width;
    }
}

Vector SymmetricFactor::solve(const Vector& rightSide) const {
    if (rightSide.size() == 0) return {};
    if (singular()) return Vector::Constant(rightSide.size(), kNaN);
    Vector residual = scale_.cwiseProduct(rightSide);
    Vector solution = ldl_.solve(residual);
    residual.noalias() -= scaled_ * solution;
    solution += ldl_.solve(std::move(residual));  // One round of iterative refinement.
    solution.array() *= scale_.array();
    return solution;
}

}  // namespace kktlab
