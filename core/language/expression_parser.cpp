#include "core/language/expression_parser.h"

#include "core/language/functions.h"
#include "core/language/translate/vocabulary.h"
#include "core/model/base/words.h"

namespace kktlab {
namespace {

using enum TokenKind;
using Kind = Syntax::Kind;

Syntax wrap(Kind kind, SourceSpan span, Syntax operand, std::string text = {}) {
    Syntax node{kind, span, std::move(text)};
    node.operands.push_back(std::move(operand));
    return node;
}

Syntax raise(Syntax base, Syntax exponent, SourceSpan span) {
    Syntax node = wrap(Kind::Power, span, std::move(base));
    node.operands.push_back(std::move(exponent));
    return node;
}

void append(Syntax& list, Join join, Syntax operand) {
    operand.join = join;
    list.span.end = operand.span.end;
    list.operands.push_back(std::move(operand));
}

Syntax unlessSingle(Syntax list) {
    if (list.operands.size() > 1) return list;
    return std::move(list.operands[0]);
}

/// What to write in place of a word such as `xsin` or `sinn` that stands before a bracket.
std::string adviceForUnknownCall(const std::string& word, const KnownNames& names) {
    for (std::size_t cut = 1; cut < word.size(); ++cut) {
        if (findFunction(word.substr(cut)) != nullptr && !names.split(word.substr(0, cut)).empty()) {
            return " Did you mean " + inQuotes(word.substr(0, cut) + "*" + word.substr(cut)) + "?";
        }
    }
    if (word.starts_with("arc") && findFunction("a" + word.substr(3)) != nullptr) {
        return " Did you mean " + inQuotes("a" + word.substr(3)) + "?";
    }
    const std::string nearest = suggestion(word, functionNames());
    return nearest.empty() ? " To multiply, write " + inQuotes(word + "*(…)") + "." : nearest;
}

void checkArgumentCount(const Function& function, const Syntax& call) {
    const auto count = std::ssize(call.operands);
    if (count >= function.leastArguments && count <= function.mostArguments) return;
    const std::string wanted = function.leastArguments == function.mostArguments ? ""
                               : count < function.leastArguments                 ? "at least "
                                                                                 : "at most ";
    const int bound = count < function.leastArguments ? function.leastArguments : function.mostArguments;
    throw ProblemError(call.span, inQuotes(call.text) + " takes " + wanted + counted(bound, "argument") +
                                      ", but has " + std::to_string(count) + ".");
}

/// An exponent such as (2/3), which a calculus text also applies to negative numbers.
bool isOddRoot(const Syntax& exponent) {
    if (exponent.operands.size() == 1 && exponent.kind != Syntax::Kind::Call)
        return isOddRoot(exponent.operands[0]);
    if (exponent.kind != Syntax::Kind::Product || exponent.operands.size() != 2 ||
        exponent.operands[1].join != Join::Over)
        return false;
    const double above = parseNumber(exponent.operands[0].text).value_or(kNaN);
    const double below = parseNumber(exponent.operands[1].text).value_or(kNaN);
    return std::fmod(below, 2) == 1 && std::fmod(above, 1) == 0 && std::fmod(above, below) != 0;
}

/// As far as its outermost operation tells.
bool isNeverNegative(const Syntax& base) {
    using enum Syntax::Kind;
    if (base.kind == Group) return isNeverNegative(base.operands[0]);
    if (base.kind == Power || base.kind == ElementPower)
        return std::fmod(parseNumber(base.operands[1].text).value_or(kNaN), 2) == 0;
    if (base.kind == Sum)
        return std::ranges::all_of(base.operands, [](const Syntax& term) {
            return term.join == Join::Plus && isNeverNegative(term);
        });
    return base.kind == Number || (base.kind == Call && (base.text == "abs" || base.text == "norm"));
}

}  // namespace

template <class Parse>
Syntax ExpressionParser::nested(bool inBars, Parse parse) {
    const Context outer = context_;
    context_ = {outer.depth + 1, inBars,
                outer.inMatrix && tokens_.previous().kind != OpenRound && tokens_.previous().kind != Comma};
    if (context_.depth > kMostNesting) {
        throw ProblemError(tokens_.previous().span, "The expression is nested more than 200 levels deep.");
    }
    Syntax result = parse();
    context_ = outer;
    return result;
}

Syntax ExpressionParser::expression() {
    Syntax sum{Kind::Sum, tokens_.peek().span};
    append(sum, Join::Plus, product());
    while ((tokens_.at(Plus) || tokens_.at(Minus)) && !atNextEntry()) {
        const Join join = tokens_.take().kind == Plus ? Join::Plus : Join::Minus;
        append(sum, join, product());
    }
    return unlessSingle(std::move(sum));
}

/// As in MATLAB, [1 -2] has two entries and [1 - 2] has one.
bool ExpressionParser::atNextEntry() const {
    if (!context_.inMatrix || !tokens_.peek().spaceBefore) return false;
    return tokens_.peek().startsLine || !(tokens_.at(Plus) || tokens_.at(Minus)) ||
           !tokens_.peek(1).spaceBefore;
}

bool ExpressionParser::atFunction() const {
    const Token& token = tokens_.peek();
    return token.kind == Name && findFunction(token.text) != nullptr && !names_.isDeclared(token.text);
}

bool ExpressionParser::atImpliedFactor() const {
    if (atNextEntry()) return false;
    switch (tokens_.peek().kind) {
    case Name: return lowercase(tokens_.peek().text) != "in";
    case OpenRound:
    case OpenSquare: return true;
    case Bar:
    case DoubleBar: return !context_.inBars;
    case Number: return tokens_.previous().kind == CloseRound;
    default: return false;
    }
}

Syntax ExpressionParser::product() {
    Syntax list{Kind::Product, tokens_.peek().span};
    append(list, Join::Times, signedFactor());
    while (true) {
        if (tokens_.at(Times) || tokens_.at(ElementTimes)) {
            const Join join = tokens_.take().kind == Times ? Join::Times : Join::ElementTimes;
            append(list, join, signedFactor());
        } else if (tokens_.at(Slash) || tokens_.at(ElementSlash)) {
            const Join join = tokens_.take().kind == Slash ? Join::Over : Join::ElementOver;
            append(list, join, signedFactor());
        } else if (atImpliedFactor()) {
            if (tokens_.peek().spaceBefore && tokens_.at(OpenRound) && tokens_.at(Number, 1) &&
                tokens_.at(CloseRound, 2) && (tokens_.at(EndOfStatement, 3) || tokens_.at(Comma, 3))) {
                throw ProblemError(
                    tokens_.peek().span.through(tokens_.peek(2).span),
                    "This may be an equation's number or a factor. Delete it, or put a * before it.");
            }
            const Syntax& last = list.operands.back();
            if (last.kind == Kind::Power && last.operands[0].text == "e" && !tokens_.peek().spaceBefore &&
                tokens_.at(Name) && last.operands[1].kind != Kind::Group) {
                tokens_.notice(last.span,
                               "e^ab is read as (e^a)·b. For the product as the exponent, write e^(ab).");
            }
            const bool afterDivisor = last.join == Join::Over;
            append(list, Join::Implied, factor());
            if (afterDivisor) {
                const SourceSpan divisor = list.operands.end()[-2].span.through(list.operands.back().span);
                tokens_.notice(list.span, "a/bc is read as (a/b)·c. To divide by the product, write a/(bc).",
                               tokens_.bracketing("Divide by the product", divisor));
            }
        } else if (tokens_.at(Number) && !atNextEntry()) {
            throw ProblemError(tokens_.peek().span, "Expected an operator between " +
                                                        tokens_.quoted(tokens_.previous()) + " and " +
                                                        tokens_.quoted(tokens_.peek()) + ", such as * or ^.");
        } else {
            return unlessSingle(std::move(list));
        }
    }
}

Syntax ExpressionParser::signedFactor() {
    if (!tokens_.at(Plus) && !tokens_.at(Minus)) return factor();
    const Token& sign = tokens_.take();
    Syntax operand = nested(context_.inBars, [&] { return signedFactor(); });
    if (sign.kind == Plus) return operand;
    const SourceSpan span = sign.span.through(operand.span);
    return wrap(Kind::Negate, span, std::move(operand));
}

Syntax ExpressionParser::factor() {
    Syntax base = primary();
    if (tokens_.at(Prime)) {
        const SourceSpan span = base.span.through(tokens_.take().span);
        base = wrap(Kind::Transpose, span, std::move(base));
    }
    if (!tokens_.at(Caret) && !tokens_.at(ElementCaret)) return base;
    const Kind kind = tokens_.take().kind == Caret ? Kind::Power : Kind::ElementPower;
    Syntax exponent = nested(context_.inBars, [&] { return signedFactor(); });
    const SourceSpan span = base.span.through(exponent.span);
    if (isOddRoot(exponent) && !isNeverNegative(base))
        tokens_.notice(span,
                       "A fractional power has no value for a negative base, so such points are left out. To "
                       "count them, write x^(2/3) as abs(x)^(2/3), and for x^(1/3) put x = u^3.");
    Syntax result = raise(std::move(base), std::move(exponent), span);
    result.kind = kind;
    return result;
}

Syntax ExpressionParser::primary() {
    if (tokens_.at(OpenRound) || tokens_.at(Bar) || tokens_.at(DoubleBar)) return enclosed();
    if (tokens_.at(OpenSquare)) return matrix();
    if (tokens_.at(Quoted)) {
        const Token& quoted = tokens_.take();
        return {Kind::Quoted, quoted.span, quoted.text.substr(1, quoted.text.size() - 2)};
    }
    if (atFunction()) return call();
    if (tokens_.at(Name)) return name();
    const Token& number = tokens_.expect(Number, "a number, a name or “(”");
    if (!parseNumber(number.text)) {
        throw ProblemError(number.span,
                           inQuotes(number.text) + " is outside the range of numbers, 10⁻³⁰⁸ to 10³⁰⁸.");
    }
    return {Kind::Number, number.span, number.text};
}

Syntax ExpressionParser::norm(Syntax inner, SourceSpan span) {
    Syntax call = wrap(Kind::Call, span, std::move(inner), "norm");
    if (!tokens_.accept(Subscript)) return call;
    if (tokens_.acceptWord("inf")) {
        call.text = "abs";
        return wrap(Kind::Call, span, std::move(call), "max");
    }
    const Token& order = tokens_.expect(Number, "the norm's order, such as 1, 2 or ∞,");
    if (order.text != "2") append(call, Join::Plus, {Kind::Number, order.span, order.text});
    return call;
}

Syntax ExpressionParser::enclosed() {
    const Token& opening = tokens_.take();
    Syntax inner = nested(opening.kind != OpenRound, [&] { return expression(); });
    const SourceSpan span = opening.span.through(tokens_.expectClosing(opening).span);
    if (opening.kind == OpenRound) return wrap(Kind::Group, span, std::move(inner));
    if (opening.kind == DoubleBar) return norm(std::move(inner), span);
    const bool doubled = inner.kind == Kind::Call && inner.text == "abs" &&
                         inner.span.begin == span.begin + 1 && inner.span.end + 1 == span.end &&
                         (&opening)[1].kind == Bar;
    return doubled ? norm(std::move(inner.operands[0]), span)
                   : wrap(Kind::Call, span, std::move(inner), "abs");
}

Syntax ExpressionParser::pythonElement(const Token& word) {
    Syntax node{Kind::Element, word.span, word.text};
    while (tokens_.at(OpenSquare) && !tokens_.peek().spaceBefore) {
        const Token& opening = tokens_.take();
        do {
            const Token& index = tokens_.take();
            if (index.kind != Number || index.text.size() > 9 || !std::ranges::all_of(index.text, isDigit) ||
                node.operands.size() == (names_.isDefined(word.text) ? 2 : 1) ||
                !(tokens_.at(Comma) || tokens_.at(CloseSquare))) {
                throw ProblemError(opening.span,
                                   "After a name, square brackets hold an index such as [0]. To multiply, "
                                   "put a * between them.");
            }
            hasIndexZero_ = hasIndexZero_ || std::stoi(index.text) == 0;
            append(node, Join::Plus, {Kind::Number, index.span, std::to_string(std::stoi(index.text) + 1)});
        } while (tokens_.accept(Comma));
        node.span.end = tokens_.take().span.end;
    }
    if (!firstPythonIndex_) firstPythonIndex_ = node.span;
    if (names_.isDefined(word.text)) return node;
    return {Kind::Name, node.span, word.text + node.operands[0].text};
}

void ExpressionParser::noticeIndexing() {
    if (firstPythonIndex_ && !hasIndexZero_)
        tokens_.notice(
            *firstPythonIndex_,
            "Square-bracket indices count from 0, so x[1] is the second element, x₂. There is no [0] here.");
}

Syntax ExpressionParser::matrixRow() {
    Syntax row{Kind::Row, tokens_.peek().span};
    do {
        append(row, Join::Plus, expression());
        if (const auto comma = tokens_.decimalComma();
            comma && tokens_.peek(2).spaceBefore && tokens_.at(Number, 2) && !tokens_.peek(2).startsLine)
            throw ProblemError(comma->span, comma->message);
    } while ((tokens_.accept(Comma) && !tokens_.at(CloseSquare)) ||
             (atNextEntry() && !tokens_.peek().startsLine && !tokens_.at(Semicolon) &&
              !tokens_.at(CloseSquare) && !isRelation(tokens_.peek().kind)));
    return row;
}

Syntax ExpressionParser::matrix() {
    const Token& opening = tokens_.take();
    Syntax rows = nested(false, [&] {
        context_.inMatrix = true;
        Syntax all{Kind::Rows, opening.span};
        do {
            append(all, Join::Plus, matrixRow());
        } while ((tokens_.accept(Semicolon) || tokens_.peek().startsLine) && !tokens_.at(CloseSquare) &&
                 !tokens_.atEndOfStatement());
        return all;
    });
    rows.span.end = tokens_.expectClosing(opening).span.end;
    if (rows.operands.size() > 1) return rows;
    std::vector<Syntax> entries = std::move(rows.operands[0].operands);
    const auto isList = [](const Syntax& entry) {
        return entry.kind == Kind::Rows && entry.operands.size() == 1;
    };
    if (entries.size() == 1 && !isList(entries[0]))
        return wrap(Kind::Group, rows.span, std::move(entries[0]));
    if (!std::ranges::all_of(entries, isList)) {
        rows.operands[0].operands = std::move(entries);
        return rows;
    }
    tokens_.notice(rows.span, "As in Python, each inner list is read as a row.");
    rows.operands.clear();
    for (Syntax& list : entries) rows.operands.push_back(std::move(list.operands[0]));
    return rows;
}

/// After a sized variable a bracket always indexes. After other names it may also multiply, as in Q(x − c),
/// so there it takes a whole number, a comma or a colon to make an index.
bool ExpressionParser::atIndex(const Token& word) const {
    if (!tokens_.at(OpenRound) || tokens_.peek().spaceBefore || !names_.isDefined(word.text)) return false;
    const bool number = tokens_.at(Number, 1) && std::ranges::all_of(tokens_.peek(1).text, isDigit) &&
                        tokens_.at(CloseRound, 2);
    return names_.isSized(word.text) || number || tokens_.at(Colon, 1) || tokens_.at(Colon, 2) ||
           tokens_.at(Comma, 2);
}

Syntax ExpressionParser::index() {
    if (tokens_.at(Colon)) return {Kind::Span, tokens_.take().span};
    Syntax first = expression();
    if (!tokens_.accept(Colon)) return first;
    Syntax span{Kind::Span, first.span};
    append(span, Join::Plus, std::move(first));
    append(span, Join::Plus, expression());
    return span;
}

Syntax ExpressionParser::element(const Token& word) {
    Syntax node{Kind::Element, word.span, word.text};
    const Token& opening = tokens_.take();
    do {
        append(node, Join::Plus, nested(false, [&] { return index(); }));
    } while (node.operands.size() < 2 && tokens_.accept(Comma));
    node.span.end = tokens_.expectClosing(opening).span.end;
    return node;
}

Syntax ExpressionParser::name() {
    const bool afterOperand = !awaitsMore(tokens_.previous().kind) && !isKeyword(tokens_.previous().kind);
    const Token& word = tokens_.take();
    if (word.text == "or")
        throw ProblemError(
            word.span,
            "“or” has no meaning here: each constraint is written out, and all of them must hold.");
    if (word.text == "for")
        throw ProblemError(word.span,
                           "After “for” come an index and its range, as in “x_i >= 0 for i in 1..3”.");
    const bool apart = (word.spaceBefore && afterOperand) ||
                       (tokens_.peek().spaceBefore && (tokens_.at(Name) || tokens_.at(Number)));
    if (apart && !names_.isDeclared(word.text) && word.text.size() > 1 &&
        isOneOf(lowercase(word.text), vocabulary::kSmallWords))
        throw ProblemError(
            word.span,
            inQuotes(word.text) +
                " is a word, and has no meaning in a formula. Delete it, or list it under “variables”.");
    if (tokens_.at(OpenSquare) && !tokens_.peek().spaceBefore) return pythonElement(word);
    if (atIndex(word)) return element(word);
    if (!tokens_.at(OpenRound) || atNextEntry() || names_.isDefined(word.text) || namedConstant(word.text))
        return {Kind::Name, word.span, word.text};
    // As in MATLAB, x(2) is the element x2: nobody writes 2x that way.
    const std::string& index = tokens_.peek(1).text;
    if (word.text.size() == 1 && tokens_.at(Number, 1) && tokens_.at(CloseRound, 2) &&
        std::ranges::all_of(index, isDigit)) {
        tokens_.take();
        tokens_.take();
        return {Kind::Name, word.span.through(tokens_.take().span), word.text + index};
    }
    std::size_t close = 1;
    while (tokens_.at(Name, close) || tokens_.at(Comma, close)) ++close;
    if (!names_.isKnown(word.text) && close > 1 && tokens_.at(CloseRound, close) &&
        tokens_.at(Equal, close + 1) && word.text.size() == 1)
        throw ProblemError(word.span, inQuotes(word.text) +
                                          " is no function here. Write a constraint as its formula with a "
                                          "relation, as in x + y - 1 = 0.");
    if (!names_.isKnown(word.text))
        throw ProblemError(
            word.span, inQuotes(word.text) + " is not a function." + adviceForUnknownCall(word.text, names_));
    return {Kind::Name, word.span, word.text};
}

Syntax ExpressionParser::call() {
    const Token& word = tokens_.take();
    std::optional<Syntax> exponent;
    if (tokens_.accept(Caret)) {
        if (!tokens_.at(Number)) {
            throw ProblemError(
                word.span.through(tokens_.peek().span),
                "Only a positive number can stand between a function and its argument. Write " +
                    inQuotes(word.text + "(x)^…") + " for a power, or asin, acos or atan for an inverse.");
        }
        exponent = primary();
    }
    Syntax node{Kind::Call, word.span, word.text};
    if (tokens_.at(OpenRound)) {
        const Token& opening = tokens_.take();
        do {
            append(node, Join::Plus, nested(false, [&] { return expression(); }));
        } while (tokens_.accept(Comma));
        node.span.end = tokens_.expectClosing(opening).span.end;
    } else {
        append(node, Join::Plus, nested(context_.inBars, [&] { return bareArgument(word); }));
    }
    checkArgumentCount(*findFunction(word.text), node);
    const SourceSpan span = node.span;
    if (exponent) return raise(std::move(node), std::move(*exponent), span);
    return node;
}

/// As on a blackboard, `sin 2x cos y` is sin(2x)·cos(y).
Syntax ExpressionParser::bareArgument(const Token& function) {
    if (!tokens_.at(Name) && !tokens_.at(Number) && !tokens_.at(Bar) && !tokens_.at(DoubleBar) &&
        !tokens_.at(OpenSquare)) {
        tokens_.failExpecting("the argument of " + function.text);
    }
    Syntax list{Kind::Product, tokens_.peek().span};
    append(list, Join::Times, factor());
    while (tokens_.at(Name) && atImpliedFactor() && !atFunction()) append(list, Join::Implied, factor());
    if (list.operands.size() > 1) {
        tokens_.notice(list.span, "This whole product is read as the argument of " + function.text + ".");
    }
    return unlessSingle(std::move(list));
}

}  // namespace kktlab
