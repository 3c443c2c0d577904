#include "core/solve/proof/curves.h"

#include <numeric>

#include "core/model/base/random.h"
#include "core/solve/bounds/germ.h"
#include "core/solve/proof/witness.h"

namespace kktlab {
namespace {

constexpr int kParametrizations = 8;
constexpr int kCurvesEach = 40;

/// The feasible set, with some equalities solved for a variable each.
class Parametrization {
public:
    explicit Parametrization(const ExactProblem& problem)
        : set_(problem.feasibleSet()), objective_(problem.objective) {
        for (Index i = 0; i < problem.variableCount(); ++i) coordinates_.push_back(set_.formulas.variable(i));
        std::vector<Condition> kept;
        for (std::size_t i = 0; i < set_.conditions.size(); ++i) {
            if (i < problem.domain.size() || !problem.implied[i - problem.domain.size()])
                kept.push_back(set_.conditions[i]);
        }
        set_.conditions = std::move(kept);
    }

    void solveEqualities(Random& random, Work& work) {
        const auto n = static_cast<int>(coordinates_.size());
        for (std::size_t i = 0; i < set_.conditions.size() && !work.exhausted(); ++i) {
            for (int tried = 0, first = random.below(n); tried < n && set_.conditions[i].allowed == kZero;
                 ++tried) {
                const NodeId variable = set_.formulas.variable((first + tried) % n);
                std::vector<Condition> needs;
                work.spend(30.0 * set_.formulas.size());
                const auto solution = solvedFor(variable, set_.conditions[i].node, needs, random);
                if (!solution) continue;
                set_.conditions[i] = {*solution, {}};
                set_.conditions.insert(set_.conditions.end(), needs.begin(), needs.end());
                const auto substitute = [&](NodeId& id) {
                    id = set_.formulas.replaced(id, variable, *solution);
                };
                substitute(objective_);
                std::ranges::for_each(coordinates_, substitute);
                for (Condition& condition : set_.conditions) substitute(condition.node);
            }
        }
    }

    /// The coordinates and then the objective, if the curve is proved feasible.
    std::optional<std::vector<Germ>> follow(const std::vector<Germ>& curve, Work& work) const {
        std::vector<NodeId> roots = coordinates_;
        roots.push_back(objective_);
        for (const Condition& condition : set_.conditions) roots.push_back(condition.node);
        std::vector<Germ> germs = germsAlong(set_.formulas, roots, curve, work);
        for (std::size_t i = 0; i < set_.conditions.size(); ++i) {
            if (!germs[coordinates_.size() + 1 + i].meets(set_.conditions[i].allowed)) return std::nullopt;
        }
        germs.resize(coordinates_.size() + 1);
        return germs;
    }

    /// s·df/ds, for a curve whose coordinates have the rates s·dx/ds. It shows a fall as slow as log s.
    Germ rateOfObjective(const std::vector<Germ>& curve, const std::vector<Germ>& rates, Work& work) {
        const std::vector<NodeId> gradient = set_.formulas.gradient(objective_, std::ssize(curve));
        const std::vector<Germ> slopes = germsAlong(set_.formulas, gradient, curve, work);
        Germ total;
        for (std::size_t i = 0; i < curve.size(); ++i)
            total = rates[i].isZero() ? total : total + slopes[i] * rates[i];
        return total;
    }

    /// Where a variable alone makes a denominator or a logarithm's operand zero.
    std::vector<std::vector<Real>> poles() const {
        std::vector<std::vector<Real>> found(coordinates_.size());
        for (const auto& [node, allowed] : set_.conditions) {
            for (const Operand& factor : set_.formulas.asPowers(node)) {
                const Expression sum = set_.formulas.asSum(factor.node);
                if (sum.operands.size() != 1 || set_.formulas[sum.operands[0].node].op != Op::Variable)
                    continue;
                if (allowed.withoutZero)
                    found[set_.formulas[sum.operands[0].node].variable()].push_back(-sum.number /
                                                                                    sum.operands[0].number);
            }
        }
        return found;
    }

private:
    /// Solves function = 0 where it is affine in `part`, and `part` alone holds the variable.
    std::optional<NodeId> solvedAffinely(NodeId variable, NodeId part, NodeId function,
                                         std::vector<Condition>& needs) {
        Formulas& formulas = set_.formulas;
        const auto n = static_cast<Index>(coordinates_.size());
        const NodeId unknown = formulas.variable(n);
        function = formulas.replaced(function, part, unknown);
        if (formulas.uses(function, variable)) return std::nullopt;
        const NodeId slope = formulas.gradient(function, n + 1).back();
        if (formulas.uses(slope, unknown)) return std::nullopt;
        needs.push_back({slope, kNonzero});
        return formulas.product({{formulas.replaced(function, unknown, formulas.constant(0))}, {slope, -1}},
                                -1);
    }

