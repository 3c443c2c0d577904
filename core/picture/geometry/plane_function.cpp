#include "core/picture/geometry/plane_function.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "core/model/expression/tape.h"

namespace kktlab {

/// The nodes in the form that is quickest at one point, which is what tracing spends most of its time on.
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
    double lastSum(const Node& sum, const double* values) const;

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

double PlaneFunction::Program::lastSum(const Node& sum, const double* values) const {
    // Within these bounds a product of two keeps its digits.
    constexpr Range kSafe{1e-150, 1e150};
    double logarithms = 0;
    double product = 1;
    for (const NodeId id : factors) {
        if (!(values[id] >= 0)) return kNaN;
        if (kSafe.contains(values[id]) && kSafe.contains(product)) {
            product *= values[id];
        } else {
            logarithms += std::log(values[id]);
        }
    }
    double total = weight * (logarithms + std::log(product));
    for (const Term& term : otherTerms) total += term.weight * values[term.node];
    return total + sum.constant;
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
    const NodeList& nodes = *nodes_;
    for (const auto& [id, inX, inY, constant] : program_->affine)
        scratch[id] = inX * p.x + inY * p.y + constant;
    for (const NodeId id : program_->others) {
        const Node& node = nodes[id];
        scratch[id] = node.op == Op::Variable ? (node.a == 0 ? p.x : p.y) : nodes.evaluate(node, scratch);
    }
    return program_->factors.empty() ? scratch[output()] : program_->lastSum(nodes[output()], scratch);
}

}  // namespace kktlab
