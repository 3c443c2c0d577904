#include "core/model/expression/batch_evaluator.h"

namespace kktlab {
namespace {

using Lanes = BatchEvaluator::Lanes;

template <class Compute>
Lanes eachLane(Compute compute) {
    Lanes result;
    for (std::size_t i = 0; i < BatchEvaluator::kLanes; ++i) result[i] = compute(i);
    return result;
}

}  // namespace

const Lanes& BatchEvaluator::evaluate(const Lanes& x, const Lanes& y) {
    values_.resize(nodes_->size());
    for (NodeId id = 0; id < nodes_->size(); ++id) {
        const Node& node = (*nodes_)[id];
        switch (node.op) {
        case Op::Constant: values_[id].fill(node.constant); break;
        case Op::Variable: values_[id] = node.a == 0 ? x : y; break;
        case Op::Sum: values_[id] = sum(node); break;
        default: values_[id] = operation(node);
        }
    }
    return values_.back();
}

Lanes BatchEvaluator::sum(const Node& node) const {
    Lanes total{};
    for (const Term& term : nodes_->terms(node)) {
        const Lanes& part = values_[term.node];
        for (std::size_t i = 0; i < kLanes; ++i) total[i] += term.weight * part[i];
    }
    return eachLane([&](std::size_t i) { return total[i] + node.constant; });
}

Lanes BatchEvaluator::operation(const Node& node) const {
    const Lanes& a = values_[node.a];
    if (isBinary(node.op)) {
        const Lanes& b = values_[node.b];
        if (node.op == Op::Multiply) return eachLane([&](std::size_t i) { return a[i] * b[i]; });
        if (node.op == Op::Divide) return eachLane([&](std::size_t i) { return a[i] / b[i]; });
        return eachLane([&](std::size_t i) { return apply(node.op, a[i], b[i]); });
    }
    if (node.op == Op::FixedPower && node.constant == 2) {
        return eachLane([&](std::size_t i) { return a[i] * a[i]; });
    }
    if (node.op == Op::Sqrt) return eachLane([&](std::size_t i) { return std::sqrt(a[i]); });
    if (node.op == Op::Abs) return eachLane([&](std::size_t i) { return std::abs(a[i]); });
    return eachLane([&](std::size_t i) { return apply(node.op, a[i], node.constant); });
}

}  // namespace kktlab
