#pragma once

#include <optional>
#include <string>

namespace kktlab {

// The plain spellings of what documents, LaTeX and Python write otherwise.

std::optional<std::string> plainCharacter(char32_t code);
std::optional<std::string_view> plainSuperscript(char32_t code);
std::optional<std::string_view> plainFraction(char32_t code);
/// For a command without arguments, named without its backslash.
std::optional<std::string> plainCommand(std::string_view name);
/// For a name after `np.` or `math.`.
std::string_view plainPythonName(std::string_view name);

/// A piece of clean text that stops the reading with this message.
std::string complaint(const std::string& message);

}  // namespace kktlab
