#include "core/study/comparison.h"

#include <algorithm>

#include "core/model/base/tolerances.h"
#include "core/model/base/words.h"
#include "core/model/problem/evaluator.h"
#include "core/solve/optimality/refine.h"
#include "core/words/narration/table.h"

namespace kktlab {

bool RunRequest::operator==(const RunRequest& other) const {
    return settings == other.settings && problem == other.problem && identical(start, other.start);
}

std::vector<std::string> runNames(const std::vector<RunRequest>& runs) {
    std::vector<std::string> names;
    for (const RunRequest& run : runs) {
        const Method& method = run.settings.method();
        std::string name = method.id;
        for (const OptionSpec& option : method.options) {
            const std::string value = option.print(run.settings[option]);
            if (std::ranges::any_of(runs, [&](const RunRequest& other) {
                    return &other.settings.method() == &method &&
                           option.print(other.settings[option]) != value;
                }))
                name += ", " + (option.symbol.empty() ? option.name : option.symbol) + " = " + value;
        }
        for (std::size_t i = 0; i < run.parameters.size(); ++i) {
            const ParameterInfo& parameter = run.parameters[i];
            if (std::ranges::any_of(runs, [&](const RunRequest& other) {
                    return other.parameters[i].value != parameter.value;
                }))
                name += ", " + displayName(parameter.name) + " = " + formatNumber(parameter.value);
        }
        if (run.start.size() <= 3 && std::ranges::any_of(runs, [&](const RunRequest& other) {
                return !identical(other.start, run.start);
            }))
            name += " from " + formatPoint(asSpan(run.start), 3);
        names.push_back(!names.empty() && name == names.front() ? name + " (pinned)" : name);
    }
    return names;
}

Figure drawRivals(const Moment& moment, Index step, const std::vector<std::string>& names,
                  const std::vector<Rival>& rivals, const Layers& layers) {
    Figure figure;
    for (std::size_t i = 0; i < rivals.size(); ++i) {
        const Recording& run = *rivals[i].run;
        if (!run.outcome) continue;
        const Ink ink{Hue::Rival, static_cast<std::ptrdiff_t>(i)};
        const auto after = std::ranges::upper_bound(run.iterates, step, {},
                                                    [](const Iterate& row) { return row.state.iteration; });
        const std::size_t current = after - run.iterates.begin() - 1;
        Figure route = drawRoute({moment.section, moment.view, run, 0, moment.projection, moment.bends},
                                 current, ink, layers);
        const Point here = moment.place(run.iterates[current].state.x);
        std::vector<Anchor> anchors = anchorsAlong({route.strokes.back().points}, moment.view,
                                                   Placing::Beside, 0.45 + 0.1 * static_cast<double>(i));
        anchors.push_back({here});
        route.labels.push_back({{{{names[i + 1], ink}}}, std::move(anchors), Placing::Beside, 14, 5});
        route.markers.push_back({moment.place(run.iterates[0].state.x), Symbol::Ring, 6, ink});
        route.markers.push_back({here, Symbol::Square, 4.5, ink});
        figure.append(route);
    }
    return figure;
}

std::vector<Series> comparedSeries(const Recording& run, const std::vector<std::string>& names,
                                   const std::vector<Rival>& rivals, const Judgement* target) {
    std::vector<const Recording*> runs{&run};
    for (const Rival& rival : rivals) runs.push_back(rival.run.get());
    const std::string f = objectiveSymbol(run.problem);
    // Only the global optimum is a yardstick for a run that converges to another value.
    const auto endsElsewhere = [&](const Rival& rival) {
        const auto& outcome = rival.run->outcome;
        if (rival.run->problem != run.problem) return true;
        if (target->global() || !outcome || outcome->status != Status::Converged) return false;
        const Judgement limit = estimateOutcome(run.problem, *outcome);
        return limit.kkt &&
               std::abs(limit.objective - target->objective) >
                   kAnswerNoise * std::abs(run.iterates.front().state.objective - target->objective);
    };
    if (target != nullptr && std::ranges::any_of(rivals, endsElsewhere)) target = nullptr;
    std::vector<Series> all;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (!runs[i]->outcome) continue;
        const auto error = [&](const State& state) {
            if (target != nullptr) return state.objective - target->objective;
            Evaluator at(runs[i]->problem);
            return state.multipliers.size() == run.problem.constraintCount() && at.moveTo(state.x)
                       ? at.lagrangianGradient(state.multipliers).norm() + at.violation()
                       : kNaN;
        };
        all.push_back({"run" + std::to_string(i + 1), names[i],
                       target != nullptr ? "The objective's distance from its value at the solution"
                                         : "The residual of the KKT equations",
                       i == 0 ? Ink{Hue::Run} : Ink{Hue::Rival, static_cast<std::ptrdiff_t>(i) - 1}, true,
                       exponentsOf(*runs[i], error), target != nullptr ? "|" + f + " − " + f + "*|" : "‖r‖"});
    }
    return all;
}

}  // namespace kktlab
