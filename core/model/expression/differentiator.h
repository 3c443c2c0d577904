#pragma once

#include <map>

#include "core/model/base/matrix.h"
#include "core/model/expression/tape.h"

namespace kktlab {

/// An edge has a value and no slope. A pole has neither.
enum class Singularity : std::uint8_t { None, Edge, Pole };

/// Values and exact derivatives of a tape's outputs at one point. It holds scratch space: one per thread.
///
/// Gradients come from a reverse sweep. The Hessian of a weighted sum of outputs is the sum, over the
/// curved nodes u(a, b), of ū·(u_aa ∇a∇aᵀ + u_ab (∇a∇bᵀ + ∇b∇aᵀ) + u_bb ∇b∇bᵀ), where ū is the node's
/// adjoint and the sparse ∇a, ∇b come from a forward sweep. A separable function so costs linear time.
class Differentiator {
public:
    /// `tape` must outlive this object.
    Differentiator(const Tape& tape, Index variableCount, std::span<const double> parameters);

    void moveTo(const Vector& x);

    double value(Index output) const { return values_[tape_->output(output)]; }
    std::span<const double> nodeValues() const { return values_; }

    /// Calls visit(variable, derivative) for each variable that the output depends on.
    template <class Visit>
    void forEachPartial(Index output, Visit visit) {
        sweepBackFrom(output);
        for (const NodeId id : tape_->nodesOf(output)) {
            if ((*tape_)[id].op == Op::Variable) visit(Index{(*tape_)[id].a}, adjoints_[id]);
        }
    }

    /// The derivative of the output in the value of one of its nodes.
    double adjoint(Index output, NodeId id) {
        sweepBackFrom(output);
        return adjoints_[id];
    }

    /// The derivatives of Σ weights[i]·output[i].
    Vector gradient(const Vector& weights);
    Matrix hessian(const Vector& weights);
    Vector hessianDiagonal(const Vector& weights);

    /// A first-order bound on how far rounding, of x too, can have moved the output's value.
    double roundingError(Index output);

    /// Whether the output has an operation that the two tests below look for.
    bool mayLackSlopes(Index output) const;

    /// The worst that rounding alone may hide in the output, as at the nearest double to π/2 in tan(x).
    Singularity hiddenSingularity(Index output);

    /// Whether an abs, min, max or root that matters to the output is within `distance` of its kink.
    bool nearKink(Index output, double distance);

private:
    /// By node: one that is zero here grows like the distance to this power, if its sums grow linearly.
    std::vector<double> ordersOfZeros() const;
    void preparePartials();
    void prepareOperandGradients();
    void pushAdjoint(NodeId id);
    void sweepBackFrom(Index output);
    void sweepBackFrom(const Vector& weights);
    template <class AddProduct>
    void forEachCurvatureTerm(const Vector& weights, AddProduct add);

    /// Calls visit(operand, derivative) for each operand of a Sum or a LogDet.
    template <class Visit>
    void forEachTermSlope(NodeId id, Visit visit) const;
    template <class Visit>
    void forEachLogDetSlope(NodeId id, Visit visit) const;
    template <class AddProduct>
    void addLogDetCurvature(NodeId id, AddProduct add) const;

    const Tape* tape_;
    Index variableCount_;
    std::vector<double> values_;
    std::vector<double> adjoints_;
    Vector sweptWeights_;  ///< Those of the adjoints, while `hasWeightedSweep_`.
    std::vector<double> nodeRoundings_;
    std::vector<double> roundings_;  ///< Of each output, a by-product of its sweep. NaN before that.
    std::vector<Partials> partials_;
    std::map<NodeId, Matrix> inverses_;     ///< Of the matrices under the LogDet nodes.
    std::vector<double> operandGradients_;  ///< Laid out like the tape's supports.
    std::vector<double> dense_;             ///< All zero between uses.
    bool hasPartials_ = false;
    bool hasOperandGradients_ = false;
    bool hasWeightedSweep_ = false;
};

}  // namespace kktlab
