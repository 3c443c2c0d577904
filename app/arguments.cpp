#include "app/arguments.h"

#include "core/model/base/words.h"
#include "core/solve/methods/solve.h"

namespace kktlab {
namespace {

QCommandLineOption optionFor(Flag flag) {
    switch (flag) {
    case Flag::Method:
        return {"method", "The method. Default: the problem's first method line, else auto.", "ID"};
    case Flag::Set: return {"set", "Sets an option of the method; repeatable.", "NAME=VALUE"};
    case Flag::Param: return {"param", "Sets a parameter of the problem; repeatable.", "NAME=VALUE"};
    case Flag::Start: return {"start", "The start point.", "X1,X2"};
    case Flag::At: return {"at", "The point to check.", "X1,X2"};
    case Flag::Json: return QCommandLineOption("json", "Prints one JSON object.");
    case Flag::Trace: return QCommandLineOption("trace", "With --json, adds every iterate.");
    case Flag::Output: return {QStringList{"output", "o"}, "The file to write.", "FILE"};
    case Flag::Size: return {"size", "The picture's size in pixels.", "WxH"};
    case Flag::Step: return {"step", "The step to show. Default: the last.", "K"};
    case Flag::Over:
        return {"over",
                "The option or parameter to vary, and its range. A value chart also takes a constraint.",
                "NAME=LOW:HIGH[:COUNT]"};
    case Flag::Dark: return QCommandLineOption("dark", "Draws in the dark theme.");
    case Flag::Table:
        return QCommandLineOption("table",
                                  "With a .tex file, writes the iteration table instead of the problem.");
    case Flag::Window: return QCommandLineOption("window", "Draws the whole window instead of the plot.");
    case Flag::Sense: return {"sense", "Minimizes or maximizes, whatever the text says.", "min|max"};
    case Flag::Smooth: return QCommandLineOption("smooth", "Adds a variable in place of each convex kink.");
    case Flag::Scene: return {"scene", "The scene of a lesson to take. Default: the first.", "N"};
    case Flag::Site: return {"site", "Where kktlab is on the web.", "URL"};
    case Flag::Page:
        return {"page", "Instead, writes the problem into a copy of this one-file page.", "kktlab.html"};
    case Flag::Chart:
        return {"chart", "Draws a chart: convergence, line-search, sweep, value or along.", "NAME"};
    }
    return QCommandLineOption("");
}

QString nameOf(Flag flag) {
    return optionFor(flag).names().front();
}

[[noreturn]] void reject(Flag flag, const std::string& wanted, const QString& given) {
    throw UsageError("--" + nameOf(flag).toStdString() + " takes " + wanted + ", not " +
                     inQuotes(given.toStdString()) + ".");
}

}  // namespace

Arguments::Arguments(const QStringList& words, const std::vector<Flag>& allowed, const QString& command) {
    std::vector<std::string> names;
    for (const Flag flag : allowed) {
        parser_.addOption(optionFor(flag));
        names.push_back("--" + nameOf(flag).toStdString());
    }
    parser_.setSingleDashWordOptionMode(QCommandLineParser::ParseAsLongOptions);
    if (parser_.parse(QStringList{"kktlab"} + words)) {
        positional_ = parser_.positionalArguments();
        return;
    }
    if (parser_.unknownOptionNames().isEmpty()) throw UsageError(parser_.errorText().toStdString());
    const std::string unknown = "--" + parser_.unknownOptionNames().front().toStdString();
    throw UsageError(inQuotes(("kktlab " + command).trimmed().toStdString()) + " has no option " + unknown +
                     "." + suggestion(unknown, names) + " See --help.");
}

bool Arguments::has(Flag flag) const {
    return parser_.optionNames().contains(nameOf(flag)) ||
           parser_.optionNames().contains(optionFor(flag).names().back());
}

QString Arguments::value(Flag flag) const {
    return parser_.value(nameOf(flag));
}

std::vector<std::pair<std::string, std::string>> Arguments::assignments(Flag flag) const {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const QString& text : has(flag) ? parser_.values(nameOf(flag)) : QStringList()) {
        const qsizetype equals = text.indexOf('=');
        if (equals <= 0) reject(flag, "NAME=VALUE", text);
        pairs.emplace_back(text.left(equals).trimmed().toStdString(),
                           text.mid(equals + 1).trimmed().toStdString());
    }
    return pairs;
}

Vector Arguments::point(Flag flag) const {
    return readPoint(value(flag).toStdString());
}

std::optional<Sense> Arguments::sense() const {
    if (!has(Flag::Sense)) return std::nullopt;
    const QString word = value(Flag::Sense);
    if (word != "min" && word != "max") reject(Flag::Sense, "min or max", word);
    return word == "min" ? Sense::Minimize : Sense::Maximize;
}

QSize Arguments::size(QSize otherwise) const {
    if (!has(Flag::Size)) return otherwise;
    const QStringList parts = value(Flag::Size).toLower().split('x');
    const QSize size(parts.value(0).toInt(), parts.value(1).toInt());
    if (parts.size() != 2 || std::min(size.width(), size.height()) < 120 ||
        std::max(size.width(), size.height()) > 10'000) {
        reject(Flag::Size, "a width and a height from 120 to 10000, such as 1280x960", value(Flag::Size));
    }
    return size;
}

QString describeFlag(Flag flag) {
    const QCommandLineOption option = optionFor(flag);
    const QString alias = option.names().size() > 1 ? "-" + option.names().back() + ", " : "";
    return ("  " + alias + "--" + nameOf(flag) + " " + option.valueName()).leftJustified(23) + " " +
           option.description();
}

}  // namespace kktlab
