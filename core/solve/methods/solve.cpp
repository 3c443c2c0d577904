#include "core/solve/methods/solve.h"

#include "core/language/compiler.h"
#include "core/language/reading.h"
#include "core/model/base/words.h"
#include "core/solve/methods/auto.h"
#include "core/solve/methods/methods.h"
#include "core/solve/proof/conflict.h"
#include "core/solve/proof/prove.h"
#include "core/solve/steps/stopping.h"

namespace kktlab {
namespace {

template <class Read>
auto blaming(SourceSpan span, Read read) {
    try {
        return read();
    } catch (const UsageError& error) {
        throw ProblemError(span, error.what());
    }
}

}  // namespace

void requireOnePerVariable(const Problem& problem, const Vector& x, const std::string& what) {
    if (x.size() == problem.variableCount()) return;
    throw UsageError(what + " has " + counted(x.size(), "coordinate") + ", but the problem has " +
                     counted(problem.variableCount(), "variable") + ": " + listed(problem.variables()) + ".");
}

Outcome runMethod(const Problem& problem, const Vector& start, const Settings& settings,
                  const RunControl& control, const std::optional<Vector>& restart) {
    RunContext run(problem, start, settings, control);
    const Ending ending = run.execute([&] {
        run.report(Line::None, event::Started{});
        if (restart) {
            run.advanceTo(*restart);
            run.report(Line::None, event::StepTaken{StepKind::Restart});
        }
        if (!run.evaluator().moveTo(run.x()))
            return Ending{.reason = Undefined::Start, .failure = findDomainFailure(run.here())};
        return settings.method().run(run);
    });
    Outcome outcome = conclude(run, ending);
    if (control.observer != nullptr) {
        const Line line = outcome.status == Status::Converged ? Line::Test : Line::None;
        control.observer->notify({run.state(), line, event::Finished{}});
    }
    return outcome;
}

Outcome optimize(const Problem& problem, const Vector& start, const Settings& settings,
                 const RunControl& control) {
    RunControl informed = control;
    const auto requireCertificate = [&] {
        if (!informed.certificate)
            informed.certificate = std::make_shared<const Certificate>(prove(problem, control.cancelled));
    };
    const bool automatic = &settings.method() == &autoMethod();
    if (automatic) requireCertificate();
    Outcome outcome = automatic ? solveAutomatically(problem, start, settings, informed)
                                : runMethod(problem, start, settings, control);
    if (outcome.status == Status::Infeasible || outcome.status == Status::Unbounded) requireCertificate();
    if (informed.certificate) outcome = heldAgainst(informed.certificate, std::move(outcome));
    if (outcome.status == Status::Infeasible)
        outcome.conflict =
            findConflict(problem, outcome.x, {nullptr, control.cancelled, control.seconds / 200});
    return outcome;
}

Settings readSettings(const MethodSyntax& line) {
    Settings settings = blaming(line.id.span, [&] { return Settings(findMethod(line.id.text)); });
    for (const OptionSyntax& option : line.options) {
        const SourceSpan span = settings.has(option.name.text) ? option.value.span : option.name.span;
        blaming(span, [&] { settings.set(option.name.text, option.value.text); });
    }
    return settings;
}

Settings readSettings(const ProblemFile& file) {
    std::optional<Settings> first;
    for (const MethodSyntax& line : file.syntax.methods) {
        Settings settings = readSettings(line);
        if (!first) first = std::move(settings);
    }
    return first.value_or(Settings(autoMethod()));
}

Vector readPoint(std::string_view text) {
    for (const std::string& statement : {"start " + std::string(text), "start (" + std::string(text) + ")"}) {
        try {
            const std::vector<Syntax> coordinates =
                parseProblem("minimize 0\n" + statement).start.value_or(StartSyntax{}).coordinates;
            ProblemDraft draft;
            ExpressionCompiler compiler(draft);
            std::vector<double> x;
            for (const Syntax& part : coordinates) {
                const Matrix value = compiler.numbers(part, "A point");
                x.insert(x.end(), value.data(), value.data() + value.size());
            }
            return Eigen::Map<Vector>(x.data(), std::ssize(x));
        } catch (const ProblemError&) {
            continue;
        }
    }
    throw UsageError("A point is numbers with commas between them, such as -1, 2, not " + inQuotes(text) +
                     ".");
}

}  // namespace kktlab
