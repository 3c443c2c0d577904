#include "core/words/export/scipy.h"

#include <algorithm>

#include "core/language/functions.h"
#include "core/model/linalg/dense.h"
#include "core/model/problem/evaluator.h"
#include "core/solve/run/option.h"
#include "core/solve/steps/applicability.h"
#include "core/words/export/printing.h"
#include "core/words/narration/choices.h"

namespace kktlab {
namespace {

std::string pythonList(const Vector& numbers) {
    std::string text;
    for (const double number : numbers) text += (text.empty() ? "" : ", ") + formatExact(number);
    return "[" + text + "]";
}

/// Writes one function. What is shared or deeply nested gets a line of its own.
class PythonFunction {
public:
    PythonFunction(const Graph& graph, NodeId output)
        : tape_(graph, std::span(&output, 1)), codes_(tape_.size()) {}

    std::string define(const std::string& name) {
        std::vector<int> uses(tape_.size());
        for (NodeId id = 0; id < tape_.size(); ++id)
            tape_.forEachOperand(tape_[id], [&](NodeId operand) { ++uses[operand]; });
        std::string text = "def " + name + "(x):\n";
        for (NodeId id = 0; id < tape_.size(); ++id) {
            codes_[id] = codeOf(tape_[id]);
            if (isLeaf(tape_[id].op) || uses[id] == 0 || (uses[id] == 1 && codes_[id].text.size() < 200))
                continue;
            text += "    v" + std::to_string(id) + " = " + codes_[id].text + "\n";
            codes_[id] = {"v" + std::to_string(id)};
        }
        return text + "    return " + codes_.back().text + "\n\n\n";
    }

private:
    enum class Binding : std::uint8_t { Sum, Product, Power, Atom };
    struct Code {
        std::string text;
        Binding binding = Binding::Atom;
    };

    std::string operand(NodeId id, Binding least) const {
        return codes_[id].binding >= least ? codes_[id].text : "(" + codes_[id].text + ")";
    }

    std::string operandList(const Node& node) const {
        std::string text;
        tape_.forEachOperand(node, [&](NodeId id) { text += (text.empty() ? "" : ", ") + codes_[id].text; });
        return text;
    }

    Code sum(const Node& node) const {
        const auto terms = tape_.terms(node);
        std::string text;
        const auto add = [&](double weight, const std::string& factor) {
            text += text.empty() ? (weight < 0 ? "-" : "") : weight < 0 ? " - " : " + ";
            text += factor.empty()          ? formatExact(std::abs(weight))
                    : std::abs(weight) == 1 ? factor
                                            : formatExact(std::abs(weight)) + "*" + factor;
        };
        if (terms.size() > 20) {
            add(1, "np.dot(" +
                       pythonList(
                           Vector::NullaryExpr(std::ssize(terms), [&](Index i) { return terms[i].weight; })) +
                       ", [" + operandList(node) + "])");
        } else {
            for (const Term& term : terms) add(term.weight, operand(term.node, Binding::Product));
        }
        if (node.constant != 0) add(node.constant, "");
        return {text, Binding::Sum};
    }

    Code codeOf(const Node& node) const {
        switch (node.op) {
        case Op::Constant:
            return {formatExact(node.constant), node.constant < 0 ? Binding::Sum : Binding::Atom};
        case Op::Variable: return {"x[" + std::to_string(node.a) + "]"};
        case Op::Sum: return sum(node);
        case Op::LogDet: return {"logdet(" + formatExact(node.constant) + ", [" + operandList(node) + "])"};
        case Op::Multiply:
        case Op::Divide:
            return {operand(node.a, Binding::Product) + (node.op == Op::Divide ? "/" : "*") +
                        operand(node.b, Binding::Power),
                    Binding::Product};
        case Op::Power:
            return {operand(node.a, Binding::Atom) + "**" + operand(node.b, Binding::Atom), Binding::Power};
        case Op::FixedPower:
            return {operand(node.a, Binding::Atom) + "**" + formatExact(node.constant), Binding::Power};
        default: break;
        }
        const std::string name = functionName(node.op);
        const bool inverse = node.op >= Op::Asin && node.op <= Op::Atan;
        return {(isBinary(node.op) ? name
                 : inverse         ? "np.arc" + name.substr(1)
                                   : "np." + name) +
                "(" + operandList(node) + ")"};
    }

