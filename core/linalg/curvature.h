#pragma once

#include <optional>

#include "core/base/matrix.h"

namespace kktlab {

/// A Hessian, kept in the cheapest form that the problem's structure allows.
class Curvature {
public:
    enum class Form : std::uint8_t { Dense, Diagonal };

    static Curvature dense(Matrix entries) { return {Form::Dense, std::move(entries)}; }
    static Curvature diagonal(const Vector& entries) { return {Form::Diagonal, entries}; }

    Form form() const { return form_; }
    Index size() const { return entries_.rows(); }
    double largestEntry() const { return maxAbs(entries_); }

    Matrix toMatrix() const;
    Vector times(const Vector& v) const;

    /// H + shift·I.
    Curvature shifted(double shift) const;

    /// A factor L with H = LLᵀ, if H is positive definite.
    class Root {
    public:
        Matrix solve(Matrix rightSides) const;            ///< L⁻¹B
        Matrix solveTransposed(Matrix rightSides) const;  ///< L⁻ᵀB

    private:
        friend Curvature;
        Root(Form form, Matrix entries) : form_(form), entries_(std::move(entries)) {}

        Form form_;
        Matrix entries_;
    };
    std::optional<Root> root() const;

private:
    Curvature(Form form, Matrix entries) : form_(form), entries_(std::move(entries)) {}

    Form form_;
    Matrix entries_;  ///< One column for a diagonal.
};

}  // namespace kktlab
