#include "core/solve/proof/stratum_search.h"

#include <numeric>

#include "core/solve/bounds/splitting.h"

namespace kktlab {
namespace {

/// Solutions nearer than this, relative or else absolute, count as one.
constexpr double kRelativeResolution = 1e-13;
constexpr double kAbsoluteResolution = 1e-18;

double resolutionAt(Range range) {
    return std::max(kRelativeResolution * interval::largestMagnitude(range), kAbsoluteResolution);
}

/// The objective, the coordinates, and the equations.
std::vector<NodeId> outputsOf(const Stratum& stratum) {
    std::vector<NodeId> outputs{stratum.objective};
    outputs.insert(outputs.end(), stratum.coordinates.begin(), stratum.coordinates.end());
    outputs.insert(outputs.end(), stratum.equations.begin(), stratum.equations.end());
    return outputs;
}

bool isBeside(const VariableBox& box, const Vector& x, double drift) {
    for (Index i = 0; i < x.size(); ++i) {
        const double slack = drift * std::max(1.0, std::abs(x[i]));
        if (!Range::around(box[i].centre(), 3 * box[i].size() + 2 * slack).contains(x[i])) return false;
    }
    return true;
}

bool isBesideAny(const std::vector<Remnant>& parts, const Vector& x, double drift) {
    return std::ranges::any_of(parts, [&](const Remnant& part) { return isBeside(part.box, x, drift); });
}

}  // namespace

StratumSearch::StratumSearch(Stratum stratum, double scale, double reach, Work& work)
    : stratum_(std::move(stratum)),
      work_(&work),
      system_(stratum_.set.formulas, stratum_.set.conditions, outputsOf(stratum_), work),
      newton_(1 + stratum_.coordinates.size(), stratum_.equations.size(), stratum_.unknowns) {
    const auto confined = confine(stratum_.set, stratum_.unknowns, scale, work);
    coversAll_ = confined.has_value();
    VariableBox box = confined.value_or(stratum_.set.box);
    for (const Index i : stratum_.unknowns) {
        if (!interval::isBounded(box[i])) box[i] = interval::intersection(box[i], {-reach, reach});
    }
    if (std::ranges::none_of(box, &Range::empty)) examine(std::move(box), kInfinity);
}

void StratumSearch::examine(VariableBox box, double most) {
    const std::vector<Index>& unknowns = stratum_.unknowns;
    const auto excess = [&](Index i) { return box[i].size() <= resolutionAt(box[i]) ? 0 : spreadOf(box[i]); };
    Remnant remnant{VariableBox(box.size()), {}, false};
    bool single = false;
    for (bool shrinking = true; shrinking;) {
        if (!system_.contract(box)) return;
        remnant.value = system_.value(0).range;
        for (std::size_t i = 0; i < box.size(); ++i) remnant.box[i] = system_.value(1 + i).range;
        const VariableBox before = box;
        const IntervalNewton::Zeros zeros = newton_.step(system_, box, *work_);
        if (zeros == IntervalNewton::Zeros::None) return;
        single = single || zeros == IntervalNewton::Zeros::AtMostOne;
        shrinking = std::ranges::any_of(unknowns, [&](Index i) {
            return before[i].size() > resolutionAt(before[i]) &&
                   box[i].size() < (single ? 0.9 : 0.5) * before[i].size();
        });
    }
    remnant.value = interval::intersection(remnant.value, system_.meanValueForm(0, box));
    if (remnant.value.empty() || remnant.value.low > most) return;

    const auto widest = std::ranges::max_element(unknowns, {}, excess);
    // Past this, a box with one solution at most has stopped shrinking because of rounding.
    constexpr double kSharpEnough = 1e-8;
    remnant.sharp = unknowns.empty() || excess(*widest) <= (single ? kSharpEnough : 0);
    if (remnant.sharp && single) sharpenIfExact(box, remnant);
    if (remnant.sharp) return settled_.push_back(std::move(remnant));
    // Slopes choose well, but know nothing of the inequalities.
    const Index steepest = generation_ % 4 == 3 ? *widest : newton_.steepest().value_or(*widest);
    const Index next = excess(steepest) > 0 ? steepest : *widest;
    open_.push_back({std::move(box), std::move(remnant), next});
}

/// A fraction that solves the equations is the one solution, and its value then has no rounding in it.
void StratumSearch::sharpenIfExact(const VariableBox& box, Remnant& remnant) {
    RealVector x(box.size());
    for (const Index i : stratum_.unknowns) {
        const auto simple = simpleFractionIn(box[i]);
        if (!simple || !Bounds{box[i]}.holds(Real(*simple).range())) return;
        x[i] = *simple;
    }
    const RealVector values = stratum_.set.formulas.valuesAt(outputsOf(stratum_), x);
    work_->spend(10.0 * stratum_.set.formulas.size());
    if (values[0].defined() &&
        std::ranges::all_of(std::span(values).last(stratum_.equations.size()), &Real::isZero))
        remnant.value = values[0].range();
}

void StratumSearch::advance(double most) {
    ++generation_;
    system_.limit(0, {{-kInfinity, most}});
    for (Piece& piece : std::exchange(open_, {})) {
        if (piece.remnant.value.low > most) continue;
        if (work_->exhausted()) {
            open_.push_back(std::move(piece));
            continue;
        }
        for (VariableBox& half : halvesOf(piece.box, piece.next, splitPointOf(piece.box[piece.next])))
            examine(std::move(half), most);
    }
}

void StratumSearch::discardOpen(const std::function<bool(const VariableBox&)>& isUseless) {
    std::erase_if(open_, [&](const Piece& piece) { return isUseless(piece.remnant.box); });
}

std::vector<Remnant> StratumSearch::remnants() const {
    std::vector<Remnant> all = settled_;
    for (const Piece& piece : open_) all.push_back(piece.remnant);
    return all;
}

const Remnant& StratumSearch::lowestOpen() const {
    return std::ranges::min_element(open_, {}, [](const Piece& piece) { return piece.remnant.value.low; })
        ->remnant;
}

double Cluster::diameter() const {
    double longest = 0;
    for (const Range side : hull)
        longest = std::max(longest, side.size() / std::max(1.0, interval::smallestMagnitude(side)));
    return longest;
}

bool Cluster::isNear(const Vector& x, double drift) const {
    return isBeside(hull, x, drift) && (countsAsPoint() || isBesideAny(parts, x, drift));
}

bool Cluster::isHollow() const {
    return std::isfinite(diameter()) && !isBesideAny(parts, centreOf(hull), kWitnessDrift);
}

std::vector<Cluster> clustersOf(std::vector<Remnant> remnants, Work& work) {
    // Past this many, the boxes are nowhere near telling anything apart.
    constexpr std::size_t kMostCompared = 20'000;
    constexpr double kOverdraft = 1e7;
    const auto reach = [](Range side) {
        return Range::around(side.centre(), 2 * side.size() + 4 * resolutionAt(side));
    };
    const auto meet = [](Range a, Range b) { return a.low <= b.high && b.low <= a.high; };
    std::ranges::stable_sort(remnants, {}, [&](const Remnant& each) { return reach(each.box[0]).low; });
    std::vector<VariableBox> reaches;
    for (const Remnant& remnant : remnants)
        std::ranges::transform(remnant.box, std::back_inserter(reaches.emplace_back()), reach);
    std::vector<std::size_t> parents(remnants.size());
    if (remnants.size() <= kMostCompared) std::iota(parents.begin(), parents.end(), 0);
    const auto rootOf = [&](std::size_t i) {
        while (parents[i] != i) i = parents[i] = parents[parents[i]];
        return i;
    };
    for (std::size_t i = 0; i < remnants.size() && remnants.size() <= kMostCompared; ++i) {
        std::size_t j = i + 1;
        for (; j < remnants.size() && reaches[j][0].low <= reaches[i][0].high; ++j) {
            if (parents[i] != parents[j] && std::ranges::equal(reaches[i], reaches[j], meet))
                parents[rootOf(j)] = rootOf(i);
        }
        work.spend(static_cast<double>(j - i) / 2);
        // Out of work, the rest become one cluster: coarser, and still true.
        for (j = i + 1; work.left() < -kOverdraft && j < remnants.size(); ++j) parents[rootOf(j)] = rootOf(i);
        if (work.left() < -kOverdraft) break;
    }
    std::vector<Cluster> clusters(remnants.size());
    for (std::size_t i = 0; i < remnants.size(); ++i) {
        Cluster& cluster = clusters[rootOf(i)];
        cluster.hull.resize(remnants[i].box.size());
        std::ranges::transform(cluster.hull, remnants[i].box, cluster.hull.begin(), interval::hull);
        cluster.value = interval::hull(cluster.value, remnants[i].value);
        cluster.lumped = remnants.size() > kMostCompared || work.left() < -kOverdraft;
        cluster.parts.push_back(std::move(remnants[i]));
    }
    std::erase_if(clusters, [](const Cluster& cluster) { return cluster.parts.empty(); });
    return clusters;
}

Vector centreOf(const VariableBox& box) {
    return Vector::NullaryExpr(std::ssize(box), [&](Index i) { return box[i].centre(); });
}

}  // namespace kktlab
