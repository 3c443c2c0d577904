#include <iostream>

#include "app/commands.h"
#include "app/json.h"
#include "app/request.h"
#include "app/terminal.h"
#include "core/model/base/words.h"
#include "core/solve/optimality/refine.h"
#include "core/solve/proof/prove.h"
#include "core/solve/proof/verdict.h"
#include "core/words/export/printing.h"
#include "core/words/narration/caption.h"
#include "core/words/narration/endings.h"
#include "core/words/narration/solve.h"
#include "core/words/narration/table.h"
#include "core/words/narration/verdict.h"

namespace kktlab {
namespace {

constexpr std::size_t kTraceBudget = std::size_t{512} << 20U;

QJsonObject describeState(const Recording& run, const State& state) {
    QJsonObject object{{"x", toJson(state.x)}, {"objective", toJson(run.problem.asTyped(state.objective))}};
    if (!std::isnan(state.weight)) {
        object[run.settings.method().reformulation == Reformulation::Barrier ? "t" : "rho"] =
            toJson(state.weight);
    }
    return object;
}

void addTrace(QJsonObject& result, const Recording& run) {
    QJsonArray trace;
    for (const Iterate& row : run.iterates) {
        QJsonObject entry = describeState(run, row.state);
        if (row.restarted) entry["restart"] = true;
        entry["k"] = static_cast<qint64>(row.state.iteration);
        for (const auto& [key, value] : {std::pair{"alpha", row.alpha},
                                         {"residual", row.state.measures[Measure::Residual]},
                                         {"decrement", row.state.measures[Measure::Decrement]}}) {
            if (!std::isnan(value)) entry[key] = toJson(value);
        }
        trace.append(entry);
    }
    result["trace"] = trace;
    if (run.stride > 1)
        std::cerr << "note: The run is so long that the trace keeps one step in " << run.stride << ".\n";
    if (run.settings.method().reformulation == Reformulation::None) return;
    QJsonArray outer;
    for (const State& state : run.minimizers) outer.append(describeState(run, state));
    result["outer"] = outer;
}

QJsonObject describeResult(const Problem& problem, const Outcome& outcome) {
    QJsonObject result{{"status", toJson(statusId(outcome.status))},
                       {"message", toJson(outcome.message)},
                       {"method", toJson(outcome.method->id)},
                       {"answer", toJson(answerId(outcome.certificate->answer))},
                       {"iterations", static_cast<qint64>(outcome.iterations)},
                       {"variables", toJson(problem.variables())},
                       {"x", toJson(outcome.x)},
                       {"objective", toJson(problem.asTyped(outcome.objective))}};
    addMultipliers(result, problem, outcome.multipliers);
    addVerdict(result, judgeOutcome(problem, outcome));
    std::vector<std::string> conflict;
    for (const Index row : outcome.conflict) conflict.push_back(constraintCode(problem, row));
    if (outcome.status == Status::Infeasible) result["conflict"] = toJson(conflict);
    if (outcome.ray) {
        result["ray"] = QJsonObject{{"origin", toJson(outcome.ray->origin)},
                                    {"direction", toJson(outcome.ray->direction)}};
    }
    return result;
}

void printIterations(const Recording& run) {
    constexpr std::size_t kShownAtEachEnd = 100;
    std::vector<Column> columns = tableColumns(run, 7);
    std::erase_if(columns, [](const Column& column) { return column.ink.hue == Hue::Constraint; });
    std::vector<std::vector<std::string>> rows(1);
    for (const Column& column : columns) rows[0].push_back(column.symbol);
    for (std::size_t i = 0; i < run.iterates.size(); ++i) {
        if (i == kShownAtEachEnd && run.iterates.size() > 2 * kShownAtEachEnd) {
            rows.push_back({"⋮"});
            i = run.iterates.size() - kShownAtEachEnd;
        }
        rows.emplace_back();
        for (const Column& column : columns) rows.back().push_back(column.cell(run.iterates[i]));
    }
    printTable(rows, Align::Right);
}

void printReport(const ProblemFile& file, const Recording& run, const Outcome& outcome) {
    std::cout << "Method: " << outcome.method->name << " (" << outcome.method->id << ")\n";
    if (run.events.front().as<event::MethodChosen>()) std::cout << caption(run, 0).plain() << '\n';
    std::cout << '\n';
    printIterations(run);
    std::cout << '\n';
    if (outcome.status == Status::Converged) std::cout << explainRun(run.problem, outcome) << '\n';
    const Judgement ending = judgeOutcome(run.problem, outcome);
    std::cout << describeEnding(run.problem, outcome, ending).plain() << "\n\n";
    std::vector<Solution> solutions = provedSolutions(file, outcome.certificate);
    solutions[0] = withRun(std::move(solutions[0]), outcome, ending);
    printAnswers(file, solutions);
}

}  // namespace

ExitCode solveCommand(const Arguments& arguments) {
    const bool json = arguments.has(Flag::Json);
    const bool trace = json && arguments.has(Flag::Trace);
    const Request request = readRequest(readSource(arguments), arguments);
    const Problem& problem = request.file.problem;
    Recorder recorder(problem, request.settings, Recorder::Depth::Steps,
                      trace ? kTraceBudget : Recorder::kUsualBudget);
    const Outcome outcome = solve(problem, request.file.start, request.settings,
                                  {.observer = json && !trace ? nullptr : &recorder,
                                   .certificate = std::make_shared<Certificate>(prove(problem))});
    const Recording run = recorder.finish(outcome);
    if (json) {
        QJsonObject result = describeResult(problem, outcome);
        if (trace) addTrace(result, run);
        printJson(result);
    } else {
        printReport(request.file, run, outcome);
    }
    return outcome.status == Status::Converged ? ExitCode::Done : ExitCode::NotConverged;
}

}  // namespace kktlab
