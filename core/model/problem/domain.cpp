#include "core/model/problem/domain.h"

#include "core/model/base/random.h"

namespace kktlab {
namespace {

/// How far inside the domain to aim. A narrow domain needs a small margin.
constexpr double kWideMargin = 0.5;
constexpr double kUsualMargin = 1e-2;
constexpr double kNarrowMargin = 1e-5;
/// Of the random search, from its first attempt to its last.
constexpr double kRadiusGrowth = 1e5;

bool isSmoothAt(Evaluator& evaluator, const Vector& x) {
    const Vector everyRow = Vector::Ones(evaluator.problem().constraintCount());
    return evaluator.moveTo(x) && evaluator.lagrangianGradient(everyRow).allFinite();
}

/// Newton projections onto each violated domain condition in turn, aimed a little inside it.
Vector pushIntoDomain(const Problem& problem, Vector x, double margin) {
    ProblemDraft draft = problem.draft();
    const std::vector<NodeId> conditions = addDomainConditions(draft.graph);
    const Tape tape(draft.graph, conditions);
    Differentiator at(tape, x.size(), {});
    for (int pass = 0; pass < 40; ++pass) {
        at.moveTo(x);
        Vector move = Vector::Zero(x.size());
        Vector movers = Vector::Zero(x.size());
        for (Index i = 0; i < tape.outputCount(); ++i) {
            if (!(at.value(i) >= 0)) continue;
            double squaredSlope = 0;
            at.forEachPartial(i, [&](Index, double slope) { squaredSlope += slope * slope; });
            const double length = (at.value(i) + margin) / squaredSlope;
            if (!std::isfinite(length)) continue;
            at.forEachPartial(i, [&](Index variable, double slope) {
                move[variable] -= length * slope;
                movers[variable] += 1;
            });
        }
        if (move.isZero(0)) break;
        x += move.cwiseQuotient(movers.cwiseMax(1.0));
    }
    return x;
}

DomainFailure::Cause causeOfFailure(Op op, double secondOperand) {
    using enum DomainFailure::Cause;
    switch (op) {
    case Op::Log: return Logarithm;
    case Op::Sqrt: return SquareRoot;
    case Op::Asin: return Asin;
    case Op::Acos: return Acos;
    case Op::Divide: return secondOperand == 0 ? DivisionByZero : Overflow;
    case Op::Power:
    case Op::FixedPower: return Power;
    default: return Overflow;
    }
}

}  // namespace

bool objectiveIsTotal(const Problem& problem) {
    using enum Op;
    ProblemDraft draft = problem.draft();
    const Tape tape(draft.graph, std::span(&draft.objective, 1));
    for (NodeId id = 0; id < tape.size(); ++id) {
        const Node& node = tape[id];
        const auto isFiniteTerm = [](const Term& term) { return std::isfinite(term.weight); };
        if (std::ranges::count(std::array{LogDet, Divide, Power, Sqrt, Log, Tan, Asin, Acos}, node.op) > 0 ||
            !std::isfinite(node.constant) ||
            (node.op == FixedPower && (node.constant < 0 || !isInteger(node.constant))) ||
            (node.op == Sum && !std::ranges::all_of(tape.terms(node), isFiniteTerm)))
            return false;
    }
    return true;
}

std::vector<NodeId> addDomainConditions(Graph& graph) {
    std::vector<NodeId> conditions;
    const NodeId count = graph.size();
    for (NodeId id = 0; id < count; ++id) {
        const Node node = graph[id];
        if (isLeaf(node.op) || hasTerms(node.op) || !graph[node.a].varies) continue;
        const bool fractional = node.op == Op::FixedPower && !isInteger(node.constant);
        if (node.op == Op::Log || node.op == Op::Sqrt || node.op == Op::Power || fractional) {
            conditions.push_back(graph.scale(node.a, -1));
        } else if (node.op == Op::Asin || node.op == Op::Acos) {
            conditions.push_back(graph.sum({{node.a, 1}}, -1));
            conditions.push_back(graph.sum({{node.a, -1}}, -1));
        }
    }
    return conditions;
}

DomainFailure findDomainFailure(const Evaluator& evaluator) {
    const Tape& tape = evaluator.problem().tape();
    const auto values = evaluator.nodeValues();
    for (Index output = 0; output < tape.outputCount(); ++output) {
        NodeId culprit = tape.output(output);
        if (std::isfinite(values[culprit])) continue;
        for (NodeId previous = -1; previous != culprit;) {
            previous = culprit;
            tape.forEachOperand(tape[previous], [&](NodeId operand) {
                if (!std::isfinite(values[operand])) culprit = operand;
            });
        }
        const Node& node = tape[culprit];
        const FunctionId function = output == 0 ? FunctionId{} : FunctionId{output - 1};
        if (node.op == Op::LogDet) return {DomainFailure::Cause::LogDet, function};
        if (node.op <= Op::Sum) return {DomainFailure::Cause::Overflow, function};
        const double second = Tape::secondOperand(node, values.data());
        return {causeOfFailure(node.op, second), function, values[node.a], second};
    }
    return {};
}

std::optional<Vector> findPointInDomain(const Problem& problem, const Vector& x) {
    Evaluator evaluator(problem);
    if (isSmoothAt(evaluator, x)) return x;
    for (const double margin : {kWideMargin, kUsualMargin, kNarrowMargin}) {
        const Vector pushed = pushIntoDomain(problem, x, margin);
        if (isSmoothAt(evaluator, pushed)) return pushed;
    }
    Random random(1);
    const int attempts = std::clamp(4'000'000 / problem.tape().size(), 8, 400);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        // Ever farther from x, and at every fourth attempt from the origin, in case x overflows.
        const double radius = 0.1 * std::pow(kRadiusGrowth, static_cast<double>(attempt) / attempts);
        Vector trial = attempt % 4 == 3 ? Vector::Zero(x.size()) : x;
        for (double& coordinate : trial) coordinate += radius * random.uniform(attempt % 2 == 0 ? 0 : -1, 1);
        if (attempt < 8) trial = pushIntoDomain(problem, trial, kUsualMargin);
        if (isSmoothAt(evaluator, trial)) return trial;
    }
    return std::nullopt;
}

Vector genericPoint(Index variableCount) {
    return Vector::NullaryExpr(variableCount,
                               [](Index i) { return 0.5 - 0.1 * static_cast<double>((2 * i) % 5); });
}

}  // namespace kktlab
