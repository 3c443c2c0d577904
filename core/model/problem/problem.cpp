#include "core/model/problem/problem.h"

#include <map>

#include "core/model/base/words.h"
#include "core/model/expression/differentiator.h"

namespace kktlab {

namespace {

/// A name that several rows share gets a number in each. One like g1 only repeats what the row is called
/// anyway.
std::vector<std::string> namesByRow(const std::vector<ConstraintNode>& constraints,
                                    const std::vector<Index>& places) {
    std::map<std::string, std::pair<int, int>> counts;
    for (const auto& [kind, function, name] : constraints) {
        const bool usual = name.empty() || ((name[0] == 'g' || name[0] == 'h') &&
                                            std::ranges::all_of(name.substr(1), isDigit));
        if (!usual) ++counts[name].first;
    }
    std::vector<std::string> names(counts.empty() ? 0 : places.size());
    for (std::size_t row = 0; row < names.size(); ++row) {
        const auto found = counts.find(constraints[places[row]].name);
        if (found == counts.end()) continue;
        auto& [count, seen] = found->second;
        names[row] = displayName(found->first.substr(0, 40)) +
                     (count == 1 ? "" : (isDigit(found->first.back()) ? "," : "") + subscript(++seen));
        std::ranges::replace(names[row], '_', ' ');
    }
    return names;
}

Letters lettersFor(const ProblemDraft& draft) {
    const auto firstFree = [&](std::string_view choices) {
        const auto free = std::ranges::find_if(choices, [&](char letter) {
            return std::ranges::none_of(draft.variables, [&](const std::string& name) {
                return name[0] == letter && (name.size() == 1 || name[1] == '_' || isDigit(name[1]));
            });
        });
        return free == choices.end() ? choices[0] : *free;
    };
    return {draft.sense == Sense::Minimize ? 'f' : 'F', firstFree("hcH"), firstFree("gqG")};
}

}  // namespace

void ProblemDraft::bound(Index variable, Range range) {
    for (const auto& [sign, end] : {std::pair(-1.0, range.low), std::pair(1.0, range.high)}) {
        if (std::isfinite(end))
            constraints.push_back(
                {ConstraintKind::Inequality, graph.sum({{graph.variable(variable), sign}}, -sign * end)});
    }
}

Problem::Problem(const ProblemDraft& draft) {
    std::vector<NodeId> outputs{draft.objective};
    std::vector<Index> writtenPlaces;
    std::vector<Index> rows(draft.constraints.size());
    const auto appendRows = [&](ConstraintKind kind) {
        for (Index place = 0; place < std::ssize(draft.constraints); ++place) {
            if (draft.constraints[place].kind != kind) continue;
            rows[place] = std::ssize(writtenPlaces);
            writtenPlaces.push_back(place);
            outputs.push_back(draft.constraints[place].function);
        }
    };
    appendRows(ConstraintKind::Equality);
    const Index equalities = std::ssize(writtenPlaces);
    appendRows(ConstraintKind::Inequality);
    std::vector<std::string> names = namesByRow(draft.constraints, writtenPlaces);
    compiled_ = std::make_shared<const Compiled>(
        Compiled{Tape(draft.graph, outputs), draft.variables, draft.sense, equalities,
                 std::move(writtenPlaces), std::move(rows), std::move(names), draft.convention,
                 draft.letters ? *draft.letters : lettersFor(draft)});
    setParameters(draft.parameters);
}

void Problem::setParameters(std::vector<double> values) {
    parameters_ = std::move(values);
    const Differentiator constants(tape(), variableCount(), parameters_);
    structures_ =
        std::make_shared<const std::vector<Structure>>(findStructure(tape(), constants.nodeValues()));
}

Problem Problem::withParameters(std::vector<double> values) const {
    Problem changed = *this;
    changed.setParameters(std::move(values));
    return changed;
}

bool Problem::operator==(const Problem& other) const {
    return parameters_ == other.parameters_ &&
           (compiled_ == other.compiled_ || *compiled_ == *other.compiled_);
}

double Problem::lagrangianSign() const {
    return compiled_->convention == Convention::Usual  ? asTyped(1)
           : compiled_->convention == Convention::Plus ? 1
                                                       : -1;
}

bool Problem::isNamed(Index row) const {
    return !compiled_->names.empty() && !compiled_->names[row].empty();
}

std::string Problem::constraintName(Index row) const {
    if (isNamed(row)) return compiled_->names[row];
    return isEquality(row) ? compiled_->letters.equality + subscript(row + 1)
                           : compiled_->letters.inequality + subscript(row - equalityCount() + 1);
}

std::string Problem::multiplierName(Index row) const {
    return (isEquality(row) ? "λ" : "μ") +
           (isNamed(row) ? "(" + constraintName(row) + ")" : constraintName(row).substr(1));
}

std::string Problem::curveName(Index row) const {
    return constraintName(row) + (isNamed(row) ? "" : " = 0");
}

Problem Problem::opposite() const {
    ProblemDraft copy = draft();
    copy.sense = sense() == Sense::Minimize ? Sense::Maximize : Sense::Minimize;
    copy.objective = copy.graph.scale(copy.objective, -1);
    return Problem(copy);
}

ProblemDraft Problem::draft() const {
    ProblemDraft copy;
    copy.variables = variables();
    copyInto(copy, copy.graph.variables(variableCount()));
    return copy;
}

void Problem::copyInto(ProblemDraft& target, std::span<const NodeId> substitutes) const {
    const std::vector<NodeId> copies = target.graph.import(tape(), substitutes, parameters_);
    target.sense = sense();
    target.convention = compiled_->convention;
    target.letters = compiled_->letters;
    target.objective = copies[tape().output(0)];
    target.constraints.clear();
    for (const Index row : compiled_->rows) {
        target.constraints.push_back({isEquality(row) ? ConstraintKind::Equality : ConstraintKind::Inequality,
                                      copies[tape().output(1 + row)],
                                      isNamed(row) ? constraintName(row) : ""});
    }
}

}  // namespace kktlab
