#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace kktlab {

/// Byte offsets into the problem's UTF-8 text.
struct SourceSpan {
    std::size_t begin = 0;
    std::size_t end = 0;

    SourceSpan through(SourceSpan last) const { return {begin, last.end}; }
    std::string_view in(std::string_view text) const { return text.substr(begin, end - begin); }
};

struct Diagnostic {
    SourceSpan span;
    std::string message;
};

inline constexpr std::size_t kMostNotices = 20;

/// Counted from 1, in characters.
struct SourcePosition {
    int line = 1;
    int column = 1;
};

SourcePosition locate(std::string_view text, std::size_t offset);

/// The text is no valid problem.
class ProblemError : public std::runtime_error {
public:
    ProblemError(SourceSpan span, const std::string& message) : std::runtime_error(message), span_(span) {}

    Diagnostic diagnostic() const { return {span_, what()}; }

private:
    SourceSpan span_;
};

}  // namespace kktlab
