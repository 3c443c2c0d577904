#include "core/solve/proof/exact_problem.h"

#include <map>
#include <numbers>

#include "core/solve/bounds/contractor.h"

namespace kktlab {
namespace {

constexpr double kMostExactEntries = 300'000;

class Importer {
public:
    explicit Importer(ExactProblem& target) : target_(target), formulas_(target.formulas) {}

    std::vector<NodeId> import(const NodeList& source) {
        for (NodeId id = 0; id < source.size(); ++id) copies_.push_back(copyOf(source, source[id]));
        return copies_;
    }

private:
    NodeId require(NodeId node, const Bounds& allowed) {
        const bool plain = formulas_.isConstant(node) && allowed.holds(formulas_[node].number.range());
        if (!plain && std::ranges::count(target_.domain, Condition{node, allowed}) == 0)
            target_.domain.push_back({node, allowed});
        return node;
    }

    NodeId powerOf(NodeId base, const Real& exponent) {
        const Bounds allowed{exponent.isWhole() ? interval::kEverything : kAtLeastZero.range,
                             exponent.negative()};
        if (allowed != Bounds{})
            require(exponent.isWhole() ? formulas_.asMultiple(base).node : base, allowed);
        return formulas_.raise(base, exponent);
    }

    NodeId call(Op op, NodeId a) { return formulas_.call(op, {{a}}); }

    NodeId inverseSine(NodeId a) {
        for (const int sign : {1, -1}) require(formulas_.sum({{a, sign}}, 1), kAtLeastZero);
        return call(Op::Asin, a);
    }

    /// By elimination. The matrix is positive definite where every pivot is positive.
    NodeId logDeterminant(std::span<const Term> upper, std::size_t order) {
        std::vector<std::vector<NodeId>> entries(order, std::vector<NodeId>(order));
        for (std::size_t i = 0, next = 0; i < order; ++i) {
            for (std::size_t j = i; j < order; ++j) entries[i][j] = copies_[upper[next++].node];
        }
        std::vector<Operand> logarithms;
        for (std::size_t k = 0; k < order; ++k) {
            logarithms.push_back({call(Op::Log, require(entries[k][k], kPositive))});
            for (std::size_t i = k + 1; i < order; ++i) {
                for (std::size_t j = i; j < order; ++j)
                    entries[i][j] = formulas_.subtract(
                        entries[i][j],
                        formulas_.product({{entries[k][i]}, {entries[k][j]}, {entries[k][k], -1}}));
            }
        }
        return formulas_.sum(logarithms);
    }

    /// Like Formulas::asMultiple, for a factor that is no fraction: the graph has multiplied 2π(r − 3) out.
    Operand asMultiple(const NodeList& source, NodeId id) {
        const Node& node = source[id];
        if (node.op != Op::Sum || formulas_[copies_[id]].op != Op::Sum) return {copies_[id]};
        const auto terms = source.terms(node);
        const double first = std::ranges::min_element(terms, {}, &Term::node)->weight;
        std::vector<Operand> parts;
        for (const Term& term : terms)
            parts.push_back({copies_[term.node], Real::typed(term.weight / first)});
        const Real offset = Real::typed(node.constant / first);
        const bool exact = offset.fraction() && std::ranges::all_of(parts, [](const Operand& part) {
                               return part.number.fraction().has_value();
                           });
        return exact ? Operand{formulas_.sum(parts, offset), Real::typed(first)} : Operand{copies_[id]};
    }

    NodeId copyOf(const NodeList& source, const Node& node) {
        if (node.op == Op::Constant) return formulas_.constant(Real::typed(node.constant));
        if (node.op == Op::Variable) return formulas_.variable(node.a);
        if (node.op == Op::Parameter)
            return formulas_.constant(Real::typed(target_.problem.parameters()[node.a]));
        if (node.op == Op::LogDet)
            return logDeterminant(source.terms(node), static_cast<std::size_t>(node.constant));
        if (node.op == Op::Sum) {
            std::vector<Operand> terms;
            for (const Term& term : source.terms(node))
                terms.push_back({copies_[term.node], Real::typed(term.weight)});
            return formulas_.sum(terms, Real::typed(node.constant));
        }
        const NodeId a = copies_[node.a];
        const NodeId b = isBinary(node.op) ? copies_[node.b] : a;
        switch (node.op) {
        case Op::Multiply: {
            const Operand left = asMultiple(source, node.a);
            const Operand right = asMultiple(source, node.b);
            return formulas_.product({{left.node}, {right.node}}, left.number * right.number);
        }
        case Op::Divide: return formulas_.multiply(a, powerOf(b, -1));
        case Op::Power:
            if (formulas_.isConstant(b)) return powerOf(a, Real(formulas_[b].number));
            target_.bases.push_back(a);
            return call(Op::Exp, formulas_.multiply(b, call(Op::Log, require(a, kPositive))));
        case Op::FixedPower: return powerOf(a, Real::typed(node.constant));
        case Op::Sqrt: return powerOf(a, Fraction{1, 2});
        case Op::Log: return call(Op::Log, require(a, kPositive));
        case Op::Tan: return formulas_.multiply(call(Op::Sin, a), powerOf(call(Op::Cos, a), -1));
        case Op::Asin: return inverseSine(a);
        case Op::Acos: return formulas_.sum({{inverseSine(a), -1}}, Real::typed(std::numbers::pi / 2));
        case Op::Min:
        case Op::Max: return formulas_.call(node.op, {{a}, {b}});
        default: return call(node.op, a);
        }
    }

