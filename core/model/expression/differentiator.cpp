#include "core/model/expression/differentiator.h"

#include <algorithm>
#include <utility>

#include "core/model/expression/log_det.h"
#include "core/model/linalg/dense.h"

namespace kktlab {
namespace {

Singularity singularityOf(const Node& node) {
    switch (node.op) {
    case Op::Sqrt:
    case Op::Asin:
    case Op::Acos: return Singularity::Edge;
    case Op::Log:
    case Op::Tan:
    case Op::Divide: return Singularity::Pole;
    case Op::FixedPower:
        return node.constant < 0   ? Singularity::Pole
               : node.constant < 1 ? Singularity::Edge
                                   : Singularity::None;
    default: return Singularity::None;
    }
}

double distanceToSingularity(Op op, double operand) {
    if (op == Op::Asin || op == Op::Acos) return 1 - std::abs(operand);
    return std::abs(op == Op::Tan ? std::cos(operand) : operand);
}

}  // namespace

Differentiator::Differentiator(const Tape& tape, Index variableCount, std::span<const double> parameters)
    : tape_(&tape),
      variableCount_(variableCount),
      values_(tape.size()),
      adjoints_(tape.size()),
      roundings_(tape.outputCount(), kNaN) {
    for (NodeId id = 0; id < tape.size(); ++id) {
        const Node& node = tape[id];
        if (node.varies) continue;
        values_[id] = node.op == Op::Parameter ? parameters[node.a] : tape.evaluate(node, values_.data());
    }
}

void Differentiator::moveTo(const Vector& x) {
    for (NodeId id = 0; id < tape_->size(); ++id) {
        const Node& node = (*tape_)[id];
        if (!node.varies) continue;
        values_[id] = node.op == Op::Variable ? x[node.a] : tape_->evaluate(node, values_.data());
    }
    std::ranges::fill(roundings_, kNaN);
    hasPartials_ = false;
    hasOperandGradients_ = false;
    hasWeightedSweep_ = false;
}

void Differentiator::preparePartials() {
    if (hasPartials_) return;
    partials_.resize(tape_->size());
    for (NodeId id = 0; id < tape_->size(); ++id) {
        const Node& node = (*tape_)[id];
        if (node.op == Op::LogDet)
            inverses_[id] = definiteInverse(operandMatrix(*tape_, node, values_.data()));
        if (!node.varies || node.op <= Op::LogDet) continue;
        partials_[id] =
            partials(node.op, values_[node.a], Tape::secondOperand(node, values_.data()), values_[id]);
    }
    hasPartials_ = true;
}

template <class Visit>
inline void Differentiator::forEachTermSlope(NodeId id, Visit visit) const {
    if ((*tape_)[id].op != Op::Sum) return forEachLogDetSlope(id, visit);
    for (const Term& term : tape_->terms((*tape_)[id])) visit(term.node, term.weight);
}

/// Apart from the sums, so that those are inlined.
template <class Visit>
void Differentiator::forEachLogDetSlope(NodeId id, Visit visit) const {
    const auto terms = tape_->terms((*tape_)[id]);
    const Matrix& inverse = inverses_.at(id);
    for (Index i = 0, next = 0; i < inverse.rows(); ++i) {
        for (Index j = i; j < inverse.rows(); ++j)
            visit(terms[next++].node, (i == j ? 1 : 2) * inverse(j, i));
    }
}

/// The second derivative of log det X along U and V is −tr(X⁻¹UX⁻¹V).
template <class AddProduct>
void Differentiator::addLogDetCurvature(NodeId id, AddProduct add) const {
    const auto terms = tape_->terms((*tape_)[id]);
    const Matrix& y = inverses_.at(id);
    const auto forEachEntry = [&](auto visit) {
        for (Index i = 0, next = 0; i < y.rows(); ++i) {
            for (Index j = i; j < y.rows(); ++j) visit(terms[next++].node, i, j, i == j ? 0.5 : 1.0);
        }
    };
    forEachEntry([&](NodeId v, Index i, Index j, double outer) {
        forEachEntry([&](NodeId u, Index k, Index l, double inner) {
            add(u, v, -2 * adjoints_[id] * outer * inner * (y(k, i) * y(l, j) + y(l, i) * y(k, j)));
        });
    });
}

inline void Differentiator::pushAdjoint(NodeId id) {
    const double adjoint = adjoints_[id];
    const Node& node = (*tape_)[id];
    if (adjoint == 0 || !node.varies || node.op == Op::Variable) return;
    if (hasTerms(node.op))
        return forEachTermSlope(id,
                                [&](NodeId operand, double slope) { adjoints_[operand] += adjoint * slope; });
    adjoints_[node.a] += adjoint * partials_[id].a;
    if (isBinary(node.op)) adjoints_[node.b] += adjoint * partials_[id].b;
}

void Differentiator::sweepBackFrom(Index output) {
    preparePartials();
    hasWeightedSweep_ = false;
    const auto nodes = tape_->nodesOf(output);
    for (const NodeId id : nodes) adjoints_[id] = 0;
    adjoints_[tape_->output(output)] = 1;
    double magnitude = std::abs(value(output));
    for (std::size_t i = nodes.size(); i-- > 0;) {
        const double part = std::abs(adjoints_[nodes[i]] * values_[nodes[i]]);
        if (std::isfinite(part)) magnitude += part;
        pushAdjoint(nodes[i]);
    }
    roundings_[output] = kEpsilon * magnitude;
}

void Differentiator::sweepBackFrom(const Vector& weights) {
    // A step asks for the residual, the gradient and the Hessian with the same multipliers.
    if (hasWeightedSweep_ && identical(weights, sweptWeights_)) return;
    hasWeightedSweep_ = true;
    sweptWeights_ = weights;
    preparePartials();
    std::ranges::fill(adjoints_, 0.0);
    for (Index i = 0; i < weights.size(); ++i) adjoints_[tape_->output(i)] += weights[i];
    for (NodeId id = tape_->size() - 1; id >= 0; --id) pushAdjoint(id);
}

Vector Differentiator::gradient(const Vector& weights) {
    sweepBackFrom(weights);
    Vector result = Vector::Zero(variableCount_);
    for (NodeId id = 0; id < tape_->size(); ++id) {
        if ((*tape_)[id].op == Op::Variable) result[(*tape_)[id].a] = adjoints_[id];
    }
    return result;
}

void Differentiator::prepareOperandGradients() {
    if (hasOperandGradients_) return;
    const JaggedList& supports = tape_->supports();
    operandGradients_.resize(supports.entryCount());
    dense_.resize(variableCount_);
    const auto accumulate = [&](NodeId operand, double weight) {
        if (weight == 0) return;
        const double* entry = operandGradients_.data() + supports.start(operand);
        for (const NodeId variable : supports[operand]) dense_[variable] += weight * *entry++;
    };
    for (NodeId id = 0; id < tape_->size(); ++id) {
        if (supports[id].empty()) continue;
        const Node& node = (*tape_)[id];
        if (node.op == Op::Variable) {
            dense_[node.a] = 1;
        } else if (hasTerms(node.op)) {
            forEachTermSlope(id, accumulate);
        } else {
            accumulate(node.a, partials_[id].a);
            if (isBinary(node.op)) accumulate(node.b, partials_[id].b);
        }
        double* entry = operandGradients_.data() + supports.start(id);
        for (const NodeId variable : supports[id]) *entry++ = std::exchange(dense_[variable], 0.0);
    }
    hasOperandGradients_ = true;
}

/// Calls add(u, v, weight) for each term weight·∇u∇vᵀ of the Hessian.
template <class AddProduct>
void Differentiator::forEachCurvatureTerm(const Vector& weights, AddProduct add) {
    sweepBackFrom(weights);
    prepareOperandGradients();
    for (const NodeId id : tape_->curvedNodes()) {
        const double adjoint = adjoints_[id];
        if (adjoint == 0) continue;
        const Node& node = (*tape_)[id];
        if (node.op == Op::LogDet) {
            addLogDetCurvature(id, add);
            continue;
        }
        const Partials& second = partials_[id];
        if (second.aa != 0) add(node.a, node.a, adjoint * second.aa);
        if (!isBinary(node.op)) continue;
        add(node.a, node.b, adjoint * second.ab);
        add(node.b, node.a, adjoint * second.ab);
        if (second.bb != 0) add(node.b, node.b, adjoint * second.bb);
    }
}

Matrix Differentiator::hessian(const Vector& weights) {
    const JaggedList& supports = tape_->supports();
    Matrix result = Matrix::Zero(variableCount_, variableCount_);
    forEachCurvatureTerm(weights, [&](NodeId u, NodeId v, double weight) {
        const double* right = operandGradients_.data() + supports.start(v);
        for (const NodeId column : supports[v]) {
            const double factor = weight * *right++;
            const double* left = operandGradients_.data() + supports.start(u);
            for (const NodeId row : supports[u]) result(row, column) += factor * *left++;
        }
    });
    return result;
}

Vector Differentiator::hessianDiagonal(const Vector& weights) {
    const JaggedList& supports = tape_->supports();
    Vector result = Vector::Zero(variableCount_);
    forEachCurvatureTerm(weights, [&](NodeId u, NodeId v, double weight) {
        const double* left = operandGradients_.data() + supports.start(u);
        const double* right = operandGradients_.data() + supports.start(v);
        for (const NodeId variable : supports[u]) dense_[variable] = *left++;
        for (const NodeId variable : supports[v]) result[variable] += weight * dense_[variable] * *right++;
        for (const NodeId variable : supports[u]) dense_[variable] = 0;
    });
    return result;
}

double Differentiator::roundingError(Index output) {
    if (std::isnan(roundings_[output])) sweepBackFrom(output);
    return roundings_[output];
}

bool Differentiator::mayLackSlopes(Index output) const {
    return std::ranges::any_of(tape_->nodesOf(output), [&](NodeId id) {
        const Node& node = (*tape_)[id];
        return node.op == Op::Abs || node.op == Op::Min || node.op == Op::Max ||
               singularityOf(node) != Singularity::None;
    });
}

Singularity Differentiator::hiddenSingularity(Index output) {
    Singularity worst = Singularity::None;
    sweepBackFrom(output);
    nodeRoundings_.resize(tape_->size());
    for (const NodeId id : tape_->nodesOf(output)) {
        const Node& node = (*tape_)[id];
        double& rounding = nodeRoundings_[id] = kEpsilon * std::abs(values_[id]);
        if (!node.varies || node.op == Op::Variable) continue;
        const auto inherit = [&](NodeId operand, double slope) {
            if (std::isfinite(slope)) rounding += std::abs(slope) * nodeRoundings_[operand];
        };
        if (hasTerms(node.op)) {
            forEachTermSlope(id, inherit);
            continue;
        }
        inherit(node.a, partials_[id].a);
        if (isBinary(node.op)) inherit(node.b, partials_[id].b);
        const NodeId operand = node.op == Op::Divide ? node.b : node.a;
        if (adjoints_[id] != 0 &&
            distanceToSingularity(node.op, values_[operand]) < 4 * nodeRoundings_[operand])
            worst = std::max(worst, singularityOf(node));
    }
    return worst;
}

std::vector<double> Differentiator::ordersOfZeros() const {
    std::vector<double> orders(tape_->size());
    for (NodeId id = 0; id < tape_->size(); ++id) {
        const Node& node = (*tape_)[id];
        if (values_[id] != 0) continue;
        double order = node.varies ? 1 : kInfinity;
        if (node.op == Op::Multiply) order = orders[node.a] + orders[node.b];
        if (node.op == Op::FixedPower) order = orders[node.a] * node.constant;
        if (node.op == Op::Sqrt) order = orders[node.a] / 2;
        if (node.op == Op::Abs || node.op == Op::Divide) order = orders[node.a];
        if (node.op == Op::Sum && node.b == 1 && node.constant == 0)
            order = orders[tape_->terms(node)[0].node];
        orders[id] = order;
    }
    return orders;
}

bool Differentiator::nearKink(Index output, double distance) {
    sweepBackFrom(output);
    std::vector<double> orders;
    return std::ranges::any_of(tape_->nodesOf(output), [&](NodeId id) {
        const Node& node = (*tape_)[id];
        // In |u|³ or max(0, u)² the adjoint vanishes along with the distance, and there is no kink.
        if (std::abs(adjoints_[id]) <= 10 * distance) return false;
        switch (node.op) {
        case Op::Abs:
        case Op::Sqrt: return std::abs(values_[id]) <= distance;
        case Op::Min:
        case Op::Max: return std::abs(values_[node.a] - values_[node.b]) <= distance;
        // A product of roots, as in √x·√y, has slopes along the axes and yet no tangent plane.
        case Op::Multiply:
            if (values_[node.a] != 0 || values_[node.b] != 0) return false;
            if (orders.empty()) orders = ordersOfZeros();
            return orders[id] <= 1;
        case Op::FixedPower: return values_[id] == 0 && node.constant < 1;
        default: return false;
        }
    });
}

}  // namespace kktlab
