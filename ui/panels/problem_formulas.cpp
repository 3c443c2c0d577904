#include "ui/panels/problem_formulas.h"

#include "core/model/base/words.h"
#include "core/words/algebra/working.h"
#include "core/words/narration/answer_card.h"
#include "core/words/narration/table.h"
#include "ui/style/theme.h"
#include "ui/typeset/formula.h"

namespace kktlab {
namespace {

constexpr double kFormulaSize = 17;
constexpr double kWorkingSize = 15;
constexpr Index kMostLines = 10;

TypesetBox mathBox(const std::string& text, double size, Ink ink = {}) {
    return typesetMath(QString::fromStdString(text), size, colorOf(ink));
}

TypesetBox asideBox(const std::string& text) {
    return typeset(RichText{} << TextSpan{text, Hue::Muted}, 12);
}

TypesetBox swatch(const std::string& name, Ink ink) {
    QPainterPath dot;
    dot.addEllipse(QPointF(5, -4.5), 5, 5);
    return TypesetBox(dot, colorOf(ink)).append(mathBox(" " + name + ":  ", kFormulaSize, ink));
}

FormulaList::Entry variableLine(const ProblemFile& file) {
    std::vector<std::string> variables;
    for (const std::string& name :
         std::span(file.problem.variables()).first(std::min<std::size_t>(file.problem.variableCount(), 9)))
        variables.push_back(displayName(name));
    if (variables.size() == 9)
        variables = {variables[0], variables[1], "…", displayName(file.problem.variables().back())};
    FormulaList::Entry line{asideBox(variables.size() == 1 ? "in the variable " : "in the variables ")};
    for (const std::string& name : variables)
        line.pieces.push_back(mathBox(name + (&name == &variables.back() ? "" : ", "), kWorkingSize));
    return line;
}

}  // namespace

std::vector<FormulaList::Entry> problemFormulas(const ProblemFile& file, VariableList list) {
    const ProblemSyntax& syntax = file.syntax;
    const bool maximizes = syntax.sense == Sense::Maximize;
    std::vector<FormulaList::Entry> lines{
        {mathBox(syntax.bothExtremes             ? "extremize  "
                 : maximizes                     ? "maximize  " + objectiveSymbol(file.problem) + " = "
                 : list == VariableList::Omitted ? "minimize  " + objectiveSymbol(file.problem) + " = "
                                                 : "minimize  ",
                 kFormulaSize),
         typesetExpression(syntax.objective, kFormulaSize)}};
    const Index shown = std::min(std::ssize(syntax.constraints), kMostLines);
    for (Index place = 0; place < shown; ++place) {
        const ConstraintSyntax& constraint = syntax.constraints[place];
        const Index row = file.problem.rowAt(file.layout.firstPlaces[place]);
        const Index last = file.problem.rowAt(file.layout.firstPlaces[place + 1] - 1);
        const std::string names =
            file.problem.constraintName(row) + (last > row ? "…" + file.problem.constraintName(last) : "");
        lines.push_back(
            {swatch(names, file.problem.ink(row)),
             typesetRelation(constraint.left, constraint.relation, constraint.right, kFormulaSize), row});
    }
    if (shown < std::ssize(syntax.constraints))
        lines.push_back(
            {asideBox("and " + std::to_string(std::ssize(syntax.constraints) - shown) + " more")});
    if (list == VariableList::Shown) lines.push_back(variableLine(file));
    if (const std::string own = nameOfObjective(file);
        own != objectiveSymbol(file.problem) && !syntax.objectiveName.empty())
        lines.push_back({mathBox(own, kWorkingSize),
                         {asideBox(" is called "), mathBox(objectiveSymbol(file.problem), kWorkingSize),
                          asideBox(" in pictures and runs")}});
    Index definitions = 0;
    for (const DefinitionSyntax& definition : syntax.definitions) {
        if (definition.isParameter || ++definitions > 4) continue;
        lines.push_back(
            {asideBox("where "), typesetRelation({Syntax::Kind::Name, {}, definition.name.text},
                                                 Relation::Equal, definition.value, kWorkingSize)});
    }
    return lines;
}

std::vector<FormulaList::Entry> workingFormulas(const ProblemFile& file) {
    const std::optional<Working> working = writeOutKkt(file);
    if (!working) return {{asideBox("Only a small problem in scalars is written out.")}};
    const Problem& problem = file.problem;
    const Syntax zero{Syntax::Kind::Number, {}, "0"};
    std::vector<FormulaList::Entry> lines{{mathBox(lagrangianSymbol(problem) + " = ", kWorkingSize),
                                           typesetExpression(working->lagrangian, kWorkingSize)}};
    for (Index i = 0; i < problem.variableCount(); ++i) {
        lines.push_back(
            {mathBox("∂" + lagrangianSymbol(problem) + "/∂" + displayName(problem.variables()[i]) + ":  ",
                     kWorkingSize, Hue::Muted),
             typesetRelation(working->derivatives[i], Relation::Equal, zero, kWorkingSize)});
    }
    for (Index row = 0; row < problem.constraintCount(); ++row) {
        const std::string name = problem.constraintName(row);
        const std::string multiplier = problem.multiplierName(row);
        const bool equality = problem.isEquality(row);
        lines.push_back(
            {mathBox(name + ":  ", kWorkingSize, problem.ink(row)),
             typesetRelation(working->constraints[row], equality ? Relation::Equal : Relation::LessEqual,
                             zero, kWorkingSize),
             row});
        if (equality) continue;
        lines.back().pieces.back().append(mathBox(",  ", kWorkingSize));
        lines.back().pieces.push_back(
            mathBox(
                file.syntax.bothExtremes ? "" : multiplier + (problem.shown(1) > 0 ? " ≥ 0,  " : " ≤ 0,  "),
                kWorkingSize)
                .append(mathBox(multiplier + name + " = 0", kWorkingSize)));
    }
    return lines;
}

}  // namespace kktlab
