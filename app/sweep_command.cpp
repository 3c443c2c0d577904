#include <iostream>

#include "app/commands.h"
#include "app/json.h"
#include "app/request.h"
#include "app/terminal.h"
#include "core/study/sweep.h"
#include "core/words/narration/endings.h"

namespace kktlab {
namespace {

std::string titleOf(const Outcome& outcome) {
    const bool onlyLocal =
        outcome.status == Status::Converged && outcome.certificate && outcome.certificate->rulesOutOptimum();
    return statusTitle(outcome.status) + (onlyLocal ? ", but no optimum exists" : "");
}

}  // namespace

ExitCode sweepCommand(const Arguments& arguments) {
    const Source source = readSource(arguments);
    const Request request = readRequest(source, arguments);
    if (!arguments.has(Flag::Over)) throw UsageError("Name what to sweep, as in --over mu=2:200.");
    Source rewritten = source;
    rewritten.text = rewrittenText(source, arguments, request);
    Sweep sweep;
    try {
        sweep = runSweep(rewritten.text.toStdString(), {.folder = source.folder},
                         readSweepRange(arguments.value(Flag::Over).toStdString()));
    } catch (const ProblemError& error) {
        throw LocatedError(rewritten, error.diagnostic());
    }

    constexpr std::array<const char*, kSweepMeasures> kKeys{"iterations", "outer_iterations",
                                                            "first_inner_iterations", "error", "condition"};
    QJsonArray runs;
    std::vector<std::vector<std::string>> rows{{sweep.symbol, "outcome", "objective"}};
    for (std::size_t i = 0; i < kSweepMeasures; ++i) rows[0].push_back(nameOf(static_cast<SweepMeasure>(i)));
    for (const SweepRun& run : sweep.runs) {
        const double objective = request.file.problem.asTyped(run.outcome.objective);
        QJsonObject entry{{"value", run.value},
                          {"status", toJson(statusId(run.outcome.status))},
                          {"objective", toJson(objective)},
                          {"x", toJson(run.outcome.x)}};
        const bool none = run.outcome.status == Status::Infeasible || run.outcome.status == Status::Unbounded;
        rows.push_back(
            {formatNumber(run.value, 6), titleOf(run.outcome), none ? "" : formatNumber(objective, 8)});
        for (std::size_t i = 0; i < kSweepMeasures; ++i) {
            entry[kKeys[i]] = toJson(run.measures[i]);
            rows.back().push_back(
                std::isnan(run.measures[i])
                    ? ""
                    : formatNumber(run.measures[i],
                                   static_cast<SweepMeasure>(i) >= SweepMeasure::Error ? 2 : 8));
        }
        runs.append(entry);
    }
    arguments.has(Flag::Json) ? printJson({{"over", toJson(sweep.name)}, {"runs", runs}})
                              : printTable(rows, Align::Right);
    return ExitCode::Done;
}

}  // namespace kktlab
