#include "core/language/translate/statements.h"

#include <algorithm>

#include "core/language/lexer.h"
#include "core/model/base/words.h"

namespace kktlab {

Statements::Statements(Tokens tokens) : end(tokens.empty() ? 0 : tokens.back().span.end) {
    auto first = tokens.begin();
    for (auto token = first; token != tokens.end(); ++token) {
        if (token->kind < TokenKind::EndOfStatement) continue;
        if (token != first)
            lines.emplace_back(std::make_move_iterator(first), std::make_move_iterator(token));
        first = token + 1;
    }
}

Tokens Statements::joined() && {
    Tokens all;
    std::size_t count = 1;
    for (const Tokens& line : lines) count += line.size() + 1;
    all.reserve(count);
    for (Tokens& line : lines) {
        if (line.empty()) continue;
        const std::size_t last = line.back().span.end;
        all.insert(all.end(), std::make_move_iterator(line.begin()), std::make_move_iterator(line.end()));
        all.push_back({TokenKind::EndOfStatement, {last, last}});
        line = Tokens();
    }
    all.push_back({TokenKind::EndOfText, {end, end}});
    return all;
}

void Statements::notice(SourceSpan span, std::string message, std::optional<Fix> fix) {
    if (notices.size() < kMostNotices) notices.push_back({span, std::move(message), std::move(fix)});
}

bool isWord(const Token& token, std::string_view spacedWords) {
    return token.kind == TokenKind::Name && isOneOf(lowercase(token.text), spacedWords);
}

bool isAt(TokenSpan tokens, std::size_t place, TokenKind kind) {
    return place < tokens.size() && tokens[place].kind == kind;
}

bool isWordAt(TokenSpan tokens, std::size_t place, std::string_view spacedWords) {
    return place < tokens.size() && isWord(tokens[place], spacedWords);
}

bool opens(const Token& token) {
    return token.kind == TokenKind::OpenRound || token.kind == TokenKind::OpenSquare ||
           (token.kind == TokenKind::Invalid && token.text == "{");
}

bool closes(const Token& token) {
    return token.kind == TokenKind::CloseRound || token.kind == TokenKind::CloseSquare ||
           (token.kind == TokenKind::Invalid && token.text == "}");
}

bool hasRelation(TokenSpan tokens) {
    return std::ranges::any_of(tokens, isRelation, &Token::kind);
}

bool isPlainWord(const Token& token, std::size_t leastLetters) {
    return token.kind == TokenKind::Name && token.text.size() >= leastLetters &&
           std::ranges::all_of(token.text, isAsciiLetter);
}

std::size_t findOutside(TokenSpan tokens, const TokenTest& test, std::size_t from) {
    for (int depth = 0; from < tokens.size(); ++from) {
        if (closes(tokens[from]) ? --depth < 0 : depth == 0 && test(tokens[from])) return from;
        if (opens(tokens[from])) ++depth;
    }
    return tokens.size();
}

std::size_t closerOf(TokenSpan tokens, std::size_t opener) {
    return findOutside(
        tokens, [](const Token&) { return false; }, opener + 1);
}

std::vector<TokenSpan> splitAt(TokenSpan tokens, const TokenTest& isSeparator) {
    std::vector<TokenSpan> parts;
    for (std::size_t begin = 0, from = 0; from <= tokens.size();) {
        const std::size_t end = findOutside(tokens, isSeparator, from);
        from = end + 1;
        if (end < tokens.size() && closes(tokens[end])) continue;
        parts.push_back(slice(tokens, begin, end));
        begin = from;
    }
    return parts;
}

TokenSpan slice(TokenSpan tokens, std::size_t begin, std::size_t end) {
    end = std::min(end, tokens.size());
    return begin < end ? tokens.subspan(begin, end - begin) : TokenSpan();
}

SourceSpan spanOf(TokenSpan tokens) {
    return tokens.empty() ? SourceSpan{} : tokens.front().span.through(tokens.back().span);
}

void append(Tokens& tokens, TokenSpan more) {
    tokens.insert(tokens.end(), more.begin(), more.end());
}

void append(Tokens& tokens, std::string_view plain, SourceSpan span) {
    for (const Token& token : tokenize(plain)) {
        if (token.kind < TokenKind::EndOfStatement)
            tokens.push_back({token.kind, span, token.text, token.spaceBefore});
    }
}

std::string spelled(TokenSpan tokens) {
    using enum TokenKind;
    std::string text;
    int squares = 0;
    // In these statements a hyphen is part of a word.
    const bool hyphenates = !tokens.empty() && (tokens[0].kind == Method || tokens[0].kind == Show);
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        const TokenKind before = i > 0 ? tokens[i - 1].kind : OpenRound;
        const bool afterOperand = before == Name || before == Number || before == CloseRound ||
                                  before == CloseSquare || before == Prime;
        const bool sign = token.kind == Plus || (token.kind == Minus && !hyphenates);
        const bool afterSign = (before == Plus || before == Minus) &&
                               text.ends_with(" " + tokens[i - 1].text) && i > 1 &&
                               !isRelation(tokens[i - 2].kind) && !isKeyword(tokens[i - 2].kind) &&
                               tokens[i - 2].kind != Comma && tokens[i - 2].kind != Colon;
        const bool runsTogether =
            (before == Name || before == Number) &&
            (token.kind == Number ||
             (token.kind == Name && (before == Name || token.text[0] == 'e' || token.text[0] == 'E' ||
                                     (i > 1 && tokens[i - 2].kind == Caret))));
        // Between square brackets a space parts two entries, so there the writer's own are kept.
        const bool apart = squares > 0 ? token.spaceBefore || before == Comma || before == Semicolon
                                       : runsTogether || isRelation(token.kind) || isRelation(before) ||
                                             before == Comma || before == Colon || isKeyword(before) ||
                                             token.kind == And || before == And || (sign && afterOperand) ||
                                             afterSign ||
                                             (token.spaceBefore && before != OpenRound && !closes(token) &&
                                              token.kind != Comma && token.kind != Colon);
        if (squares > 0 && token.startsLine && before != Semicolon && before != OpenSquare) text += ";";
        text += i > 0 && apart && !(token.kind == Colon && isKeyword(before)) ? " "
                : squares > 0 && runsTogether                                 ? "*"
                                                                              : "";
        text += token.kind == Subscript ? "_" : token.text;
        squares += token.kind == OpenSquare ? 1 : token.kind == CloseSquare ? -1 : 0;
    }
    return text;
}

void refuseWithTemplate(SourceSpan span, const std::string& cause) {
    throw ProblemError(
        span,
        cause + " Write the problem like this:\n  minimize x^2 + y^2\n  subject to x + y = 1\n  x >= 0");
}

}  // namespace kktlab
