#include "core/methods/auto.h"

#include <chrono>

#include "core/methods/methods.h"
#include "core/methods/solve.h"
#include "core/run/common_options.h"
#include "core/steps/applicability.h"

namespace kktlab {
namespace {

struct Candidate {
    const Method* method;
    const char* reason;
};

std::vector<Candidate> candidatesFor(const Problem& problem) {
    std::vector<Candidate> candidates;
    if (problem.inequalityCount() > 0) {
        candidates.push_back({&barrierMethod(), "there are inequalities, and no curved equality"});
    }
    candidates.push_back({&sqpMethod(), "it takes any smooth constraints from any start"});
    candidates.push_back({&penaltyMethod(), "it needs no regular constraints"});
    candidates.push_back({&projectedGradientMethod(), "it needs first derivatives only"});
    std::erase_if(candidates,
                  [&](const Candidate& candidate) { return candidate.method->obstacle(problem); });
    return candidates;
}

}  // namespace

const Method& autoMethod() {
    static const Method kMethod{
        .id = "auto",
        .name = "Automatic",
        .summary = "Chooses a method for the problem, and falls back to another if it fails.",
        .options = {options::tolerance().startingAt(1e-9), options::iterationLimit()},
        .pseudocode = {},
        .obstacle = needsDenseRoom};
    return kMethod;
}

Outcome solveAutomatically(const Problem& problem, const Vector& start, const Settings& settings,
                           const RunControl& control) {
    const std::vector<Candidate> candidates = candidatesFor(problem);
    RunControl share = control;
    share.seconds /= static_cast<double>(candidates.size() + 1);
    const auto attempt = [&](const Candidate& candidate) {
        Settings chosen(*candidate.method);
        for (const OptionSpec& option : settings.method().options) chosen.set(option, settings[option]);
        if (control.observer != nullptr) {
            const State state{start, Evaluator(problem, start).objective()};
            control.observer->notify({state, Line::None, event::MethodChosen{chosen, candidate.reason}});
        }
        return solve(problem, start, chosen, share);
    };
    for (const Candidate& candidate : candidates) {
        Outcome outcome = attempt(candidate);
        if (outcome.status != Status::Stalled && outcome.status != Status::IterationLimit) return outcome;
    }
    return attempt(candidates.front());
}

}  // namespace kktlab
