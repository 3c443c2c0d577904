#include <iostream>

#include "app/commands.h"
#include "app/json.h"
#include "app/request.h"
#include "app/terminal.h"
#include "core/solve/methods/solve.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/roster.h"
#include "core/solve/proof/verdict.h"
#include "core/study/study.h"
#include "core/words/narration/checklist.h"
#include "core/words/narration/closed_form.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

QJsonObject describeJudgement(const Problem& problem, const Judgement& judgement) {
    QJsonArray active;
    for (const Index row : judgement.active) {
        if (!problem.isEquality(row)) active.append(static_cast<qint64>(row - problem.equalityCount() + 1));
    }
    QJsonArray tangents;
    for (const auto& column : judgement.tangentSpace.colwise()) tangents.append(toJson(Vector(column)));
    QJsonObject object{{"x", toJson(judgement.x)},
                       {"objective", toJson(problem.asTyped(judgement.objective))},
                       {"feasible", judgement.feasible},
                       {"regular", judgement.regular},
                       {"kkt", judgement.kkt},
                       {"proved", judgement.proved},
                       {"active", active},
                       {"tangent_space", tangents},
                       {"message", toJson(describeVerdict(problem, judgement).plain())}};
    addMultipliers(object, problem, judgement.multipliers);
    addVerdict(object, judgement);
    return object;
}

void printChecklist(const Problem& problem, const Judgement& judgement) {
    std::vector<std::vector<std::string>> rows;
    for (const Check& check : checklist(problem, judgement)) {
        rows.push_back({markOf(check.mark).text, check.name,
                        QString::fromStdString(check.finding.plain()).replace('\n', ", ").toStdString()});
    }
    printTable(rows, Align::Left);
    std::cout << '\n' << describeVerdict(problem, judgement).plain() << '\n';
    // A point typed with few digits misses the one that was meant.
    const bool missed =
        judgement.verdict == Verdict::NotKkt && problem.variableCount() <= kMostSurveyedVariables;
    if (const auto near = missed ? judgeNearby(problem, judgement.x, 1e4 * maxAbs(uncertaintyOf(judgement.x)))
                                 : std::nullopt;
        near && !identical(near->x, judgement.x)) {
        std::cout << "Very near it lies " << formatPoint(asSpan(near->x), 10) << ". "
                  << describeVerdict(problem, judge(problem, near->x)).plain() << '\n';
    }
}

void printCases(const std::vector<Solution>& solutions, const Roster& roster) {
    const Problem& problem = solutions[0].problem;
    const Survey& survey = roster.survey;
    for (const Case& each : survey.cases) {
        std::cout << describeCase(problem, each).plain()
                  << (each.candidates.empty() ? ": none found\n" : ":\n");
        for (const Candidate& own : each.candidates) {
            const auto [candidate, extreme] = roster.bestViewOf(own);
            std::cout << "  " << markOf(candidate).text << ' ' << describePlace(candidate) << ": "
                      << describeFate(solutions[extreme].problem, candidate).plain() << '\n';
        }
    }
    std::cout << '\n'
              << counted(std::ssize(survey.points), "point") << ". " << describeSearch(problem, survey)
              << '\n';
}

QJsonArray describeBox(const VariableBox& box) {
    QJsonArray ranges;
    for (const Range range : box) ranges.append(toJson(range));
    return ranges;
}

/// The view's ranges, if they are those of the variables.
VariableBox regionOf(ProblemFile file) {
    const auto count = static_cast<std::size_t>(file.problem.variableCount());
    const bool ofVariables =
        file.view.size() > 2 ||
        (count <= 2 && readPictureChoice(file, picturesFor(file)).picture != Picture::Feasible);
    VariableBox region = ofVariables ? file.view : VariableBox();
    region.resize(count, interval::kEverything);
    return region;
}

}  // namespace

ExitCode checkCommand(const Arguments& arguments) {
    const ProblemFile file = readRequest(readSource(arguments), arguments).file;
    if (!arguments.has(Flag::At)) throw UsageError("Name the point to check, as in --at 1,0.");
    const Vector x = arguments.point(Flag::At);
    requireOnePerVariable(file.problem, x, "The point");
    const Problem problem = file.syntax.bothExtremes && suitsOnlyOpposite(file.problem, x)
                                ? file.problem.opposite()
                                : file.problem;
    const Judgement judgement = judge(problem, x);
    if (arguments.has(Flag::Json)) {
        printJson(describeJudgement(problem, judgement));
    } else {
        printChecklist(problem, judgement);
    }
    return ExitCode::Done;
}

ExitCode pointsCommand(const Arguments& arguments) {
    const ProblemFile file = readRequest(readSource(arguments), arguments).file;
    const Problem& problem = file.problem;
    if (problem.variableCount() > kMostSurveyedVariables) throw UsageError(describeSearch(problem, {}));
    const std::vector<Solution> solutions = provedSolutions(file);
    // For one extreme the points keep the survey's order.
    const Roster roster = solutions.size() > 1
                              ? makeRoster(solutions, regionOf(file))
                              : Roster{surveyKktPoints(problem, regionOf(file), *solutions[0].certificate)};
    const Survey& survey = roster.survey;
    if (!arguments.has(Flag::Json)) {
        printCases(solutions, roster);
        return ExitCode::Done;
    }
    QJsonArray points;
    for (const Candidate& point : survey.points) {
        QJsonObject object =
            describeJudgement(solutions[roster.bestViewOf(point).second].problem, point.judgement);
        object["isolated"] = point.continuum.empty();
        points.append(object);
    }
    std::cerr << "note: " << describeSearch(problem, survey) << '\n';
    QJsonArray unresolved;
    for (const VariableBox& box : survey.unresolved) unresolved.append(describeBox(box));
    printJson({{"points", points},
               {"complete", survey.complete},
               {"region", describeBox(survey.region)},
               {"unresolved", unresolved}});
    return ExitCode::Done;
}

}  // namespace kktlab
