#pragma once

#include <optional>
#include <vector>

#include "core/model/base/matrix.h"
#include "core/model/base/tolerances.h"

// Eigen's decompositions are slow to compile, so they stand behind these few functions.

namespace kktlab {

struct EigenPairs {
    Vector values;   ///< Ascending.
    Matrix vectors;  ///< One per column.
};

EigenPairs symmetricEigen(const Matrix& symmetric);

/// Solves Qv = λPv with vᵀPv = 1. P must be positive definite.
EigenPairs generalizedEigen(const Matrix& q, const Matrix& p);

/// The ratio of the largest to the smallest eigenvalue in magnitude.
double conditionNumber(const Matrix& symmetric);

/// The lower triangular L with LLᵀ = `symmetric`, if that is positive definite by more than rounding.
std::optional<Matrix> choleskyFactor(const Matrix& symmetric);
/// The same, in memory that the caller keeps.
bool factorCholesky(const Matrix& symmetric, Matrix& lower);

/// L⁻¹B, L⁻ᵀB and (LLᵀ)⁻¹B.
Matrix solveLower(const Matrix& lower, Matrix rightSides);
Matrix solveLowerTransposed(const Matrix& lower, Matrix rightSides);
Matrix solveCholesky(const Matrix& lower, Matrix rightSides);

/// NaN unless the matrix is positive definite.
Matrix definiteInverse(const Matrix& symmetric);

/// The shortest x that minimizes ‖Ax − b‖.
Vector leastSquares(const Matrix& a, const Vector& b);

/// The matrix that gives that x for every b.
Matrix pseudoInverse(const Matrix& a);

/// A largest independent set of rows, ascending. A row within the angle `tolerance` of the others' span
/// counts as dependent, whatever its length.
std::vector<Index> independentRows(const Matrix& a, double tolerance = kDependentAngle);

/// An orthonormal basis, in columns, of the vectors orthogonal to every row. From a pivoted QR.
Matrix nullSpace(const Matrix& a, double tolerance = kDependentAngle);

Matrix selectRows(const Matrix& a, const std::vector<Index>& rows);
Vector selectEntries(const Vector& values, const std::vector<Index>& rows);

/// The inverse of selectEntries, with zeros elsewhere.
Vector scatter(const Vector& values, const std::vector<Index>& rows, Index size);

/// AᵀDA for the diagonal matrix D of `weights`.
Matrix weightedGram(const Matrix& a, const Vector& weights);

/// BᵀSB: the symmetric matrix S on the span of the columns of B.
Matrix restrictTo(const Matrix& symmetric, const Matrix& basis);

/// A symmetric matrix and its upper triangle, row by row.
Matrix fromUpperTriangle(const Vector& entries);
Vector upperTriangle(const Matrix& symmetric);
/// BᵀB, at half the cost of a product.
Matrix gram(const Matrix& b);

}  // namespace kktlab
