#include <set>

#include "core/language/functions.h"
#include "core/language/translate/formula_names.h"
#include "core/language/translate/passes.h"
#include "core/model/base/words.h"

namespace kktlab {
namespace {

/// Copying from a page turns (x − 1)² into (x − 1)2. Returns whether it did.
bool raiseBrackets(Statements& text, std::string_view source) {
    using enum TokenKind;
    bool found = false;
    for (Tokens& line : text.lines) {
        for (std::size_t open = 0; open < line.size() && isFormula(line); ++open) {
            const std::size_t at = line[open].kind == OpenRound ? closerOf(line, open) + 1 : line.size();
            if (!isWholeNumberAt(line, at) || line[at].text.size() > 1 || line[at].text < "2" ||
                line[at].span.begin != line[at - 1].span.end ||
                !line[at - 1].span.in(source).ends_with(')') || isAt(line, at + 1, Caret) ||
                std::ranges::none_of(slice(line, open, at), ofKind(Name)))
                continue;
            const Token digit = line[at];
            text.notice(
                digit.span,
                inQuotes(")" + digit.text) + " has probably lost a superscript, and is read as a power.",
                Fix{"Multiply instead", digit.span, "*" + digit.text});
            line.insert(line.begin() + static_cast<std::ptrdiff_t>(at), {Caret, digit.span, "^"});
            found = true;
        }
    }
    return found;
}

/// The x1^2 for x12 or x21, unless such names are a matrix's entries or go on from x10.
std::optional<std::string> indexedPower(const std::string& name, const std::map<std::string, Token>& names) {
    const auto has = [&](const char* digits) { return names.contains(name.substr(0, 1) + digits); };
    if (name.size() != 3 || has("11") || has("10") || has("20") || (has("12") && has("21")))
        return std::nullopt;
    const bool powerFirst = has("21") || has("31");
    const char power = name[powerFirst ? 1 : 2];
    const bool squares = power == '2' && has("22") && (has("12") || has("21"));
    if (power < '2' || power > '4' || !(has("1") || has("2") || (squares && !powerFirst)))
        return std::nullopt;
    return std::string{name[0], name[powerFirst ? 2 : 1], '^', power};
}

/// It also turns x² + y² into x2 + y2, and x₁² into x12 or x21.
void raiseNames(Statements& text, const KnownNames& known, bool likely) {
    const std::map<std::string, Token> names = namesInFormulas(text, known);
    std::map<std::string, std::string> powers;
    std::set<char> letters;
    for (const auto& [name, token] : names) {
        if (name.size() < 2 || !isAsciiLetter(name[0]) || !std::ranges::all_of(name.substr(1), isDigit))
            continue;
        const std::string base = name.substr(0, name.size() - 1);
        const auto indexed = indexedPower(name, names);
        const bool single = name.size() == 2 && name[1] > '1' && !names.contains(base + "1") &&
                            !names.contains(base + "0") && !names.contains(base + "12") &&
                            !names.contains(base + "21");
        if (token.subscripted || known.isDeclared(name) || (!indexed && !single)) continue;
        // An arc of a network has two different ends, so only x22 makes it sure.
        if (indexed && !names.contains(name.substr(0, 1) + "22")) {
            text.notice(token.span, inQuotes(name) + " is read as one variable.",
                        Fix{"Write " + *indexed, token.span, *indexed});
            continue;
        }
        powers[name] = indexed.value_or(base + "^" + name.back());
        letters.insert(name[0]);
        likely = likely || names.contains(indexed ? indexed->substr(0, 2) : base);
    }
    if (powers.empty() || (!likely && letters.size() < 2)) return;
    std::string all;
    for (const auto& [name, token] : names) {
        if (!namedConstant(name) && !known.isDefined(name)) all += (all.empty() ? "" : ", ") + name;
    }
    const auto& [name, power] = *powers.begin();
    text.notice(names.at(name).span,
                inQuotes(name) + " has probably lost a superscript, and is read as " + power +
                    ", like the others of its kind.",
                known.isDeclared("x")
                    ? std::nullopt
                    : std::optional(Fix{"Read them as variables", {0, 0}, "variables " + all + "\n"}));
    rewriteNames(text, [&](const Token& token) {
        std::string plain;
        bool changed = false;
        for (const std::string_view piece : known.split(token.text)) {
            const auto found = powers.find(std::string(piece));
            changed = changed || found != powers.end();
            plain +=
                (plain.empty() ? "" : "*") + (found == powers.end() ? std::string(piece) : found->second);
        }
        return changed ? plain : "";
    });
}

/// Writes as a power what stands from `at` on, if that is like e−x or x1/2.
std::optional<Fix> powerFor(TokenSpan line, std::size_t at, const std::map<std::string, Token>& names) {
    using enum TokenKind;
    const auto touches = [&](std::size_t i, TokenKind kind) {
        return isAt(line, i, kind) && line[i].span.begin == line[i - 1].span.end;
    };
    const std::string& name = line[at].text;
    if (name == "e" && touches(at + 1, Minus)) {
        std::size_t end = at + 2;
        while (touches(end, Number) || touches(end, Name) || touches(end, OpenRound))
            end = line[end].kind == OpenRound ? std::min(closerOf(line, end) + 1, line.size()) : end + 1;
        if (end == at + 2 || isAt(line, end, Caret)) return std::nullopt;
        const TokenSpan exponent = slice(line, at + 1, end);
        const std::string raised = "^(" + spelled(exponent) + ")";
        return Fix{"Write e" + raised, spanOf(exponent), raised};
    }
    const std::string letter = name.substr(0, 1);
    const auto isNumbered = [&](const std::string& other) {
        return other.size() > 1 && other.starts_with(letter) && isDigit(other[1]);
    };
    if (name.size() != 2 || !isNumbered(name) || line[at].subscripted || !touches(at + 1, Slash) ||
        !touches(at + 2, Number) || !naturalLess(name.substr(1), line[at + 2].text) ||
        !names.contains(letter) ||
        std::ranges::count_if(names, [&](const auto& each) { return isNumbered(each.first); }) > 1)
        return std::nullopt;
    const std::string power = letter + "^(" + name.substr(1) + "/" + line[at + 2].text + ")";
    return Fix{"Write " + power, spanOf(slice(line, at, at + 3)), power};
}

/// These make sense as they stand, so the power is only offered.
void offerPowers(Statements& text, const KnownNames& known, std::string_view source) {
    const std::map<std::string, Token> names = namesInFormulas(text, known);
    for (const Tokens& line : text.lines) {
        for (std::size_t at = 0; at < line.size() && isFormula(line); ++at) {
            if (line[at].kind != TokenKind::Name || known.isDeclared(line[at].text)) continue;
            if (const auto fix = powerFor(line, at, names)) {
                const SourceSpan span{line[at].span.begin, fix->span.end};
                text.notice(span,
                            inQuotes(span.in(source)) + " may have lost a superscript, but is read as a " +
                                (line[at].text == "e" ? "difference." : "quotient."),
                            fix);
            }
        }
    }
}

}  // namespace

void restoreSuperscripts(Statements& text, std::string_view source, bool namesAreDeclared) {
    const KnownNames known(Statements(text).joined());
    offerPowers(text, known, source);
    const bool lostSome = raiseBrackets(text, source);
    if (!namesAreDeclared) raiseNames(text, known, lostSome);
}

}  // namespace kktlab
