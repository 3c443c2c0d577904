#include "core/picture/scene/frame.h"

#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/base/words.h"
#include "core/model/linalg/dense.h"
#include "core/solve/steps/affine_set.h"
#include "core/solve/steps/applicability.h"

namespace kktlab {

namespace {

/// A constraint that the frame runs along would otherwise be drawn from its rounding noise.
void flattenParallelConstraints(const Frame& frame, const Problem& problem, ProblemDraft& draft) {
    Evaluator at(problem, frame.origin);
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        if (!problem.isAffine(row)) continue;
        Vector inFrame = Vector::Zero(frame.axes.cols());
        double whole = 0;
        at.forEachPartial(row, [&](Index variable, double slope) {
            inFrame += slope * frame.axes.row(variable).transpose();
            whole += slope * slope;
        });
        if (inFrame.norm() > kPointAccuracy * std::sqrt(whole)) continue;
        const double value = at.constraints()[row];
        const bool holds =
            std::abs(value) <= kPointAccuracy * std::sqrt(whole) * std::max(1.0, maxAbs(frame.origin));
        draft.constraints[problem.writtenPlace(row)].function = draft.graph.constant(holds ? 0 : value);
    }
}

Vector withLargestEntryPositive(const Vector& axis) {
    Index largest = 0;
    axis.cwiseAbs().maxCoeff(&largest);
    return axis[largest] < 0 ? Vector(-axis) : axis;
}

}  // namespace

Frame Frame::ofVariables(const Problem& problem, std::array<Index, 2> chosen) {
    const Index n = problem.variableCount();
    Frame frame{Vector::Zero(n), Matrix::Zero(n, std::min<Index>(n, 2)), {}};
    for (Index i = 0; i < frame.axes.cols(); ++i) {
        frame.axes(chosen[i], i) = 1;
        frame.names.push_back(displayName(problem.variables()[chosen[i]]));
    }
    frame.isSlice = n > 2;
    if (n == 3) frame.held = 3 - chosen[0] - chosen[1];
    if (n > 3)
        frame.caveat =
            "A slice through the current iterate, with " + counted(n - 2, "variable") + " held fixed";
    return frame;
}

std::optional<Frame> Frame::onFeasibleSet(const Problem& problem) {
    const Index n = problem.variableCount();
    if (n < 2 || n > 200 || problem.equalityCount() < std::max<Index>(n - 2, 1)) return std::nullopt;
    ProblemDraft draft = problem.draft();
    std::vector<ConstraintNode> affine;
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (problem.isAffine(row)) affine.push_back(draft.constraints[problem.writtenPlace(row)]);
    }
    draft.constraints = std::move(affine);
    const auto set = AffineSet::of(Problem(draft));
    if (!set || set->rows().empty()) return std::nullopt;
    Frame frame{set->nearestPoint(Vector::Zero(n)), nullSpace(set->matrix().toMatrix()), {"z₁", "z₂"}};
    if (frame.axes.cols() == 0 || frame.axes.cols() > 2) return std::nullopt;
    if (frame.isGraph()) frame.names = {"z"};
    frame.caveat =
        "On the equalities: x = " + (n <= 3 ? formatPoint(asSpan(frame.origin), 3, kIterateNoise) : "x̂");
    for (Index i = 0; i < frame.axes.cols(); ++i) {
        const Vector axis = withLargestEntryPositive(frame.axes.col(i));
        frame.axes.col(i) = axis;
        frame.caveat += " + " + frame.names[i] +
                        (n <= 3 ? formatPoint(asSpan(axis), 2, kIterateNoise) : "f" + subscript(i + 1));
    }
    return frame;
}

Frame Frame::principal(const Recording& run) {
    const Vector& end = run.iterates.back().state.x;
    Matrix offsets(end.size(), std::min<Index>(std::ssize(run.iterates), 40));
    for (Index i = 0; i < offsets.cols(); ++i) offsets.col(i) = run.iterates[i].state.x - end;
    const Matrix directions = offsets * symmetricEigen(gram(offsets)).vectors;
    Frame frame{end,
                Matrix::Zero(end.size(), 2),
                {"first principal direction", "second principal direction"},
                "A slice through the current iterate, along the directions in which the run moves most",
                true};
    Index found = 0;
    const auto offer = [&](Vector axis, double least) {
        for (int pass = 0; pass < 2; ++pass) axis -= frame.axes * (frame.axes.transpose() * axis);
        if (found < 2 && axis.norm() > least)
            frame.axes.col(found++) = withLargestEntryPositive(axis.normalized());
    };
    for (Index i = directions.cols() - 1; i >= 0 && found < 2; --i)
        offer(directions.col(i), kPointAccuracy * offsets.norm());
    // A straight run leaves a choice, and a feasible direction shows most.
    const auto set =
        found < 2 && !needsAffineEqualities(run.problem) ? AffineSet::of(run.problem) : std::nullopt;
    for (Index i = 0; set && i < std::min<Index>(end.size(), 8) && found < 2; ++i)
        offer(set->tangentPart(Vector::Unit(end.size(), i)), 0.1);
    for (Index i = 0; i < end.size() && found < 2; ++i) offer(Vector::Unit(end.size(), i), 0.1);
    return frame;
}

Frame Frame::through(const Problem& problem, const Vector& x) const {
    Frame moved = *this;
    if (!isSlice) return moved;
    moved.origin = x - axes * (axes.transpose() * (x - origin));
    if (held)
        moved.caveat = "A slice at " + displayName(problem.variables()[*held]) + " = " +
                       formatNumber(withoutNoise(x[*held], 1, kIterateNoise));
    return moved;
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
    draft.graph.useScalarOperationsOnly();
    draft.variables = names;
    const std::vector<NodeId> own = draft.graph.variables(axes.cols());
    std::vector<NodeId> substitutes;
    for (Index i = 0; i < origin.size(); ++i) {
        std::vector<Term> terms;
        for (Index axis = 0; axis < axes.cols(); ++axis) terms.push_back({own[axis], axes(i, axis)});
        substitutes.push_back(draft.graph.sum(std::move(terms), origin[i]));
    }
    problem.copyInto(draft, substitutes);
    if (axes.cols() < origin.size()) flattenParallelConstraints(*this, problem, draft);
    return draft;
}

bool Frame::operator==(const Frame& other) const {
    return names == other.names && identical(origin, other.origin) && axes.cols() == other.axes.cols() &&
           axes == other.axes;
}

}  // namespace kktlab
