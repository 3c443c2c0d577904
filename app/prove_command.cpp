#include "app/commands.h"
#include "app/json.h"
#include "app/request.h"
#include "app/terminal.h"
#include "core/solve/proof/prove.h"
#include "core/words/narration/answers.h"

namespace kktlab {
namespace {

QJsonObject describeCertificate(const Problem& problem, const Certificate& certificate) {
    QJsonArray optima;
    for (const Optimizer& optimizer :
         certificate.answer == Answer::Optimum ? certificate.optima : std::vector<Optimizer>()) {
        QJsonObject object{{"x", toJson(optimizer.x)},
                           {"isolated", optimizer.spread >= Spread::Undecided
                                            ? QJsonValue()
                                            : QJsonValue(optimizer.spread == Spread::Isolated)}};
        addMultipliers(object, problem, optimizer.multipliers);
        optima.append(object);
    }
    return {{"answer", toJson(answerId(certificate.answer))},
            {"value", toJson(valueAsTyped(problem, certificate))},
            {"optima", optima},
            {"periods", toJson(certificate.periods)},
            {"variables", toJson(problem.variables())},
            {"message", toJson(describeArgument(problem, certificate))}};
}

}  // namespace

ExitCode proveCommand(const Arguments& arguments) {
    const ProblemFile file = readRequest(readSource(arguments), arguments).file;
    const Problem& problem = file.problem;
    if (arguments.has(Flag::Json)) {
        QJsonObject result = describeCertificate(problem, prove(problem));
        if (file.syntax.bothExtremes)
            result["maximum"] = describeCertificate(problem.opposite(), prove(problem.opposite()));
        printJson(result);
        return ExitCode::Done;
    }
    printAnswers(file, provedSolutions(file));
    return ExitCode::Done;
}

}  // namespace kktlab
