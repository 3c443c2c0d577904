#include "core/scene/frame.h"

#include "core/base/words.h"

namespace kktlab {

Frame Frame::through(const Problem& problem, const Vector& x) {
    const Index count = std::min<Index>(problem.variableCount(), 2);
    Frame frame{x, Matrix::Identity(x.size(), count), {}};
    frame.origin.head(count).setZero();
    for (Index i = 0; i < count; ++i) frame.names.push_back(displayName(problem.variables()[i]));
    if (x.size() == 3) {
        frame.caveat = "A slice at " + displayName(problem.variables()[2]) + " = " +
                       formatNumber(withoutNoise(x[2], 1e5));
    } else if (x.size() > 3) {
        frame.caveat =
            "A slice through the current iterate, with " + counted(x.size() - 2, "variable") + " held fixed";
    }
    return frame;
}

Point Frame::along(const Vector& direction) const {
    return {axes.col(0).dot(direction), isGraph() ? 0 : axes.col(1).dot(direction)};
}

Vector Frame::coordinates(Point p) const {
    return Eigen::Vector2d(p.x, p.y).head(axes.cols());
}

Vector Frame::movedTo(const Vector& x, const Vector& coordinates) const {
    const Vector rest = x - axes * (axes.transpose() * (x - origin));
    return rest + axes * coordinates;
}

ProblemDraft Frame::restrict(const Problem& problem) const {
    ProblemDraft draft;
    draft.variables = names;
    const std::vector<NodeId> own = draft.graph.variables(axes.cols());
    std::vector<NodeId> substitutes;
    for (Index i = 0; i < origin.size(); ++i) {
        std::vector<Term> terms;
        for (Index axis = 0; axis < axes.cols(); ++axis) terms.push_back({own[axis], axes(i, axis)});
        substitutes.push_back(draft.graph.sum(std::move(terms), origin[i]));
    }
    problem.copyInto(draft, substitutes);
    return draft;
}

bool Frame::operator==(const Frame& other) const {
    return names == other.names && origin.size() == other.origin.size() && origin == other.origin &&
           axes == other.axes;
}

}  // namespace kktlab