    Tape tape_;
    std::vector<Code> codes_;
};

/// SciPy's inequalities are c(x) ≥ 0.
std::string constraintEntry(bool equality, const std::string& value, const std::string& jacobian) {
    const std::string sign = equality ? "" : "-";
    return std::string(R"(    {"type": ")") + (equality ? "eq" : "ineq") + R"(", "fun": lambda x: )" + sign +
           value + (jacobian.empty() ? "" : R"(, "jac": lambda x: )" + sign + jacobian) + "},\n";
}

/// Whether there are more than variables, or the affine ones are dependent.
bool hasSurplusEqualities(const Problem& problem, Evaluator& origin) {
    if (problem.equalityCount() > problem.variableCount()) return true;
    Matrix gradients(problem.equalityCount(), problem.variableCount());
    Index affine = 0;
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (problem.isAffine(row)) gradients.row(affine++) = origin.constraintGradient(row).transpose();
    }
    return affine > 0 && std::ssize(independentRows(gradients.topRows(affine))) < affine;
}

bool hasCurvedEquality(const Problem& problem) {
    for (Index row = 0; row < problem.equalityCount(); ++row) {
        if (!problem.isAffine(row)) return true;
    }
    return false;
}

constexpr const char* kDropSurplus = R"(
# SLSQP needs independent equalities, and no more than there are variables.
# It gets a largest such set at a point where all hold, and all are checked afterwards.
equalities = [c["fun"] for c in constraints if c["type"] == "eq"]


def residuals(x):
    return np.hstack([equality(x) for equality in equalities])


fit = least_squares(residuals, start, jac="3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14)
lengths = np.maximum(np.linalg.norm(fit.jac, axis=1), 1e-300)
triangle, order = qr(fit.jac.T / lengths, mode="r", pivoting=True)
kept = order[: np.count_nonzero(np.abs(triangle.diagonal()) > 1e-7)]
constraints = [c for c in constraints if c["type"] == "ineq"]
if kept.size > 0:
    constraints.append({"type": "eq", "fun": lambda x: residuals(x)[kept]})
)";

constexpr const char* kCheckSurplus = R"(violation = np.abs(residuals(result.x)).max()
if not violation <= 1e-6:
    result.message = f"No solution was found: an equality is off by {violation:.3g}"
)";

/// The call of SLSQP.
std::string solverCall(const Problem& problem, bool surplus) {
    std::string call =
        R"(result = minimize(f, start, method="SLSQP", jac="3-point", constraints=constraints, options={"ftol": 1e-12, "maxiter": 1000}))"
        "\n";
    if (!surplus) return call;
    // Curved equalities imply the dropped ones only near that point.
    return kDropSurplus + std::string(hasCurvedEquality(problem) ? "start = fit.x\n" : "") + call +
           kCheckSurplus;
}

}  // namespace

std::string problemAsScipy(const ProblemFile& file) {
    const Problem& problem = file.problem;
    if (const auto obstacle = needsDenseRoom(problem))
        throw UsageError("SciPy's SLSQP " + describeObstacle(problem, *obstacle) + ".");
    const ProblemDraft draft = problem.draft();
    Evaluator origin(problem, Vector::Zero(problem.variableCount()));
    const bool surplus = hasSurplusEqualities(problem, origin);
    std::string text = "import numpy as np\n";
    text += surplus ? "from scipy.linalg import qr\nfrom scipy.optimize import least_squares, minimize\n\n"
                    : "from scipy.optimize import minimize\n\n";
    if (!file.syntax.title.empty()) text += "# " + asOneLine(file.syntax.title) + "\n";
    text += "\n";
    const std::string objective = PythonFunction(draft.graph, draft.objective).define("f");
    std::string functions = objective;
    std::string entries;
    for (const bool equality : {true, false}) {
        std::string rows;
        std::vector<double> sides;
        for (Index row = 0; row < problem.constraintCount(); ++row) {
            if (problem.isEquality(row) != equality) continue;
            if (problem.constraintCount() > 12 && problem.isAffine(row)) {
                rows += "    " + pythonList(origin.constraintGradient(row)) + ",\n";
                sides.push_back(-origin.constraints()[row]);
                continue;
            }
            const std::string name = constraintCode(problem, row);
            if (problem.isNamed(row)) functions += "# " + asOneLine(problem.constraintName(row)) + "\n";
            functions += PythonFunction(draft.graph, draft.constraints[problem.writtenPlace(row)].function)
                             .define(name);
            entries += constraintEntry(equality, name + "(x)", "");
        }
        if (sides.empty()) continue;
        const std::string matrix = equality ? "A" : "C";
        const std::string side = equality ? "b" : "d";
        functions += matrix + " = np.array([\n" + rows + "])\n" + side + " = np.array(" +
                     pythonList(Eigen::Map<Vector>(sides.data(), std::ssize(sides))) + ")\n\n\n";
        entries += constraintEntry(equality, "(" + matrix + " @ x - " + side + ")", matrix);
    }
    if (functions.find("logdet(") != std::string::npos) {
        text +=
            "def logdet(order, upper):\n    matrix = np.zeros((order, order))\n    "
            "matrix[np.triu_indices(order)] = upper\n    return np.log(np.linalg.eigvalsh(matrix, "
            "\"U\")).sum()\n\n\n";
    }
    std::string names;
    for (const std::string& name : problem.variables())
        names += (names.empty() ? "\"" : ", \"") + name + "\"";
    return text + functions + "constraints = [\n" + entries + "]\nstart = np.array(" +
           pythonList(file.start) + ", dtype=float)\n" + solverCall(problem, surplus) +
           "print(result.message)\nprint(\"objective =\", " +
           (problem.sense() == Sense::Maximize ? "-" : "") + "result.fun)\nfor name, value in zip([" + names +
           "], result.x):\n    print(name, \"=\", value)\n";
}

}  // namespace kktlab
