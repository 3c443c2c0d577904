#include "core/language/reading.h"

#include <set>

#include "core/language/lexer.h"
#include "core/language/models/models.h"
#include "core/language/parser.h"
#include "core/language/translate/exercise.h"
#include "core/language/translate/markup.h"
#include "core/language/translate/passes.h"
#include "core/model/base/words.h"

namespace kktlab {
namespace {

/// Nobody pastes more, and the translators need not be linear below it.
constexpr std::size_t kMostTranslatedBytes = 20'000;

struct Reading {
    ProblemSyntax syntax;
    std::string plain;  ///< Only if it was asked for.
};

/// A name keeps its underscore where it would otherwise look like a lost power.
std::string plainTextOf(Statements text, std::string_view source) {
    std::set<std::string> names;
    for (const Tokens& line : text.lines) {
        for (const Token& token : line) names.insert(token.text);
    }
    std::string plain;
    bool indented = false;
    for (Tokens& line : text.lines) {
        for (Token& token : line) {
            const std::size_t digits = token.text.size() - 1;
            if (token.subscripted && (digits == 1 || digits == 2) &&
                std::ranges::all_of(token.text.substr(1), isDigit) &&
                !names.contains(token.text[0] + std::string(digits, '1')))
                token.text.insert(1, "_");
        }
        const TokenKind kind = line[0].kind;
        if (kind <= TokenKind::SubjectTo)
            line[0].text =
                std::array{"minimize", "maximize", "extremize", "subject to"}[static_cast<std::size_t>(kind)];
        if (kind <= TokenKind::SubjectTo && isAt(line, 1, TokenKind::Colon)) line.erase(line.begin() + 1);
        if (kind == TokenKind::SubjectTo && !indented) plain += "subject to\n";
        indented = kind == TokenKind::SubjectTo || !isKeyword(kind);
        std::string written = spelled(slice(line, kind == TokenKind::SubjectTo ? 1 : 0));
        while (written.ends_with(',') || written.ends_with(';')) written.pop_back();
        // At the start of a line, a constraint's name could be taken for a keyword.
        const bool guarded = indented && !written.empty() && isKeyword(tokenize(written)[0].kind);
        if (!written.empty()) plain += (guarded ? "subject to " : indented ? "  " : "") + written + "\n";
    }
    for (const Diagnostic& notice : text.notices) {
        std::string quoted(notice.span.in(source).substr(0, 300));
        std::ranges::replace(quoted, '\n', ' ');
        plain +=
            "# " + (notice.message.ends_with("left out.") ? "Left out: " + quoted : notice.message) + "\n";
    }
    return plain;
}

Reading finish(Statements text, std::string_view source, bool wantsPlain) {
    readBigNotation(text);
    readMemberships(text);
    // Sums and families stay short in the plain form.
    std::string plain = wantsPlain ? plainTextOf(text, source) : "";
    const bool expanded = expandIndices(text);
    mendSlips(text, source);
    if (wantsPlain && !expanded) plain = plainTextOf(text, source);
    std::vector<Diagnostic> notices = std::move(text.notices);
    const bool needsRewriting = text.needsRewriting;
    ProblemSyntax syntax = parseStatements(source, std::move(text).joined());
    syntax.notices.insert(syntax.notices.begin(), notices.begin(), notices.end());
    syntax.needsRewriting = needsRewriting;
    return {std::move(syntax), std::move(plain)};
}

Statements labelled(std::string_view source) {
    Statements text(tokenize(source));
    readLabels(text);
    return text;
}

Statements statementsOfModel(const ModelText& model, std::size_t end) {
    Tokens tokens = tokenize(model.text.text());
    for (Token& token : tokens) token.span = model.text.inSource(token.span);
    Statements text(std::move(tokens));
    text.end = end;
    text.notices = model.notices;
    text.needsRewriting = true;
    return text;
}

Reading read(std::string_view source, bool wantsPlain) {
    if (source.size() > kMostTextBytes)
        throw ProblemError({0, 0}, "The problem's text is longer than 16 MB.");
    try {
        return finish(labelled(source), source, wantsPlain);
    } catch (const ProblemError& asStatements) {
        if (source.size() > kMostTranslatedBytes) throw;
        if (const auto model = translateModel(source))
            return finish(statementsOfModel(*model, source.size()), source, wantsPlain);
        Statements text = labelled(withoutMarkup(source));
        mendPageRemains(text);
        try {
            return finish(readExercise(text), source, wantsPlain);
        } catch (const ProblemError&) {
            if (hasSentences(text)) throw;
            throw asStatements;
        }
    }
}

}  // namespace

ProblemSyntax parseProblem(std::string_view text) {
    return read(text, false).syntax;
}

std::optional<std::string> plainForm(std::string_view text) {
    try {
        Reading reading = read(text, true);
        const bool foreign = std::ranges::any_of(tokenize(text), [&](const Token& token) {
            return token.kind != TokenKind::Text && token.kind != TokenKind::Quoted &&
                   token.span.in(text).find('\\') != std::string_view::npos;
        });
        if (!reading.syntax.needsRewriting && !foreign && !text.starts_with('$')) return std::nullopt;
        read(reading.plain, false);  // A text that reads is never traded for one that does not.
        return std::move(reading.plain);
    } catch (const ProblemError&) {
        return std::nullopt;
    }
}

}  // namespace kktlab
