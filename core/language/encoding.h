#pragma once

#include <string>
#include <string_view>

namespace kktlab {

/// A file's bytes as UTF-8 with LF line ends. Reads UTF-8 and UTF-16, each with or without a byte-order
/// mark, and takes anything else for Windows-1252.
std::string decodeText(std::string_view bytes);

void appendUtf8(std::string& text, char32_t codePoint);

}  // namespace kktlab
