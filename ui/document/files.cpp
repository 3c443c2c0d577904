#include "ui/document/files.h"

#include <QDir>
#include <QFile>
#include <QFileInfo>
#include <QSaveFile>

#include "core/language/encoding.h"
#include "core/language/parser.h"

namespace kktlab {
namespace {

QString shown(const QString& path) {
    return "“" + QDir::toNativeSeparators(path) + "”";
}

}  // namespace

QString readProblemText(QIODevice& device, const QString& name) {
    constexpr qint64 kChunk = 1 << 16;
    QByteArray bytes;
    for (QByteArray chunk = device.read(kChunk); !chunk.isEmpty(); chunk = device.read(kChunk)) {
        bytes += chunk;
        if (static_cast<std::size_t>(bytes.size()) > kMostTextBytes) {
            throw FileError("Cannot read " + shown(name) + ": it is longer than 16 MB.");
        }
    }
    const std::string text = decodeText({bytes.constData(), static_cast<std::size_t>(bytes.size())});
    if (text.find('\0') != std::string::npos)
        throw FileError("Cannot read " + shown(name) + ": it is not text.");
    return QString::fromStdString(text);
}

QString readProblemText(const QString& path) {
    if (QFileInfo(path).isDir()) throw FileError("Cannot read " + shown(path) + ": it is a folder.");
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw FileError("Cannot read " + shown(path) + ": " + file.errorString() + ".");
    return readProblemText(file, path);
}

void writeFile(const QString& path, const QByteArray& bytes) {
    const auto failure = [&](const QString& cause) {
        return FileError("Cannot write " + shown(path) + ": " + cause + "." +
                         (QFileInfo(path).isFile() ? " The old file is unchanged." : ""));
    };
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly)) throw failure(file.errorString());
    // Without the flush, a disk that fills up during the last buffer would go unnoticed. Qt names no cause
    // then.
    if (file.write(bytes) != bytes.size() || !file.flush()) throw failure("the disk is full, or has gone");
    if (!file.commit()) throw failure(file.errorString());
}

std::filesystem::path folderOf(const QString& path) {
    return path.isEmpty() ? std::filesystem::path() : QFileInfo(path).filesystemAbsolutePath();
}

}  // namespace kktlab