    std::optional<NodeId> solvedFor(NodeId variable, NodeId function, std::vector<Condition>& needs,
                                    Random& random) {
        Formulas& formulas = set_.formulas;
        if (!formulas.uses(function, variable)) return std::nullopt;
        if (const auto direct = solvedAffinely(variable, variable, function, needs)) return direct;
        for (const NodeId id : formulas.nodesUnder({&function, 1})) {
            const Expression node = formulas[id];
            if ((node.op != Op::FixedPower && node.op != Op::Exp && node.op != Op::Log) ||
                !formulas.uses(id, variable))
                continue;
            auto value = solvedAffinely(variable, id, function, needs);
            if (!value) continue;
            const bool even = node.number.isWhole() && isEven(node.number.value());
            const int sign = node.op == Op::FixedPower && node.number.isWhole() ? 1 - 2 * random.below(2) : 1;
            if (!even) value = formulas.scale(*value, sign);
            if (node.op != Op::Log) needs.push_back({*value, kPositive});
            const NodeId operand = node.op == Op::FixedPower
                                       ? formulas.product({{*value, Real(1) / node.number}}, sign)
                                       : formulas.call(node.op == Op::Exp ? Op::Log : Op::Exp, {{*value}});
            return solvedFor(variable, formulas.subtract(node.operands[0].node, operand), needs, random);
        }
        return std::nullopt;
    }

