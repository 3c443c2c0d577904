#include <numeric>

#include "core/solve/bounds/splitting.h"
#include "core/solve/methods/methods.h"
#include "core/solve/proof/local_runs.h"
#include "core/solve/proof/minimum_search.h"
#include "core/solve/run/common_options.h"
#include "core/solve/run/run_context.h"

namespace kktlab {
namespace {

using BoxFate = event::BoxesMarked::Fate;
using BoxMark = event::BoxesMarked::Mark;

constexpr Index kMostBranchedVariables = 6;

/// The textbook's method, with none of the prover's short cuts: a box is kept whole or discarded whole.
class BranchAndBound {
public:
    explicit BranchAndBound(RunContext& run)
        : run_(run),
          exact_(run.problem()),
          work_(kInfinity, run.stopCheck()),
          feasible_(exact_.feasibleSet()),
          system_(feasible_.formulas, feasible_.conditions, {&exact_.objective, 1}, work_),
          incumbent_(exact_, work_) {}

    Ending solve() {
        incumbent_.offer(run_.x());
        const auto first = findFirstBox();
        if (!first) return {Stall::NoFirstBox};
        std::vector<BoxMark> marks{bounded(*first)};
        report(Line::Setup, marks);
        for (;;) {
            if (open_.empty() && !incumbent_.best()) return {Infeasibility::Proved};
            const double gap = upperBound() - lowerBound();
            const double tolerance = run_.settings()[options::tolerance()];
            if (gap <= tolerance) {
                // The point near the start may be good enough before any box is halved.
                if (!identical(bestPoint(), run_.x())) stepToBestPoint();
                return {TestMet::BoundsMet, gap, tolerance};
            }
            run_.checkLimits();

            BoxMark lowest = std::move(*std::ranges::min_element(open_, {}, &BoxMark::bound));
            std::erase_if(open_, [&](const BoxMark& each) { return each.id == lowest.id; });
            lowest.fate = BoxFate::Split;
            marks = {lowest};
            const auto longest = std::ranges::max_element(lowest.box, {}, &Range::size);
            for (const VariableBox& half :
                 halvesOf(lowest.box, longest - lowest.box.begin(), longest->centre()))
                marks.push_back(bounded(half, lowest.bound));
            report(Line::Direction, marks);

            const double before = upperBound();
            if (const Vector centre = centreOf(lowest.box); mayImproveNear(centre)) incumbent_.offer(centre);
            stepToBestPoint();
            if (upperBound() < before) discardTooHigh();
        }
    }

private:
    Vector bestPoint() const { return incumbent_.best() ? approximate(incumbent_.best()->x) : run_.x(); }

    void stepToBestPoint() {
        run_.advanceTo(bestPoint());
        measure();
        run_.report(Line::Step, event::StepTaken{StepKind::Branching});
    }

    double withOffset(double value, bool upward) const {
        const Range sum = interval::add({value, value}, exact_.offset.range());
        return std::isinf(value) ? value : upward ? sum.high : sum.low;
    }
    double upperBound() const { return withOffset(incumbent_.upperBound(), true); }
    double lowerBound() const {
        return open_.empty()
                   ? upperBound()
                   : std::min(upperBound(), std::ranges::min_element(open_, {}, &BoxMark::bound)->bound);
    }

    /// A witness is costly, and that of a feasible point has the point's value.
    bool mayImproveNear(const Vector& x) {
        Evaluator& at = run_.evaluator();
        return !at.moveTo(x) || maxAbs(at.violations()) > 0 || at.objective() <= upperBound();
    }

    /// The feasible set's box. If it has none, one for the points that are at least as good as the start.
    std::optional<VariableBox> findFirstBox() {
        std::vector<Index> all(run_.x().size());
        std::iota(all.begin(), all.end(), 0);
        for (int attempt = 0; attempt < 3; ++attempt) {
            if (attempt == 2) incumbent_.offer(runLocally(run_.problem(), run_.x(), work_).x);
            PointSet set = attempt == 0 ? feasible_ : exact_.sublevelSet(incumbent_.upperBound());
            Contractor system(set.formulas, set.conditions, {}, work_);
            if (!system.contract(set.box)) return VariableBox(all.size(), {-1, 1});
            auto box = confine(set, all, 4 * std::max(1.0, maxAbs(run_.x())), work_);
            if (box && system.contract(*box)) return box;
        }
        return std::nullopt;
    }

    /// The better of the plain interval bound and the mean-value form, on what may be feasible.
    BoxMark bounded(const VariableBox& box, double inherited = -kInfinity) {
        BoxMark mark{nextId_++, box, BoxFate::Infeasible, kInfinity};
        VariableBox feasible = box;
        if (!system_.contract(feasible)) return mark;
        const double plain = system_.value(0).range.low;
        system_.differentiate(feasible);
        mark.bound =
            std::max(inherited, withOffset(std::max(plain, system_.meanValueForm(0, feasible).low), false));
        mark.fate = mark.bound > upperBound() ? BoxFate::TooHigh : BoxFate::Open;
        if (mark.fate == BoxFate::Open) open_.push_back(mark);
        return mark;
    }

    void discardTooHigh() {
        std::vector<BoxMark> marks;
        std::erase_if(open_, [&](const BoxMark& each) {
            if (each.bound > upperBound()) marks.push_back({each.id, each.box, BoxFate::TooHigh, each.bound});
            return each.bound > upperBound();
        });
        if (!marks.empty()) report(Line::Update, std::move(marks));
    }

    void measure() {
        run_.measure(Measure::LowerBound) = lowerBound();
        run_.measure(Measure::Gap) = incumbent_.best() ? upperBound() - lowerBound() : kNaN;
    }

    void report(Line line, std::vector<BoxMark> marks) {
        measure();
        run_.report(line, event::BoxesMarked{std::move(marks)});
    }

    RunContext& run_;
    ExactProblem exact_;
    Work work_;
    PointSet feasible_;
    Contractor system_;
    Incumbent incumbent_;
    std::vector<BoxMark> open_;
    Index nextId_ = 0;
};

}  // namespace

const Method& branchAndBoundMethod() {
    static const Method kMethod{
        .id = "branch-and-bound",
        .name = "Branch and bound",
        .summary =
            "A global method: bounds f on boxes by interval arithmetic, and discards each box that cannot "
            "hold a better point.",
        .options = {options::tolerance().startingAt(1e-2), options::iterationLimit().startingAt(3000)},
        .pseudocode = {{0, "find a box that holds a minimizer", {Line::Setup}},
                       {0, "*repeat*"},
                       {1, "*stop* if best $f$ − lowest bound $≤ ε$", {Line::Test}},
                       {1, "halve the lowest box; bound each half", {Line::Direction}},
                       {1, "try a feasible point near its centre", {Line::Step}},
                       {1, "discard boxes bounded above best $f$", {Line::Update}}},
        .obstacle = [](const Problem& problem) -> std::optional<Obstacle> {
            if (problem.variableCount() <= kMostBranchedVariables && ExactProblem::fits(problem))
                return std::nullopt;
            return Obstacle{.kind = Obstacle::Kind::TooManyVariables, .order = kMostBranchedVariables};
        },
        .run = [](RunContext& run) { return BranchAndBound(run).solve(); }};
    return kMethod;
}

}  // namespace kktlab
