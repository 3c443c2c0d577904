#include "core/model/linalg/dense.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>
#include <algorithm>

#include "core/model/base/numbers.h"
#include "core/model/base/tolerances.h"

namespace kktlab {
namespace {

/// Enough to break a tie between pivots, and too little to change a rank.
constexpr double kOrderPreference = 1e-7;

/// Up to this order, setting up one of Eigen's blocked routines costs more than plain loops do in all.
constexpr Index kSmallOrder = 16;

Eigen::ColPivHouseholderQR<Matrix> factorUnitRows(const Matrix& a, double tolerance) {
    Matrix columns = a.transpose();
    for (Index i = 0; i < columns.cols(); ++i) {
        // Among equals the pivoting then prefers the row that was written first.
        const double preference =
            1 - kOrderPreference * static_cast<double>(i) / static_cast<double>(columns.cols());
        const double length = columns.col(i).stableNorm();
        if (length > 0) columns.col(i) *= preference / length;
    }
    Eigen::ColPivHouseholderQR<Matrix> qr(columns);
    qr.setThreshold(tolerance);
    return qr;
}

}  // namespace

EigenPairs symmetricEigen(const Matrix& symmetric) {
    if (symmetric.size() == 0) return {};
    const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
    return {solver.eigenvalues(), solver.eigenvectors()};
}

EigenPairs generalizedEigen(const Matrix& q, const Matrix& p) {
    const Matrix lower = Eigen::LLT<Matrix>(p).matrixL();
    EigenPairs pairs = symmetricEigen(solveLower(lower, solveLower(lower, q).transpose()));
    pairs.vectors = solveLowerTransposed(lower, pairs.vectors);
    return pairs;
}

double conditionNumber(const Matrix& symmetric) {
    if (symmetric.size() == 0 || !symmetric.allFinite()) return kNaN;
    const Vector sizes =
        Eigen::SelfAdjointEigenSolver<Matrix>(symmetric, Eigen::EigenvaluesOnly).eigenvalues().cwiseAbs();
    return sizes.minCoeff() > 0 ? sizes.maxCoeff() / sizes.minCoeff() : kInfinity;
}

bool factorCholesky(const Matrix& symmetric, Matrix& lower) {
    const Index order = symmetric.rows();
    const auto isSound = [&](Index i, double pivot) {
        return pivot > 0 && pivot > kRoundingNoise * symmetric(i, i);
    };
    if (order > kSmallOrder) {
        const Eigen::LLT<Matrix> factor(symmetric);
        lower = factor.matrixL();
        Index sound = 0;
        while (sound < order && isSound(sound, lower(sound, sound) * lower(sound, sound))) ++sound;
        return factor.info() == Eigen::Success && sound == order;
    }
    lower.resize(order, order);
    for (Index j = 0; j < order; ++j) {
        for (Index i = j; i < order; ++i) {
            double entry = symmetric(i, j);
            for (Index k = 0; k < j; ++k) entry -= lower(i, k) * lower(j, k);
            if (i == j && !isSound(j, entry)) return false;
            lower(j, i) = 0;
            lower(i, j) = i == j ? std::sqrt(entry) : entry / lower(j, j);
        }
    }
    return true;
}

std::optional<Matrix> choleskyFactor(const Matrix& symmetric) {
    Matrix lower;
    return factorCholesky(symmetric, lower) ? std::optional(std::move(lower)) : std::nullopt;
}

Matrix solveLower(const Matrix& lower, Matrix rightSides) {
    if (rightSides.size() > 0) lower.triangularView<Eigen::Lower>().solveInPlace(rightSides);
    return rightSides;
}

Matrix solveLowerTransposed(const Matrix& lower, Matrix rightSides) {
    if (rightSides.size() == 0) return rightSides;
    if (lower.rows() > kSmallOrder) {
        lower.transpose().triangularView<Eigen::Upper>().solveInPlace(rightSides);
        return rightSides;
    }
    for (Index j = 0; j < rightSides.cols(); ++j) {
        // Trailing zeros stay, which saves two thirds of an inverse.
        Index last = lower.rows() - 1;
        while (last >= 0 && rightSides(last, j) == 0) --last;
        for (Index i = last; i >= 0; --i) {
            double entry = rightSides(i, j);
            for (Index k = i + 1; k <= last; ++k) entry -= lower(k, i) * rightSides(k, j);
            rightSides(i, j) = entry == 0 ? 0 : entry / lower(i, i);
        }
    }
    return rightSides;
}

Matrix solveCholesky(const Matrix& lower, Matrix rightSides) {
    return solveLowerTransposed(lower, solveLower(lower, std::move(rightSides)));
}

Matrix definiteInverse(const Matrix& symmetric) {
    const Index order = symmetric.rows();
    const auto lower = choleskyFactor(symmetric);
    return lower ? solveCholesky(*lower, Matrix::Identity(order, order))
                 : Matrix::Constant(order, order, kNaN);
}

Vector leastSquares(const Matrix& a, const Vector& b) {
    if (a.size() == 0 || !a.allFinite()) return Vector::Zero(a.cols());
    // A single row or column, as for one active constraint, needs no factors.
    if (const double squares = std::min(a.rows(), a.cols()) == 1 ? a.squaredNorm() : 0;
        std::isnormal(squares))
        return (a / squares).transpose().lazyProduct(b);
    Eigen::CompleteOrthogonalDecomposition<Matrix> factor(a.rows(), a.cols());
    factor.setThreshold(kAccumulatedNoise);
    return factor.compute(a).solve(b);
}

Matrix pseudoInverse(const Matrix& a) {
    if (a.size() == 0 || !a.allFinite()) return Matrix::Zero(a.cols(), a.rows());
    Eigen::CompleteOrthogonalDecomposition<Matrix> factor(a.rows(), a.cols());
    factor.setThreshold(kAccumulatedNoise);
    return factor.compute(a).solve(Matrix(Matrix::Identity(a.rows(), a.rows())));
}

std::vector<Index> independentRows(const Matrix& a, double tolerance) {
    if (a.size() == 0) return {};
    const auto qr = factorUnitRows(a, tolerance);
    const int* pivots = qr.colsPermutation().indices().data();
    std::vector<Index> rows(pivots, pivots + qr.rank());
    std::ranges::sort(rows);
    return rows;
}

Matrix nullSpace(const Matrix& a, double tolerance) {
    if (a.size() == 0) return Matrix::Identity(a.cols(), a.cols());
    const auto qr = factorUnitRows(a, tolerance);
    const Matrix q = qr.householderQ();
    return q.rightCols(a.cols() - qr.rank());
}

Matrix selectRows(const Matrix& a, const std::vector<Index>& rows) {
    Matrix selected(std::ssize(rows), a.cols());
    for (Index i = 0; i < selected.rows(); ++i) selected.row(i) = a.row(rows[i]);
    return selected;
}

Vector selectEntries(const Vector& values, const std::vector<Index>& rows) {
    Vector selected(std::ssize(rows));
    for (Index i = 0; i < selected.size(); ++i) selected[i] = values[rows[i]];
    return selected;
}

Vector scatter(const Vector& values, const std::vector<Index>& rows, Index size) {
    Vector all = Vector::Zero(size);
    for (Index i = 0; i < std::ssize(rows); ++i) all[rows[i]] = values[i];
    return all;
}

Matrix weightedGram(const Matrix& a, const Vector& weights) {
    const Matrix weighted = weights.asDiagonal() * a;
    return a.transpose() * weighted;
}

Matrix restrictTo(const Matrix& symmetric, const Matrix& basis) {
    const Matrix image = symmetric * basis;
    return basis.transpose() * image;
}

Matrix fromUpperTriangle(const Vector& entries) {
    const auto order = static_cast<Index>(std::sqrt(2.0 * static_cast<double>(entries.size())));
    Matrix symmetric(order, order);
    for (Index i = 0, next = 0; i < order; ++i) {
        for (Index j = i; j < order; ++j) symmetric(i, j) = symmetric(j, i) = entries[next++];
    }
    return symmetric;
}

Vector upperTriangle(const Matrix& symmetric) {
    Vector entries(symmetric.rows() * (symmetric.rows() + 1) / 2);
    for (Index i = 0, next = 0; i < symmetric.rows(); ++i) {
        for (Index j = i; j < symmetric.rows(); ++j) entries[next++] = symmetric(j, i);
    }
    return entries;
}

Matrix gram(const Matrix& b) {
    Matrix lower = Matrix::Zero(b.cols(), b.cols());
    if (b.size() > 0) lower.selfadjointView<Eigen::Lower>().rankUpdate(b.transpose());
    return lower.selfadjointView<Eigen::Lower>();
}

}  // namespace kktlab
