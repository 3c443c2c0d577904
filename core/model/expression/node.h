#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/model/expression/operations.h"

namespace kktlab {

using NodeId = std::int32_t;

struct Term {
    NodeId node;
    double weight;

    bool operator==(const Term&) const = default;
};

struct Node {
    Op op = Op::Constant;
    bool varies = false;  ///< Depends on a variable.
    NodeId a = -1;        ///< The first operand, a leaf's index, or where a sum's terms begin.
    NodeId b = -1;        ///< The second operand, or the number of a sum's terms.
    double constant = 0;  ///< A constant's value, a sum's offset or a fixed exponent.

    bool operator==(const Node&) const = default;
};

/// Nodes in an order in which every operand comes before its users.
class NodeList {
public:
    NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
    const Node& operator[](NodeId id) const { return nodes_[id]; }

    std::span<const Term> terms(const Node& sum) const {
        return {terms_.data() + sum.a, static_cast<std::size_t>(sum.b)};
    }

    template <class Visit>
    void forEachOperand(const Node& node, Visit visit) const {
        if (hasTerms(node.op)) {
            for (const Term& term : terms(node)) visit(term.node);
        } else if (!isLeaf(node.op)) {
            visit(node.a);
            if (isBinary(node.op)) visit(node.b);
        }
    }

    /// The value of a node that is no variable or parameter, given the values of the nodes before it.
    double evaluate(const Node& node, const double* values) const {
        if (node.op == Op::FixedPower && node.constant == 2) return values[node.a] * values[node.a];
        if (node.op == Op::Constant) return node.constant;
        if (!hasTerms(node.op)) return apply(node.op, values[node.a], secondOperand(node, values));
        if (node.op == Op::LogDet) return logDeterminant(node, values);
        double total = 0;
        for (const Term& term : terms(node)) total += term.weight * values[term.node];
        return total + node.constant;
    }

    static double secondOperand(const Node& node, const double* values) {
        return isBinary(node.op) ? values[node.b] : node.constant;
    }

    bool operator==(const NodeList&) const = default;

protected:
    double logDeterminant(const Node& node, const double* values) const;

    std::vector<Node> nodes_;
    std::vector<Term> terms_;
};

}  // namespace kktlab
