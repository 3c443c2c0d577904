#include <map>

#include "core/language/functions.h"
#include "core/language/translate/formula_names.h"
#include "core/language/translate/passes.h"
#include "core/model/base/words.h"

namespace kktlab {
namespace {

/// A longer text was written by a program, which makes no slips.
constexpr std::size_t kMostMendedTokens = 5000;
constexpr std::string_view kCross = "×";

class SlipMender {
public:
    explicit SlipMender(Statements& text) : text_(text), known_(Statements(text).joined()) {
        declared_ = std::ranges::any_of(
            text.lines, [](const Tokens& line) { return line[0].kind == TokenKind::Variables; });
    }

    void run(std::string_view source) {
        mendFractionalPowers();
        restoreLetterX(source);
        pointOutFirstFactor();
        if (!declared_) {
            partWords();
            splitProducts();
        }
        restoreSuperscripts(text_, source, declared_);
        gatherVectors();
        writeOutObjective();
    }

private:
    /// Nobody raises to the power 1, so x^1/2 is a root, and then so is y^3/4 beside it.
    void mendFractionalPowers() {
        using enum TokenKind;
        const auto isFractionAt = [](TokenSpan line, std::size_t i) {
            return line[i].kind == Caret && isWholeNumberAt(line, i + 1) && isAt(line, i + 2, Slash) &&
                   isWholeNumberAt(line, i + 3) && !isAt(line, i + 4, Caret);
        };
        for (Tokens& line : text_.lines) {
            std::set<std::string> roots;
            for (std::size_t i = 0; i < line.size(); ++i) {
                if (isFractionAt(line, i) && line[i + 1].text == "1") roots.insert(line[i + 3].text);
            }
            for (std::size_t i = 0; i < line.size(); ++i) {
                if (!isFractionAt(line, i)) continue;
                const std::string fraction = line[i + 1].text + "/" + line[i + 3].text;
                const SourceSpan span = spanOf(slice(line, i + 1, i + 4));
                const bool proper = naturalLess(line[i + 1].text, line[i + 3].text);
                if (proper &&
                    (roots.contains(line[i + 3].text) || (!roots.empty() && line[i + 1].text != "2"))) {
                    text_.notice(span, "^" + fraction + " is read as the power (" + fraction + ").",
                                 Fix{"Divide by " + line[i + 3].text + " instead", span,
                                     "(" + line[i + 1].text + ")/" + line[i + 3].text});
                    line.insert(line.begin() + static_cast<std::ptrdiff_t>(i) + 4, {CloseRound, span, ")"});
                    line.insert(line.begin() + static_cast<std::ptrdiff_t>(i) + 1, {OpenRound, span, "("});
                } else if (proper && (isAt(line, i + 4, Name) || isAt(line, i + 4, Times) ||
                                      (i > 2 && (line[i - 2].kind == Times || line[i - 2].kind == Number) &&
                                       line[i + 1].text != "2"))) {
                    text_.notice(span,
                                 "^" + fraction + " is read as a power, divided by " + line[i + 3].text + ".",
                                 Fix{"Raise to " + fraction, span, "(" + fraction + ")"});
                }
            }
        }
    }

    /// Publishing programs turn 10x1 into 10×1. Nobody multiplies by 1, and then 8×2 is of the same kind.
    void restoreLetterX(std::string_view source) {
        std::vector<std::pair<Tokens*, std::size_t>> crosses;
        bool likely = false;
        const std::map<std::string, Token> names = namesInFormulas(text_, known_);
        for (Tokens& line : text_.lines) {
            for (std::size_t i = line.size() - 1; i-- > 1;) {
                if (line[i].span.in(source) != kCross || line[i - 1].kind != TokenKind::Number ||
                    line[i].spaceBefore || line[i + 1].spaceBefore || !isWholeNumberAt(line, i + 1) ||
                    line[i + 1].text.size() > 1)
                    continue;
                crosses.emplace_back(&line, i);
                likely = likely || line[i + 1].text == "1" || names.contains("x" + line[i + 1].text);
            }
        }
        if (!likely) return;
        SourceSpan all = (*crosses[0].first)[crosses[0].second].span;
        for (const auto& [line, i] : crosses) {
            const SourceSpan span = spanOf(slice(*line, i, i + 2));
            all = {std::min(all.begin, span.begin), std::max(all.end, span.end)};
            (*line)[i] = {TokenKind::Name, span, "x" + (*line)[i + 1].text};
            line->erase(line->begin() + static_cast<std::ptrdiff_t>(i) + 1);
        }
        std::string products(all.in(source));
        for (std::size_t at = products.find(kCross); at != std::string::npos; at = products.find(kCross))
            products.replace(at, kCross.size(), "*");
        text_.notice(all, "“×” between two digits is read as the letter x.",
                     Fix{"Multiply instead", all, products});
    }

