#include "core/model/expression/interval_evaluator.h"

#include <numbers>
#include <utility>

namespace kktlab {

namespace {

/// A sum with one bound on all its rounding, which is far quicker than rounding each step outward. That is
/// done only where the bound would matter: near zero, in a narrow range, or at infinity.
template <class RangeOf>
Range weightedSum(double constant, std::span<const Term> terms, RangeOf rangeOf) {
    constexpr double kNegligible = 1e-7;
    Range quick{constant, constant};
    double size = std::abs(constant);
    for (const Term& term : terms) {
        const Range part = rangeOf(term.node);
        const double first = term.weight * part.low;
        const double second = term.weight * part.high;
        quick = {quick.low + std::min(first, second), quick.high + std::max(first, second)};
        size += std::abs(first) + std::abs(second);
    }
    const double doubt =
        static_cast<double>(terms.size() + 2) * kEpsilon * size + std::numeric_limits<double>::min();
    if (doubt < kNegligible * std::min({std::abs(quick.low), std::abs(quick.high), quick.size()}))
        return {quick.low - doubt, quick.high + doubt};
    Range total{constant, constant};
    for (const Term& term : terms) {
        if (!std::isfinite(term.weight)) return {};
        total = interval::add(total, interval::scale(rangeOf(term.node), term.weight));
    }
    return total;
}

}  // namespace

IntervalEvaluator::IntervalEvaluator(const NodeList& nodes)
    : nodes_(&nodes), values_(nodes.size()), slopes_(nodes.size(), {Range{0, 0}, Range{0, 0}}) {
    std::vector<bool> affine(nodes.size());
    for (NodeId id = 0; id < nodes.size(); ++id) {
        const Node& node = nodes[id];
        affine[id] = isLeaf(node.op) ||
                     (node.op == Op::Sum && std::ranges::all_of(nodes.terms(node), [&](const Term& term) {
                          return affine[term.node];
                      }));
        if (!affine[id]) curved_.push_back(id);
        for (const int axis : {0, 1}) {
            if (node.op == Op::Variable && node.a == axis) slopes_[id][axis] = {1, 1};
            if (node.op == Op::Sum && affine[id]) slopes_[id][axis] = sumSlope(node, axis);
        }
    }
}

Range IntervalEvaluator::sumSlope(const Node& node, int axis) const {
    return weightedSum(0, nodes_->terms(node), [&](NodeId id) { return slopes_[id][axis]; });
}

Enclosure IntervalEvaluator::encloseAll(std::span<const Range> box, PoleSide side) {
    result_ = {};
    side_ = side;
    for (NodeId id = 0; id < nodes_->size(); ++id) {
        const Node& node = (*nodes_)[id];
        const Range value = node.op == Op::Variable   ? box[node.a]
                            : node.op == Op::Sum      ? sumValue(node)
                            : node.op == Op::Constant ? Range{node.constant, node.constant}
                            : isBinary(node.op)       ? binaryValue(node)
                                                      : unaryValue(node);
        // Every operation passes NaN on, so one undefined node decides.
        if (value.empty()) return {.value = {}, .partial = true};
        values_[id] = value;
    }
    result_.value = values_.back();
    return result_;
}

Range IntervalEvaluator::sumValue(const Node& node) {
    if (!std::isfinite(node.constant)) return {};
    const Range total =
        weightedSum(node.constant, nodes_->terms(node), [this](NodeId id) { return values_[id]; });
    if (total == interval::kEverything) result_.indeterminate = true;
    return total;
}

Range IntervalEvaluator::product(Range a, Range b) {
    if ((!interval::isBounded(a) && b.contains(0)) || (!interval::isBounded(b) && a.contains(0)))
        result_.indeterminate = true;
    return interval::multiply(a, b);
}

Range IntervalEvaluator::chosenSide(Range denominator) {
    if (denominator.low >= 0 || denominator.high <= 0) return denominator;
    result_.indeterminate = true;
    const PoleSide side = std::exchange(side_, PoleSide::Both);
    return {side == PoleSide::Positive ? 0 : denominator.low,
            side == PoleSide::Negative ? 0 : denominator.high};
}

Range IntervalEvaluator::powerValue(Range base, Range exponent) {
    if (base.low <= 0) result_.partial = result_.singular = true;
    // A negative base has powers only at whole exponents: too few points to draw.
    if (base.high < 0) return {};
    const Range logarithm = interval::image(Op::Log, {std::max(0.0, base.low), base.high}, 0);
    return interval::image(Op::Exp, product(exponent, logarithm), 0);
}

Range IntervalEvaluator::binaryValue(const Node& node) {
    const Range a = values_[node.a];
    const Range b = values_[node.b];
    switch (node.op) {
    case Op::Multiply:
        // An entropy term has a limit at zero, which its two factors do not show.
        if ((*nodes_)[node.b].op == Op::Log && (*nodes_)[node.b].a == node.a)
            return interval::timesLogarithm(a);
        return product(a, b);
    case Op::Divide:
        // A parameter that is zero makes no pole, but leaves no value anywhere.
        if (!(*nodes_)[node.b].varies && b == Range{0, 0}) return {};
        if (b.contains(0)) result_.singular = true;
        return product(a, interval::reciprocal(chosenSide(b)));
    case Op::Min: return {std::min(a.low, b.low), std::min(a.high, b.high)};
    case Op::Max: return {std::max(a.low, b.low), std::max(a.high, b.high)};
    default: return powerValue(a, b);
    }
}

Range IntervalEvaluator::unaryValue(const Node& node) {
    if (node.op == Op::FixedPower && node.constant == 2) return interval::square(values_[node.a]);
    // A barrier is made of these.
    if (const Range a = values_[node.a]; node.op == Op::Log && a.low > 0 && a.low != 1 && a.high != 1)
        return {interval::below(std::log(a.low), interval::kLibraryUnits),
                interval::above(std::log(a.high), interval::kLibraryUnits)};
    Range a = interval::withinDomain(node.op, values_[node.a], node.constant);
    if (a.empty() || std::isnan(node.constant)) return {};
    if (a != values_[node.a]) result_.partial = true;
    if (interval::hasPole(node.op, a, node.constant)) {
        result_.singular = true;
        if (node.op == Op::Tan) result_.indeterminate = true;
        if (node.op != Op::Tan) {
            a = chosenSide(a);
        } else if (side_ != PoleSide::Both && a.size() < std::numbers::pi / 2) {
            const bool positive = std::exchange(side_, PoleSide::Both) == PoleSide::Positive;
            return positive ? Range{interval::below(std::tan(a.low), interval::kLibraryUnits), kInfinity}
                            : Range{-kInfinity, interval::above(std::tan(a.high), interval::kLibraryUnits)};
        }
    }
    return interval::image(node.op, a, node.constant);
}

/// The derivatives of a unary or binary node in its operands.
Box IntervalEvaluator::operandSlopes(const Node& node, Range value) const {
    const Range a = values_[node.a];
    if (node.op == Op::FixedPower && node.constant == 2) return {interval::scale(a, 2)};
    if (!isBinary(node.op)) return {interval::slope(node.op, a, node.constant, value)};
    const Range b = values_[node.b];
    switch (node.op) {
    case Op::Multiply: return {b, a};
    case Op::Divide:
        return {interval::reciprocal(b),
                interval::scale(interval::multiply(value, interval::reciprocal(b)), -1)};
    case Op::Power:
        return {interval::multiply(interval::multiply(value, b), interval::reciprocal(a)),
                interval::multiply(value, interval::image(Op::Log, a, 0))};
    default:
        if (a.high > b.low && b.high > a.low) return {Range{0, 1}, Range{0, 1}};
        const double first = (a.high <= b.low) == (node.op == Op::Min) ? 1 : 0;
        return {Range{first, first}, Range{1 - first, 1 - first}};
    }
}

Enclosure IntervalEvaluator::encloseWithSlopes(const Box& box, std::array<bool, 2> along) {
    Enclosure result = enclose(box);
    result.slopes = {interval::kEverything, interval::kEverything};
    if (!result.continuous()) return result;
    const int firstAxis = along[0] ? 0 : 1;
    const int lastAxis = along[1] ? 1 : 0;
    for (const NodeId id : curved_) {
        const Node& node = (*nodes_)[id];
        Box& slopes = slopes_[id];
        if (node.op == Op::Sum) {
            for (int axis = firstAxis; axis <= lastAxis; ++axis) slopes[axis] = sumSlope(node, axis);
        } else {
            const auto [inA, inB] = operandSlopes(node, values_[id]);
            for (int axis = firstAxis; axis <= lastAxis; ++axis) {
                slopes[axis] = interval::multiply(inA, slopes_[node.a][axis]);
                if (isBinary(node.op))
                    slopes[axis] =
                        interval::add(slopes[axis], interval::multiply(inB, slopes_[node.b][axis]));
            }
        }
    }
    for (int axis = firstAxis; axis <= lastAxis; ++axis) result.slopes[axis] = slopes_.back()[axis];
    return result;
}

}  // namespace kktlab