    ExactProblem& target_;
    Formulas& formulas_;
    std::vector<NodeId> copies_;
};

/// Takes each equality as a linear form in its terms.
std::vector<bool> findImplied(const Formulas& formulas, std::span<const NodeId> equalities) {
    constexpr double kMostSteps = 1e6;
    std::vector<bool> implied(equalities.size());
    std::map<NodeId, std::size_t> columns;
    for (const NodeId equality : equalities) {
        for (const Operand& term : formulas.asSum(equality).operands)
            columns.emplace(term.node, columns.size());
    }
    if (std::pow(equalities.size(), 2) * static_cast<double>(columns.size()) > kMostSteps) return implied;
    Echelon forms(columns.size() + 1);
    for (std::size_t i = 0; i < equalities.size(); ++i) {
        const Expression sum = formulas.asSum(equalities[i]);
        RealVector form(columns.size() + 1);
        form.back() = sum.number;
        for (const Operand& term : sum.operands) form[columns[term.node]] = term.number;
        implied[i] = std::ranges::count(equalities.first(i), equalities[i]) > 0 ||
                     forms.add(form) == Echelon::Row::Dependent;
    }
    return implied;
}

/// A bound typed as π/2 is that number, so on 0 ≤ t ≤ π/2 the cosine is never negative. Intervals alone could
/// not tell on which side of the pole such a bound lies.
void signTrigonometricPoles(ExactProblem& problem) {
    Work work(kInfinity, {});
    std::vector<Condition> bounds;
    for (Index row = 0; row < std::ssize(problem.rows); ++row) {
        if (problem.degreeOf(problem.rows[row]) == 1)
            bounds.push_back({problem.rows[row], problem.allowed(row)});
    }
    for (Condition& condition : problem.domain) {
        const Expression& node = problem.formulas[condition.node];
        if ((node.op != Op::Sin && node.op != Op::Cos) || condition.allowed != kNonzero) continue;
        Contractor system(problem.formulas, bounds, {&node.operands[0].node, 1}, work);
        VariableBox box(problem.variableCount(), interval::kEverything);
        if (!system.contract(box) || !system.contract(box)) return;
        const double shift = node.op == Op::Cos ? 0.5 : 0;
        const Range angle = system.value(0).range;
        const double slack = 8 * kTypedUnits * kEpsilon * interval::largestMagnitude(angle);
        const double arch = std::floor((angle.low + slack) / std::numbers::pi + shift);
        if (slack < 1e-9 && (angle.high - slack) / std::numbers::pi + shift <= arch + 1)
            condition.allowed = isEven(arch) ? kPositive : kNegative;
    }
}

int writtenDegree(const Expression& node, const std::vector<int>& known) {
    constexpr double kNone = ExactProblem::kNoPolynomial;
    double degree = node.op == Op::Variable ? 1 : 0;
    for (const Operand& operand : node.operands)
        degree = node.op == Op::Multiply ? degree + known[operand.node]
                                         : std::max<double>(degree, known[operand.node]);
    if (node.op == Op::FixedPower)
        degree *= node.number.isWhole() && node.number.positive() ? node.number.value() : kNone;
    const bool polynomial = node.op <= Op::Multiply || node.op == Op::FixedPower;
    return static_cast<int>(polynomial ? std::min(degree, kNone) : kNone);
}

}  // namespace

bool ExactProblem::fits(const Problem& problem) {
    const Tape& tape = problem.tape();
    double entries = 0;
    for (NodeId id = 0; id < tape.size(); ++id) {
        const Node& node = tape[id];
        entries += node.op == Op::LogDet ? 4 * std::pow(node.constant, 4) : node.op == Op::Sum ? node.b : 2;
    }
    return entries <= kMostExactEntries;
}

ExactProblem::ExactProblem(Problem source) : problem(std::move(source)) {
    const Tape& tape = problem.tape();
    const std::vector<NodeId> copies = Importer(*this).import(tape);
    const Expression whole = formulas.asSum(copies[tape.output(0)]);
    objective = formulas.sum(whole.operands);
    offset = whole.number;
    for (Index row = 0; row < problem.constraintCount(); ++row) rows.push_back(copies[tape.output(1 + row)]);
    implied = findImplied(formulas, std::span(rows).first(problem.equalityCount()));
    implied.resize(rows.size());
    for (NodeId id = 0; id < formulas.size(); ++id) degrees.push_back(writtenDegree(formulas[id], degrees));
    signTrigonometricPoles(*this);
}

double ExactProblem::smear() const {
    constexpr int kUsualDegree = 6;
    int degree = degreeOf(objective);
    for (const NodeId row : rows) degree = std::max(degree, degreeOf(row));
    return 30 *
           std::pow(kEpsilon, 1.0 / (degree == kNoPolynomial ? kUsualDegree : std::clamp(degree, 1, 12)));
}

bool ExactProblem::hasPositiveBases(Work& work) const {
    if (bases.empty()) return true;
    // Only by the constraints that hold no such power, since the others assume it.
    PointSet set = feasibleSet();
    std::erase_if(set.conditions, [&](const Condition& condition) {
        return condition.allowed.withoutZero || degreeOf(condition.node) == kNoPolynomial;
    });
    return std::ranges::all_of(bases, [&](NodeId base) {
        PointSet outside = set;
        outside.conditions.push_back({base, kAtMostZero});
        return isProvedEmpty(outside, work);
    });
}

PointSet ExactProblem::feasibleSet() const {
    PointSet set{formulas, domain, VariableBox(variableCount(), interval::kEverything)};
    for (Index row = 0; row < std::ssize(rows); ++row) set.conditions.push_back({rows[row], allowed(row)});
    return set;
}

PointSet ExactProblem::sublevelSet(double most) const {
    PointSet set = feasibleSet();
    set.conditions.push_back({objective, {{-kInfinity, most}}});
    return set;
}

}  // namespace kktlab
