#include "core/picture/geometry/plane_function.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "core/model/expression/tape.h"

namespace kktlab {
namespace {

template <int N>
using Lanes = Eigen::Array<double, N, 1>;

/// Of each node, at N points.
template <int N>
struct Values {
    double* first;

    Eigen::Map<Lanes<N>> operator[](NodeId id) const {
        return Eigen::Map<Lanes<N>>(first + std::ptrdiff_t{N} * id);
    }
};

template <int N>
inline Lanes<N> addTerms(Lanes<N> total, std::span<const Term> terms, Values<N> values) {
    for (const Term& term : terms) total += term.weight * values[term.node];
    return total;
}

template <int N>
inline Lanes<N> valueOf(const NodeList& nodes, const Node& node, Values<N> values) {
    if (node.op == Op::FixedPower && node.constant == 2) return values[node.a].square();
    if (node.op == Op::Sum) return addTerms<N>(Lanes<N>::Zero(), nodes.terms(node), values) + node.constant;
    if (node.op == Op::Multiply) return values[node.a] * values[node.b];
    if (node.op == Op::Constant) return Lanes<N>::Constant(node.constant);
    if (node.op == Op::FixedPower)
        return values[node.a].unaryExpr([&](double base) { return power(base, node.constant); });
    return Lanes<N>::NullaryExpr([&](Eigen::Index i) {
        return apply(node.op, values[node.a][i], isBinary(node.op) ? values[node.b][i] : node.constant);
    });
}

}  // namespace

/// The nodes in the form that is quickest to evaluate, which is what tracing spends most of its time on.
struct PlaneFunction::Program {
    /// x·`inX` + y·`inY` + `constant`
    struct Affine {
        NodeId id;
        double inX;
        double inY;
        double constant;
    };

    explicit Program(const NodeList& nodes);
    void gatherLogarithms(const NodeList& nodes);

    template <int N>
    Lanes<N> evaluate(const NodeList& nodes, const Lanes<N>& x, const Lanes<N>& y, Values<N> values) const;
    template <int N>
    Lanes<N> sumOfLogarithms(Values<N> values) const;

    std::vector<Affine> affine;
    std::vector<NodeId> others;

    /// A barrier is a sum of logarithms with one weight, and so the logarithm of one product.
    std::vector<NodeId> factors;
    double weight = 0;
    std::vector<Term> otherTerms;
};

PlaneFunction::Program::Program(const NodeList& nodes) {
    const auto isVariable = [&](const Term& term) { return nodes[term.node].op == Op::Variable; };
    for (NodeId id = 0; id < nodes.size(); ++id) {
        const Node& node = nodes[id];
        if (node.op == Op::Sum && node.b == 2 && std::ranges::all_of(nodes.terms(node), isVariable)) {
            std::array<double, 2> slopes{};
            for (const Term& term : nodes.terms(node)) slopes[nodes[term.node].a] += term.weight;
            affine.push_back({id, slopes[0], slopes[1], node.constant});
        } else {
            others.push_back(id);
        }
    }
    if (nodes[nodes.size() - 1].op == Op::Sum) gatherLogarithms(nodes);
}

void PlaneFunction::Program::gatherLogarithms(const NodeList& nodes) {
    const NodeId last = nodes.size() - 1;
    std::vector<bool> unneeded(nodes.size(), true);
    for (NodeId id = 0; id < last; ++id)
        nodes.forEachOperand(nodes[id], [&](NodeId operand) { unneeded[operand] = false; });
    for (const Term& term : nodes.terms(nodes[last])) {
        if (nodes[term.node].op == Op::Log && (factors.empty() || term.weight == weight)) {
            factors.push_back(nodes[term.node].a);
            weight = term.weight;
        } else {
            otherTerms.push_back(term);
            unneeded[term.node] = false;
        }
    }
    if (!factors.empty()) std::erase_if(others, [&](NodeId id) { return unneeded[id]; });
}

template <int N>
Lanes<N> PlaneFunction::Program::sumOfLogarithms(Values<N> values) const {
    Lanes<N> product = Lanes<N>::Ones();
    Lanes<N> least = product;
    for (const NodeId id : factors) {
        product *= values[id];
        least = least.min(values[id].min(product));
    }
    return Lanes<N>::NullaryExpr([&](Eigen::Index i) {
        if (least[i] < 0) return kNaN;
        if (std::isnormal(least[i]) && product[i] < kInfinity) return std::log(product[i]);
        double total = 0;
        for (const NodeId id : factors) total += std::log(values[id][i]);
        return total;
    });
}

template <int N>
Lanes<N> PlaneFunction::Program::evaluate(const NodeList& nodes, const Lanes<N>& x, const Lanes<N>& y,
                                          Values<N> values) const {
    for (const auto& [id, inX, inY, constant] : affine) values[id] = inX * x + inY * y + constant;
    for (const NodeId id : others) {
        const Node& node = nodes[id];
        values[id] = node.op == Op::Variable ? (node.a == 0 ? x : y) : valueOf(nodes, node, values);
    }
    const NodeId last = nodes.size() - 1;
    if (factors.empty()) return values[last];
    return addTerms<N>(weight * sumOfLogarithms(values), otherTerms, values) + nodes[last].constant;
}

PlaneFunction::PlaneFunction(const NodeList& nodes, NodeId output)
    : nodes_(std::make_shared<const Tape>(nodes, std::span(&output, 1))) {
    constexpr double kLibraryCallCost = 4;
    for (NodeId id = 0; id < nodes_->size(); ++id) {
        const Node& node = (*nodes_)[id];
        if (node.op == Op::Parameter || (node.op == Op::Variable && node.a > 1)) {
            throw std::invalid_argument("A plotted function may depend on two variables only.");
        }
        cost_ += node.op == Op::Sum ? 1 + node.b / 2.0 : node.op > Op::Sqrt ? kLibraryCallCost : 1;
    }
    program_ = std::make_shared<const Program>(*nodes_);
}

double PlaneFunction::operator()(Point p) const {
    thread_local std::vector<double> scratch;
    if (std::ssize(scratch) < nodes_->size()) scratch.resize(nodes_->size());
    return evaluate(p, scratch.data());
}

double PlaneFunction::evaluate(Point p, double* scratch) const {
    return program_->evaluate<1>(*nodes_, Lanes<1>(p.x), Lanes<1>(p.y), {scratch})[0];
}

Quartet PlaneFunction::evaluate(const Quartet& x, const Quartet& y, double* scratch) const {
    return program_->evaluate<4>(*nodes_, x, y, {scratch});
}

}  // namespace kktlab
