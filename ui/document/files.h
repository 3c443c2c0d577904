#pragma once

#include <QByteArray>
#include <QString>
#include <filesystem>
#include <stdexcept>

class QIODevice;

namespace kktlab {

/// A file could not be read or written. The message names it and the cause.
class FileError : public std::runtime_error {
public:
    explicit FileError(const QString& message) : std::runtime_error(message.toStdString()) {}
};

/// A problem's text, in any encoding that decodeText knows. Throws FileError.
QString readProblemText(QIODevice& device, const QString& name);
QString readProblemText(const QString& path);

/// Replaces the file whole or not at all. Throws FileError.
void writeFile(const QString& path, const QByteArray& bytes);

/// Where a problem file's data stands. Empty for an empty path.
std::filesystem::path folderOf(const QString& path);

}  // namespace kktlab
