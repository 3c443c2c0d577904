#include "core/model/linalg/sparse_factor.h"

#include <Eigen/SparseCholesky>
#include <stdexcept>

#include "core/model/base/tolerances.h"

namespace kktlab {

class SparseFactor::Ldlt : public Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {
public:
    /// Known after the pattern's analysis, before the work is done.
    double operations() const {
        double count = 0;
        for (Index column = 0; column < m_matrix.cols(); ++column) {
            const double entries =
                1 + m_matrix.outerIndexPtr()[column + 1] - m_matrix.outerIndexPtr()[column];
            count += entries * entries;
        }
        return count;
    }
};

ConstraintMatrix sparseGram(const SparseMatrix& a, const Vector& weights) {
    // Each column adds its outer product.
    std::vector<std::vector<std::pair<Index, double>>> columns(a.cols());
    for (Index row = 0; row < a.rows(); ++row) {
        for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry)
            columns[entry.col()].emplace_back(row, entry.value());
    }
    std::size_t count = 0;
    for (const auto& column : columns) count += column.size() * column.size();
    if (count > 30'000'000)
        throw std::length_error("A variable stands in so many equalities that ADAᵀ is not sparse.");
    std::vector<MatrixEntry> entries;
    entries.reserve(count);
    for (Index j = 0; j < a.cols(); ++j) {
        for (const auto& [row, left] : columns[j]) {
            for (const auto& [column, right] : columns[j])
                entries.push_back({row, column, weights[j] * (left * right)});
        }
    }
    return {a.rows(), a.rows(), entries, ConstraintMatrix::Storage::Sparse};
}

SparseFactor::SparseFactor(const SparseMatrix& symmetric, double lift) : factor_(std::make_shared<Ldlt>()) {
    const Eigen::SparseMatrix<double> byColumns = symmetric;
    factor_->setShift(lift > 0 ? kTiny : 0, 1 + lift);
    factor_->analyzePattern(byColumns);
    operations_ = factor_->operations();
    if (operations_ > std::pow(kLargestDenseOrder, 3))
        throw std::length_error(
            "The sparse Cholesky factor fills in so far that one step would take too long.");
    factor_->factorize(byColumns);
    remainders_ = Vector::Zero(symmetric.rows());
    if (factor_->info() != Eigen::Success) return;
    const Vector pivots = factor_->permutationPinv() * factor_->vectorD();
    const Vector diagonal = byColumns.diagonal();
    remainders_ = (diagonal.array() > 0).select(pivots.cwiseQuotient(diagonal), 0);
}

Vector SparseFactor::solve(const Vector& rightSide) const {
    return factor_->solve(rightSide);
}

}  // namespace kktlab
