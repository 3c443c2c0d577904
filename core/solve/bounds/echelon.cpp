#include "core/solve/bounds/echelon.h"

#include "core/model/base/parallel.h"

namespace kktlab {
namespace {

/// Clears `row` at the place where `unitRow` is 1.
void clearWith(RealVector& row, const RealVector& unitRow, std::size_t pivot) {
    const Real factor = row[pivot];
    for (std::size_t j = 0; j < row.size() && !factor.isZero(); ++j) {
        if (!unitRow[j].isZero()) row[j] = row[j] - factor * unitRow[j];
    }
    row[pivot] = 0;
}

RealVector withUnitAt(RealVector row, std::size_t pivot) {
    const Real inverse = Real(1) / row[pivot];
    for (Real& entry : row) entry = entry * inverse;
    row[pivot] = 1;
    return row;
}

}  // namespace

RealVector binaryPoint(const Vector& x) {
    RealVector point;
    for (const double coordinate : x) point.push_back(Real::binary(coordinate));
    return point;
}

Vector approximate(const RealVector& x) {
    return Vector::NullaryExpr(std::ssize(x), [&](Index i) { return x[i].value(); });
}

Real dot(const RealVector& a, const RealVector& b) {
    Real total;
    for (std::size_t i = 0; i < a.size(); ++i) total = total + a[i] * b[i];
    return total;
}

RealVector Echelon::remainder(RealVector row) const {
    for (std::size_t i = 0; i < rows_.size(); ++i) clearWith(row, rows_[i], pivots_[i]);
    return row;
}

Echelon::Row Echelon::add(RealVector row) {
    giveWay();
    if (!std::ranges::all_of(row, &Real::defined)) return Row::Doubtful;
    row = remainder(std::move(row));
    const std::span counted(row.data(), columns_);
    if (std::ranges::all_of(counted, &Real::isZero)) return Row::Dependent;
    const auto pivot = std::ranges::max_element(
        counted, {}, [](const Real& entry) { return interval::smallestMagnitude(entry.range()); });
    if (!pivot->nonzero()) return Row::Doubtful;
    pivots_.push_back(pivot - counted.begin());
    rows_.push_back(withUnitAt(std::move(row), pivots_.back()));
    return Row::Independent;
}

RealVector Echelon::completed(RealVector direction) const {
    for (std::size_t i = rows_.size(); i-- > 0;) {
        direction[pivots_[i]] = 0;
        direction[pivots_[i]] = -dot(direction, rows_[i]);
    }
    return direction;
}

bool isPositiveSemidefinite(std::vector<RealVector> symmetric) {
    for (std::size_t k = 0; k < symmetric.size(); ++k) {
        giveWay();
        if (std::ranges::all_of(symmetric[k], &Real::isZero)) continue;
        if (!symmetric[k][k].positive()) return false;
        const RealVector unitRow = withUnitAt(symmetric[k], k);
        for (std::size_t i = k + 1; i < symmetric.size(); ++i) clearWith(symmetric[i], unitRow, k);
    }
    return true;
}

}  // namespace kktlab
