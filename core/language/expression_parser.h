#pragma once

#include "core/language/names.h"
#include "core/language/syntax.h"
#include "core/language/token_stream.h"

namespace kktlab {

inline constexpr int kMostNesting = 200;

/// Recursive descent over one expression. From loosest to tightest: + −, then × ÷ and implied
/// multiplication, then a sign, then ^.
class ExpressionParser {
public:
    ExpressionParser(TokenStream& tokens, const KnownNames& names) : tokens_(tokens), names_(names) {}

    Syntax expression();
    /// Call it at the end. Square-bracket indices count from 0, which is worth saying if none was 0.
    void noticeIndexing();

private:
    /// What encloses the expression being read.
    struct Context {
        int depth = 0;
        bool inBars = false;    ///< A bar after an operand closes, rather than opens, a modulus.
        bool inMatrix = false;  ///< Spaces and line ends separate.
    };

    template <class Parse>
    Syntax nested(bool inBars, Parse parse);

    Syntax product();
    Syntax signedFactor();
    Syntax factor();
    Syntax primary();
    Syntax enclosed();
    Syntax name();
    Syntax element(const Token& word);
    Syntax index();
    Syntax pythonElement(const Token& word);
    Syntax norm(Syntax inner, SourceSpan span);
    Syntax matrix();
    Syntax matrixRow();
    bool atIndex(const Token& word) const;
    bool atNextEntry() const;
    Syntax call();
    Syntax bareArgument(const Token& function);
    bool atFunction() const;
    bool atImpliedFactor() const;

    TokenStream& tokens_;
    const KnownNames& names_;
    Context context_;
    std::optional<SourceSpan> firstPythonIndex_;
    bool hasIndexZero_ = false;
};

}  // namespace kktlab
