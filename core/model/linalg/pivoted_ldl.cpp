#include "core/model/linalg/pivoted_ldl.h"

#include <cmath>

#include "core/model/base/parallel.h"

#ifdef KKTLAB_LAPACK
// NOLINTNEXTLINE(readability-identifier-naming): LAPACK's name. The last argument is Fortran's string length.
extern "C" void dsytrf_(const char* triangle, const int* order, double* matrix, const int* stride,
                        int* pivots, double* work, const int* workSize, int* info, std::size_t);
#endif

namespace kktlab {
namespace {

struct PivotChoice {
    Index row;
    Index width;
};

PivotChoice choosePivot(const Matrix& a, Index k) {
    // (1 + √17)/8 lets the entries grow as little in one 2 × 2 step as in two of 1 × 1.
    constexpr double kBalance = 0.6403882032022076;
    const Index below = a.rows() - k - 1;
    if (below == 0) return {k, 1};
    Index row = 0;
    const double inColumn = a.col(k).tail(below).cwiseAbs().maxCoeff(&row);
    const double diagonal = std::abs(a(k, k));
    if (diagonal >= kBalance * inColumn) return {k, 1};
    row += k + 1;
    double inRow = 0;
    for (Index j = k; j < a.rows(); ++j) {
        if (j != row) inRow = std::max(inRow, std::abs(j < row ? a(row, j) : a(j, row)));
    }
    if (diagonal >= kBalance * inColumn * (inColumn / inRow)) return {k, 1};
    return {row, std::abs(a(row, row)) >= kBalance * inRow ? 1 : 2};
}

/// Swaps two rows and their columns in the lower triangle from column k on.
void swapSymmetrically(Matrix& a, Index k, Index upper, Index lower) {
    std::swap(a(upper, upper), a(lower, lower));
    for (Index j = k; j < upper; ++j) std::swap(a(upper, j), a(lower, j));
    for (Index j = upper + 1; j < lower; ++j) std::swap(a(j, upper), a(lower, j));
    for (Index j = lower + 1; j < a.rows(); ++j) std::swap(a(j, upper), a(j, lower));
}

/// Solves with the 2 × 2 block at k, scaled by its largest entry so that nothing overflows.
std::pair<double, double> overBlock(const Matrix& a, Index k, double first, double second) {
    const double corner = a(k + 1, k);
    const double top = a(k, k) / corner;
    const double bottom = a(k + 1, k + 1) / corner;
    const double determinant = (top * bottom - 1) * corner;
    return {(bottom * first - second) / determinant, (top * second - first) / determinant};
}

void eliminate(Matrix& a, Index k, Index width) {
    if (width == 1 && a(k, k) == 0) return;
    for (Index j = k + width; j < a.rows(); ++j) {
        const Index rest = a.rows() - j;
        if (width == 1) {
            const double multiple = a(j, k) / a(k, k);
            if (multiple != 0) a.col(j).tail(rest) -= multiple * a.col(k).tail(rest);
            a(j, k) = multiple;
        } else {
            const auto [first, second] = overBlock(a, k, a(j, k), a(j, k + 1));
            a.col(j).tail(rest) -= first * a.col(k).tail(rest) + second * a.col(k + 1).tail(rest);
            a(j, k) = first;
            a(j, k + 1) = second;
        }
    }
}

}  // namespace

PivotedLdl PivotedLdl::of(Matrix symmetric) {
#ifdef KKTLAB_LAPACK
    constexpr int kBlock = 64;
    if (const int order = static_cast<int>(symmetric.rows()); order > kBlock) {
        std::vector<int> pivots(order);
        const int workSize = kBlock * order;
        std::vector<double> work(workSize);
        int info = 0;
        dsytrf_("L", &order, symmetric.data(), &order, pivots.data(), work.data(), &workSize, &info, 1);
        return {std::move(symmetric), std::move(pivots)};
    }
#endif
    return unblocked(std::move(symmetric));
}

PivotedLdl PivotedLdl::unblocked(Matrix symmetric) {
    std::vector<int> pivots(symmetric.rows());
    for (Index k = 0; k < symmetric.rows();) {
        giveWay();
        const auto [row, width] = choosePivot(symmetric, k);
        const Index last = k + width - 1;
        if (row != last) swapSymmetrically(symmetric, k, last, row);
        eliminate(symmetric, k, width);
        pivots[k] = pivots[last] = static_cast<int>(width == 1 ? row + 1 : -row - 1);
        k += width;
    }
    return {std::move(symmetric), std::move(pivots)};
}

Vector PivotedLdl::solve(Vector x) const {
    const Index order = x.size();
    for (Index k = 0; k < order;) {
        const Index next = k + (pivots[k] > 0 ? 1 : 2);
        std::swap(x[next - 1], x[std::abs(pivots[k]) - 1]);
        for (Index j = k; j < next; ++j) x.tail(order - next) -= x[j] * factor.col(j).tail(order - next);
        if (pivots[k] > 0) {
            x[k] /= factor(k, k);
        } else {
            std::tie(x[k], x[k + 1]) = overBlock(factor, k, x[k], x[k + 1]);
        }
        k = next;
    }
    for (Index next = order; next > 0;) {
        const Index k = next - (pivots[next - 1] > 0 ? 1 : 2);
        for (Index j = k; j < next; ++j) x[j] -= factor.col(j).tail(order - next).dot(x.tail(order - next));
        std::swap(x[next - 1], x[std::abs(pivots[k]) - 1]);
        next = k;
    }
    return x;
}

}  // namespace kktlab
