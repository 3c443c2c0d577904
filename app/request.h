#pragma once

#include "app/arguments.h"
#include "core/language/problem_file.h"
#include "core/solve/proof/solution.h"
#include "core/solve/run/method.h"

namespace kktlab {

/// The PROBLEM of a command: a file, an example's id, a link, or "-" for standard input.
struct Source {
    QString name;
    QString text;
    QString path{};                  ///< Empty unless it is a file.
    std::filesystem::path folder{};  ///< Of its data files.
    QString lessonText{};            ///< If it is a lesson, of which `text` is one scene.
    std::size_t scene = 0;

    /// For a window that is never shown. It reads data beside its file, so standard input gets a name in its
    /// folder.
    QString unseenPath() const;
};

/// Throws UsageError or FileError.
Source readSource(const Arguments& arguments);

/// A problem with the command line's changes.
struct Request {
    ProblemFile file;
    Settings settings;
};

/// Prints the problem's notices. Throws UsageError, or LocatedError for an error in the text.
Request readRequest(const Source& source, const Arguments& arguments);

/// One, or for `extremize` two. `known` is the certificate of the first, if the caller has it.
std::vector<Solution> provedSolutions(const ProblemFile& file,
                                      std::shared_ptr<const Certificate> known = nullptr);

/// Whether the command line has anything to write into the text.
bool changesText(const Arguments& arguments);

/// The text with the command line's changes written into it, for the window.
QString rewrittenText(const Source& source, const Arguments& arguments, const Request& request);

/// Its message starts with "FILE:LINE:COLUMN:".
class LocatedError : public std::runtime_error {
public:
    LocatedError(const Source& source, const Diagnostic& diagnostic);
};

}  // namespace kktlab