    PointSet set_;
    NodeId objective_;
    std::vector<NodeId> coordinates_;
};

/// A multiple of a power of s, the simple ones most often. Sometimes zero.
Germ::Term randomTerm(Random& random, int highestPower) {
    constexpr std::array kSizes{Fraction{1}, Fraction{1}, Fraction{1},    Fraction{0},
                                Fraction{0}, Fraction{2}, Fraction{1, 2}, Fraction{3, 2}};
    const int power = random.below(2) == 0 ? 1 : 1 + random.below(highestPower);
    const Real size = kSizes[random.below(kSizes.size())];
    return {power, random.below(2) == 0 ? size : -size};
}

double limitOf(const Germ& germ) {
    const Germ::Term lead = germ.lead();
    if (germ.tendsToZero()) return 0;
    if (lead.power.isZero()) return lead.coefficient.value();
    return lead.power.negative() && lead.coefficient.nonzero() ? lead.coefficient.value() * kInfinity : kNaN;
}

int signOf(const Germ& germ) {
    return germ.meets(kPositive) ? 1 : germ.meets(kNegative) ? -1 : 0;
}

/// Along origin + moves, one term for each variable.
std::optional<Escape> escapeAlong(Parametrization& set, const RealVector& origin,
                                  const std::vector<Germ::Term>& moves, Work& work) {
    std::vector<Germ> curve;
    std::vector<Germ> rates;
    for (std::size_t i = 0; i < origin.size(); ++i) {
        curve.push_back(Germ({moves[i]}) + origin[i]);
        rates.push_back(Germ({moves[i]}) * moves[i].power);
    }
    const auto germs = set.follow(curve, work);
    if (!germs) return std::nullopt;
    const Germ::Term value = germs->back().lead();
    if (!value.power.negative() || !(value.coefficient.range().low < 0)) return std::nullopt;
    if (!value.coefficient.negative()) {
        const Germ::Term rate = set.rateOfObjective(curve, rates, work).lead();
        if (rate.power.positive() || !rate.coefficient.positive()) return std::nullopt;
    }
    const auto n = static_cast<Index>(origin.size());
    Escape escape{Vector(n), Vector(n), Vector(n), Ray{Vector(n), Vector(n)}};
    for (Index i = 0; i < n; ++i) {
        const Germ& coordinate = (*germs)[i];
        escape.limit[i] = limitOf(coordinate);
        escape.signs[i] = signOf(coordinate);
        const Germ move = coordinate.tendsToZero() ? coordinate : coordinate + -origin[i];
        escape.sides[i] = move.tendsToZero() ? signOf(move) : 0;
        const auto line = coordinate.asLineToInfinity();
        if (!line) escape.ray.reset();
        if (escape.ray) std::tie(escape.ray->origin[i], escape.ray->direction[i]) = *line;
    }
    if (escape.ray) escape.ray->direction.stableNormalize();
    return escape;
}

}  // namespace

std::optional<Escape> findEscape(const ExactProblem& problem, const std::vector<Ray>& rays,
                                 const std::vector<Vector>& points, Work& work) {
    const auto n = static_cast<std::size_t>(problem.variableCount());
    Random random(5);
    std::vector<RealVector> origins{RealVector(n)};
    for (const Vector& point : points) {
        for (const double tolerance : {1e-2, 1e-9}) origins.push_back(snapped(point, tolerance));
    }
    std::vector<Germ::Term> moves(n);
    for (int round = 0; round < kParametrizations && !work.exhausted(); ++round) {
        Parametrization set(problem);
        if (round > 0) set.solveEqualities(random, work);
        for (std::size_t k = 0; k < 2 * rays.size() && round < 2; ++k) {
            const Ray& ray = rays[k / 2];
            const double tolerance = k % 2 == 0 ? 1e-3 : 1e-9;
            const RealVector direction = snapped(ray.direction / maxAbs(ray.direction), tolerance);
            for (std::size_t i = 0; i < n; ++i) moves[i] = {-1, direction[i]};
            if (auto escape = escapeAlong(set, snapped(ray.origin, tolerance), moves, work)) return escape;
        }
        const std::vector<std::vector<Real>> poles = set.poles();
        for (int count = 0; count < kCurvesEach && !work.exhausted(); ++count) {
            RealVector origin = origins[random.below(static_cast<int>(origins.size()))];
            for (std::size_t i = 0; i < n; ++i) {
                moves[i] = randomTerm(random, 2);
                if (!poles[i].empty() && random.below(2) == 0) {
                    origin[i] = poles[i][random.below(static_cast<int>(poles[i].size()))];
                } else {
                    moves[i].power = -moves[i].power;
                }
            }
            if (auto escape = escapeAlong(set, origin, moves, work)) return escape;
        }
    }
    return std::nullopt;
}

Departures findDepartures(const ExactProblem& problem, const RealVector& x, Work& work) {
    const Real value = problem.formulas.valuesAt({&problem.objective, 1}, x)[0];
    Random random(6);
    Departures found;
    for (int round = 0; round < kParametrizations; ++round) {
        Parametrization set(problem);
        if (round % 2 == 1) set.solveEqualities(random, work);
        for (int count = 0; count < 2 * kCurvesEach && !work.exhausted() && !(found.rises && found.falls);
             ++count) {
            std::vector<Germ> curve;
            for (const Real& coordinate : x) curve.push_back(Germ({randomTerm(random, 3)}) + coordinate);
            auto germs = set.follow(curve, work);
            if (!germs) continue;
            double first = kInfinity;
            for (std::size_t i = 0; i < x.size(); ++i) {
                Germ& move = (*germs)[i] = (*germs)[i] + -x[i];
                if (!move.isZero())
                    first = std::min(first, move.tendsToZero() ? move.lead().power.value() : 0);
            }
            if (first == 0) continue;
            const Germ change = germs->back() + -value;
            found.rises = found.rises || change.meets(kPositive);
            if (found.falls || !change.meets(kNegative)) continue;
            found.falls = Vector::NullaryExpr(std::ssize(x), [&](Index i) {
                              const Germ::Term lead = (*germs)[i].lead();
                              return lead.power.value() == first ? lead.coefficient.value() : 0;
                          }).normalized();
        }
    }
    return found;
}

}  // namespace kktlab
