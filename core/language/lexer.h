#pragma once

#include <vector>

#include "core/language/token.h"

namespace kktlab {

enum class Comments : std::uint8_t { Drop, Keep };

/// Never fails: what cannot be read becomes an Invalid token. The last token is EndOfText.
std::vector<Token> tokenize(std::string_view text, Comments comments = Comments::Drop);

/// The words that open a statement, in their usual spelling.
const std::vector<std::string>& statementWords();

}  // namespace kktlab
