#pragma once

#include <Eigen/Core>
#include <memory>

#include "core/model/expression/node.h"
#include "core/picture/geometry/viewport.h"

namespace kktlab {

/// Four numbers that are worked on together, in little more time than one.
using Quartet = Eigen::Array4d;

/// A function of variables 0 and 1, NaN where undefined. Immutable, cheap to copy and safe to share.
class PlaneFunction {
public:
    /// Throws std::invalid_argument if `output` depends on a parameter or on another variable.
    PlaneFunction(const NodeList& nodes, NodeId output);

    double operator()(Point p) const;

    /// The same without allocating. `scratch` has room for a value per node.
    double evaluate(Point p, double* scratch) const;
    /// The very same values at four points. `scratch` has room for four per node.
    Quartet evaluate(const Quartet& x, const Quartet& y, double* scratch) const;

    /// Only the nodes that the function uses. It is the last of them.
    const NodeList& nodes() const { return *nodes_; }
    NodeId output() const { return nodes_->size() - 1; }

    /// In proportion to the time that one evaluation takes.
    double cost() const { return cost_; }

    bool operator==(const PlaneFunction& other) const {
        return nodes_ == other.nodes_ || *nodes_ == *other.nodes_;
    }

private:
    struct Program;

    std::shared_ptr<const NodeList> nodes_;
    std::shared_ptr<const Program> program_;
    double cost_ = 0;
};

}  // namespace kktlab