    /// In `min x x^2`, the first x may have stood under the keyword.
    void pointOutFirstFactor() {
        for (const Tokens& line : text_.lines) {
            if (!isSense(line[0].kind) || !isAt(line, 1, TokenKind::Name) ||
                !isAt(line, 2, TokenKind::Name) || !line[2].spaceBefore ||
                !line[2].text.starts_with(line[1].text))
                continue;
            text_.notice(line[1].span, inQuotes(line[1].text) + " is read as a factor of the objective.",
                         Fix{"Leave it out", line[1].span, ""});
        }
    }

    /// `andx1` and `lnx`, which have lost a space.
    void partWords() {
        const std::map<std::string, Token> names = namesInFormulas(text_, known_);
        rewriteNames(text_, [&](const Token& token) {
            for (const std::string word : {"and", "ln", "log", "sin", "cos", "tan", "exp", "sqrt"}) {
                if (!token.text.starts_with(word) || known_.isDeclared(token.text)) continue;
                const std::string rest = token.text.substr(word.size());
                const auto [line, i] = placeOf(token);
                if (!known_.isKnown(rest) ||
                    (word == "and" ? !names.contains(rest) : isAt(line, i + 1, TokenKind::Caret)))
                    continue;
                const std::string parted = word == "and" ? "and " + rest : word + "(" + rest + ")";
                text_.notice(token.span, inQuotes(token.text) + " is read as " + inQuotes(parted) + ".");
                return word == "and" && token.startsLine ? rest : parted;
            }
            return std::string();
        });
    }

    /// After `min C = 2x + 3y`, the C of `C >= 5` is the objective.
    void writeOutObjective() {
        const auto goal =
            std::ranges::find_if(text_.lines, [](const Tokens& line) { return isSense(line[0].kind); });
        if (goal == text_.lines.end() || !isAt(*goal, 1, TokenKind::Name) ||
            !isAt(*goal, 2, TokenKind::Equal))
            return;
        const Token* own = &(*goal)[1];
        const std::string name = own->text;
        const TokenSpan formula = slice(*goal, 3);
        if (known_.isDefined(name) || hasRelation(formula) ||
            std::ranges::count(formula, name, &Token::text) > 0)
            return;
        rewriteNames(text_, [&, value = "(" + spelled(formula) + ")"](const Token& token) {
            if (token.text != name || &token == own) return std::string();
            text_.notice(token.span, inQuotes(name) + " is read as the objective.");
            return value;
        });
    }

