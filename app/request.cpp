#include "app/request.h"

#include <QFile>
#include <QFileInfo>
#include <iostream>

#include "core/language/compiler.h"
#include "core/language/lesson.h"
#include "core/language/rewrite.h"
#include "core/model/base/words.h"
#include "core/picture/scene/picture_choice.h"
#include "core/solve/methods/methods.h"
#include "core/solve/methods/solve.h"
#include "core/solve/proof/prove.h"
#include "core/study/staging.h"
#include "ui/document/examples.h"
#include "ui/document/files.h"
#include "ui/document/link.h"

namespace kktlab {
namespace {

/// An error in a scene is shown at its place in the lesson.
std::pair<Source, Diagnostic> inFile(const Source& source, Diagnostic diagnostic) {
    if (source.lessonText.isEmpty()) return {source, diagnostic};
    diagnostic.span =
        readLesson(source.lessonText.toStdString()).scenes[source.scene].inLesson(diagnostic.span);
    return {{source.name, source.lessonText}, diagnostic};
}

std::string located(const Source& given, const Diagnostic& fault, const std::string& kind) {
    const auto [source, diagnostic] = inFile(given, fault);
    const SourcePosition at = locate(source.text.toStdString(), diagnostic.span.begin);
    return source.name.toStdString() + ":" + std::to_string(at.line) + ":" + std::to_string(at.column) +
           ": " + kind + diagnostic.message;
}

/// The line with the error, and a mark under the place.
std::string excerpt(const Source& given, const Diagnostic& fault) {
    const auto [source, diagnostic] = inFile(given, fault);
    constexpr int kReach = 60;
    const SourcePosition at = locate(source.text.toStdString(), diagnostic.span.begin);
    const QString line = source.text.section('\n', at.line - 1, at.line - 1).replace('\t', ' ');
    if (line.trimmed().isEmpty()) return {};
    const int first = std::max(0, at.column - 1 - kReach);
    return "\n  " + line.mid(first, qsizetype{2} * kReach).toStdString() + "\n  " +
           std::string(at.column - 1 - first, ' ') + "^";
}

ReadOptions readOptions(const Arguments& arguments) {
    ReadOptions options;
    for (const auto& [name, text] : arguments.assignments(Flag::Param)) {
        const auto value = evaluateConstant(text);
        if (!value)
            throw UsageError("The parameter " + name + " needs a number, not " + inQuotes(text) + ".");
        options.parameters[name] = *value;
    }
    return options;
}

std::string textInSense(const Source& source, const Arguments& arguments) {
    const std::string text = source.text.toStdString();
    const auto sense = arguments.sense();
    return sense ? withSense(editable(text), *sense) : text;
}

void checkParameterNames(const ProblemFile& file, const ReadOptions& options) {
    std::vector<std::string> names;
    names.reserve(file.parameters.size());
    for (const ParameterInfo& parameter : file.parameters) names.push_back(parameter.name);
    for (const auto& [name, value] : options.parameters) {
        if (std::ranges::find(names, name) != names.end()) continue;
        throw UsageError("The problem has no parameter " + inQuotes(name) + "." +
                         (names.empty() ? " It has none at all." : " It has " + listed(names) + "."));
    }
}

Settings chooseSettings(const ProblemFile& file, const Arguments& arguments) {
    Settings settings = readSettings(file);
    if (arguments.has(Flag::Method)) {
        const Method& method = findMethod(arguments.value(Flag::Method).toStdString());
        const auto& lines = file.syntax.methods;
        const auto line = std::ranges::find_if(
            lines, [&](const MethodSyntax& one) { return &findMethod(one.id.text) == &method; });
        settings = line == lines.end() ? Settings(method) : readSettings(*line);
    }
    for (const auto& [name, text] : arguments.assignments(Flag::Set)) settings.set(name, text);
    return settings;
}

Source readWhole(const Arguments& arguments) {
    const QStringList& words = arguments.positional();
    if (words.isEmpty())
        throw UsageError("Name a problem: a file, an example's id, or - for standard input.");
    if (words.size() > 1)
        throw UsageError("One problem at a time: " + inQuotes(words[1].toStdString()) + " is one too many.");
    const QString& name = words[0];
    if (name == "-") {
        QFile input;
        if (!input.open(stdin, QIODevice::ReadOnly)) throw FileError("Cannot read standard input.");
        return {"<stdin>", readProblemText(input, "standard input"), {}, "."};
    }
    if (isLink(name)) {
        const Link link = readLink(name);
        return {.name = "<link>", .text = link.text, .scene = link.scene};
    }
    const Example* example = findExample(name);
    if (QFileInfo::exists(name) && !(example != nullptr && QFileInfo(name).isDir()))
        return {name, readProblemText(name), name, folderOf(name)};
    if (example != nullptr) return {name, example->text};
    std::vector<std::string> ids;
    for (const auto list : {examples, lessons}) {
        for (const Example& each : list()) ids.push_back(each.id.toStdString());
    }
    throw UsageError("There is no file or example “" + name.toStdString() + "”." +
                     suggestion(name.toStdString(), ids) + " “kktlab list” shows the examples.");
}

}  // namespace

LocatedError::LocatedError(const Source& source, const Diagnostic& diagnostic)
    : std::runtime_error(located(source, diagnostic, "") + excerpt(source, diagnostic)) {}

QString Source::unseenPath() const {
    return path.isEmpty() && !folder.empty() ? QFileInfo(folder / "problem.kkt").filePath() : path;
}

Source readSource(const Arguments& arguments) {
    Source source = readWhole(arguments);
    if (!isLesson(source.text.toStdString())) {
        if (arguments.has(Flag::Scene)) throw UsageError("Only a lesson has scenes.");
        source.scene = 0;
        return source;
    }
    try {
        const std::vector<Scene> scenes = readLesson(source.text.toStdString()).scenes;
        source.scene = arguments.has(Flag::Scene) ? arguments.value(Flag::Scene).toUInt() - std::size_t{1}
                                                  : std::min(source.scene, scenes.size() - 1);
        if (source.scene >= scenes.size())
            throw UsageError("--scene takes a number from 1 to " + std::to_string(scenes.size()) + ".");
        source.lessonText = std::exchange(source.text, QString::fromStdString(scenes[source.scene].text));
        return source;
    } catch (const ProblemError& error) {
        throw LocatedError(source, error.diagnostic());
    }
}

Request readRequest(const Source& source, const Arguments& arguments) {
    ReadOptions options = readOptions(arguments);
    options.folder = source.folder;
    try {
        ProblemFile file = readProblem(textInSense(source, arguments), options);
        checkParameterNames(file, options);
        if (file.syntax.show) readPictureChoice(file, picturesFor(file));
        readStaging(file);
        Settings settings = chooseSettings(file, arguments);
        if (arguments.has(Flag::Start)) file.start = arguments.point(Flag::Start);
        requireOnePerVariable(file.problem, file.start, "The start");
        for (const Diagnostic& notice : file.syntax.notices)
            std::cerr << located(source, notice, "note: ") << '\n';
        return {std::move(file), std::move(settings)};
    } catch (const ProblemError& error) {
        throw LocatedError(source, error.diagnostic());
    }
}

std::vector<Solution> provedSolutions(const ProblemFile& file, std::shared_ptr<const Certificate> known) {
    const auto proved = [](const Problem& problem) {
        return std::make_shared<const Certificate>(prove(problem));
    };
    std::vector solutions{solutionOf(file.problem, known ? std::move(known) : proved(file.problem))};
    if (!file.syntax.bothExtremes) return solutions;
    const Problem opposite = file.problem.opposite();
    solutions.push_back(solutionOf(opposite, proved(opposite)));
    return solutions;
}

bool changesText(const Arguments& arguments) {
    return std::ranges::any_of(std::array{Flag::Sense, Flag::Method, Flag::Set, Flag::Param, Flag::Start},
                               [&](Flag flag) { return arguments.has(flag); });
}

QString rewrittenText(const Source& source, const Arguments& arguments, const Request& request) {
    std::string text = editable(textInSense(source, arguments));
    for (const auto& [name, value] : readOptions(arguments).parameters)
        text = withParameter(text, name, value);
    if (arguments.has(Flag::Start)) text = withStart(text, asSpan(request.file.start));
    if (arguments.has(Flag::Method) || arguments.has(Flag::Set)) {
        text = withMethod(text, request.settings.method().id);
        for (const OptionSpec& option : request.settings.method().options) {
            const std::string value = option.print(request.settings[option]);
            if (value != option.print(option.initial)) text = withOption(text, option.name, value);
        }
    }
    return QString::fromStdString(text);
}

}  // namespace kktlab
