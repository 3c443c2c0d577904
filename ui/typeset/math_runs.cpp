#include "ui/typeset/math_runs.h"

#include <QStringList>

namespace kktlab {
namespace {

bool isLatin(QChar c) {
    return c.unicode() < 128 && c.isLetter();
}

/// "Ax" is a product of two symbols, but "log" and "ln" are words.
bool isWord(const QString& letters) {
    static const QStringList kShortWords{"ln", "if", "or", "to", "on", "in", "of", "at", "tr"};
    return (letters.size() > 2 && letters.mid(1).isLower()) || kShortWords.contains(letters);
}

MathRun runOf(QChar c) {
    static const QString kLowered = "₀₁₂₃₄₅₆₇₈₉₋ᵢⱼₓₖ";
    static const QString kRaised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾ᵀ";
    if (const qsizetype at = kLowered.indexOf(c); at >= 0) {
        return {QString("0123456789−ijxk").at(at), Script::Sub, at > 10};
    }
    if (const qsizetype at = kRaised.indexOf(c); at >= 0)
        return {QString("0123456789−+()T").at(at), Script::Super};
    return {c, Script::Base, c.script() == QChar::Script_Greek && c.isLower()};
}

}  // namespace

std::vector<MathRun> splitMath(const QString& text) {
    std::vector<MathRun> runs;
    for (qsizetype at = 0; at < text.size();) {
        qsizetype end = at;
        while (end < text.size() && isLatin(text[end])) ++end;
        const QString letters = text.mid(at, end - at);
        MathRun run = letters.isEmpty() ? runOf(text[at]) : MathRun{letters, Script::Base, !isWord(letters)};
        const bool continues =
            !runs.empty() && runs.back().script == run.script && runs.back().italic == run.italic;
        if (continues || (!runs.empty() && letters.isEmpty() && text[at].isMark())) {
            runs.back().text += run.text;
        } else {
            runs.push_back(std::move(run));
        }
        at = std::max(end, at + 1);
    }
    return runs;
}

}  // namespace kktlab
