#include "core/linalg/curvature.h"

#include "core/linalg/dense.h"

namespace kktlab {

Matrix Curvature::toMatrix() const {
    if (form_ == Form::Dense) return entries_;
    return entries_.col(0).asDiagonal();
}

Vector Curvature::times(const Vector& v) const {
    if (form_ == Form::Dense) return entries_ * v;
    return entries_.col(0).cwiseProduct(v);
}

Curvature Curvature::shifted(double shift) const {
    Curvature result = *this;
    if (form_ == Form::Dense) {
        result.entries_.diagonal().array() += shift;
    } else {
        result.entries_.array() += shift;
    }
    return result;
}

std::optional<Curvature::Root> Curvature::root() const {
    if (!entries_.allFinite()) return std::nullopt;
    if (form_ == Form::Diagonal) {
        if (!(entries_.array() > 0).all()) return std::nullopt;
        return Root(form_, entries_.cwiseSqrt());
    }
    auto lower = choleskyFactor(entries_);
    if (!lower) return std::nullopt;
    return Root(form_, std::move(*lower));
}

Matrix Curvature::Root::solve(Matrix rightSides) const {
    if (form_ == Form::Dense) return solveLower(entries_, std::move(rightSides));
    rightSides.array().colwise() /= entries_.col(0).array();
    return rightSides;
}

Matrix Curvature::Root::solveTransposed(Matrix rightSides) const {
    if (form_ == Form::Dense) return solveLowerTransposed(entries_, std::move(rightSides));
    return solve(std::move(rightSides));
}

}  // namespace kktlab