    /// `ab` beside a and b, `xe^y`, or `lwh` beside `lw` and `wh`.
    void splitProducts() {
        const std::map<std::string, Token> names = namesInFormulas(text_, known_);
        const auto isShort = [&](const std::string& name) {
            return name.size() > 1 && name.size() <= 3 && std::ranges::all_of(name, isAsciiLetter) &&
                   !namedConstant(name) && !known_.isDeclared(name);
        };
        std::string letters = "xyz";
        for (const auto& [name, token] : names) {
            const bool ofThree = isShort(name) && name.size() == 3 &&
                                 std::ranges::count_if(names, [&, word = name](const auto& other) {
                                     return other.first.size() == 2 &&
                                            other.first.find_first_not_of(word) == std::string::npos;
                                 }) > 1;
            if (name.size() == 1 || ofThree) letters += name;
        }
        const auto occursElsewhere = [&](char letter, const std::string& name) {
            return letters.find(letter) != std::string::npos ||
                   (letter == 'e' && name.back() == 'e' && name.size() == 2);
        };
        std::map<std::string, std::string> products;
        for (const auto& [name, token] : names) {
            if (!isShort(name) ||
                !std::ranges::all_of(name,
                                     [&, word = name](char letter) {
                                         return occursElsewhere(letter, word) &&
                                                std::ranges::count(word, letter) == 1;
                                     }) ||
                (name[0] >= 'a' && name != lowercase(name)))
                continue;
            std::string& product = products[name];
            for (const char letter : name) product += (product.empty() ? "" : "*") + std::string(1, letter);
            text_.notice(token.span, inQuotes(name) + " is read as " + product +
                                         ". For one variable, list it under “variables”.");
        }
        rewriteNames(text_, [&](const Token& token) {
            return products.contains(token.text) ? products.at(token.text) : "";
        });
    }

    /// Beside x1 and x2, the x of `x >= 0` or of `‖x‖` stands for both.
    void gatherVectors() {
        using enum TokenKind;
        const std::map<std::string, Token> names = namesInFormulas(text_, known_);
        for (const auto& [name, token] : names) {
            if (known_.isDefined(name) || !names.contains(name + "1") || !names.contains(name + "2"))
                continue;
            bool asVector = true;
            for (const Tokens& line : text_.lines) {
                for (std::size_t i = 0; i < line.size() && isFormula(line); ++i) {
                    if (line[i].text != name || line[i].kind != Name) continue;
                    const TokenKind before = i > 0 ? line[i - 1].kind : Comma;
                    const bool alone =
                        (before == SubjectTo || (before >= Equal && before <= And)) &&
                        (i + 1 == line.size() || (line[i + 1].kind >= Equal && line[i + 1].kind <= And) ||
                         isWord(line[i + 1], " in "));
                    asVector = asVector &&
                               (alone || before == DoubleBar || before == Prime || isAt(line, i + 1, Prime) ||
                                (before == OpenRound && isAt(line, i + 1, CloseRound)) ||
                                (before == Bar && i > 1 && line[i - 2].kind == Bar));
                }
            }
            if (!asVector) continue;
            std::string entries = name + "1";
            for (int i = 2; names.contains(name + std::to_string(i)); ++i)
                entries += "; " + name + std::to_string(i);
            rewriteNames(text_, [&, whole = name](const Token& each) {
                return each.text == whole && !isSignatureArgument(each) && !isInReals(each)
                           ? "[" + entries + "]"
                           : "";
            });
        }
    }

    /// These look at the neighbours of a token inside one of the lines.
    bool isSignatureArgument(const Token& token) const {
        const auto [line, i] = placeOf(token);
        return i > 1 && line[i - 1].kind == TokenKind::OpenRound && line[i - 2].kind == TokenKind::Name &&
               findFunction(line[i - 2].text) == nullptr && isAt(line, i + 2, TokenKind::Equal);
    }
    bool isInReals(const Token& token) const {
        const auto [line, i] = placeOf(token);
        return isWordAt(line, i + 1, " in ") && isWordAt(line, i + 2, " reals r ") &&
               std::ranges::none_of(line, ofKind(TokenKind::Subscript));
    }
    std::pair<TokenSpan, std::size_t> placeOf(const Token& token) const {
        const Tokens& line = *std::ranges::find_if(text_.lines, [&](const Tokens& each) {
            return std::less_equal<>()(each.data(), &token) &&
                   std::less<>()(&token, each.data() + each.size());
        });
        return {line, &token - line.data()};
    }

    Statements& text_;
    KnownNames known_;
    bool declared_ = false;
};

}  // namespace

void mendSlips(Statements& text, std::string_view source) {
    std::size_t count = 0;
    for (const Tokens& line : text.lines) count += line.size();
    if (count <= kMostMendedTokens) SlipMender(text).run(source);
}

}  // namespace kktlab
