#include <QApplication>
#include <QFile>
#include <QRegularExpression>
#include <QStandardPaths>

#include "tests/bench/measure.h"

namespace kktlab::bench {

std::vector<double> numbersFrom(const QString& program, const QStringList& arguments) {
    QProcess process;
    process.start(program, arguments);
    if (!process.waitForFinished(600'000) || process.exitCode() != 0)
        throw std::runtime_error(program.toStdString() +
                                 " failed: " + process.readAllStandardError().toStdString());
    std::vector<double> numbers;
    for (const QByteArray& word : process.readAllStandardOutput().simplified().split(' '))
        numbers.push_back(word.toDouble());
    return numbers;
}

std::vector<double> askPeer(const QStringList& arguments) {
    return numbersFrom(qEnvironmentVariable("KKTLAB_PYTHON", "/usr/bin/python3"),
                       QStringList{KKTLAB_SOURCE_DIR "/tests/bench/peers.py"} + arguments);
}

std::vector<double> askChild(const QStringList& arguments) {
    return numbersFrom(QCoreApplication::applicationFilePath(), arguments);
}

double megabytes(const QString& field) {
    QFile status("/proc/self/status");
    if (!status.open(QIODevice::ReadOnly)) return kNaN;
    return QRegularExpression(field + R"(:\s*(\d+))").match(status.readAll()).captured(1).toDouble() / 1024;
}

}  // namespace kktlab::bench

/// Usage: kktlab_bench [reading | structure | solvers [FOLDER] | frames [EXAMPLE...] | session]
int main(int argc, char** argv) try {
    using namespace kktlab::bench;
    QStandardPaths::setTestModeEnabled(true);
    const QString part = argc > 1 ? argv[1] : "";
    const bool windowed = QStringList{"", "frames", "session", "launch"}.contains(part);
    const std::unique_ptr<QCoreApplication> application(windowed ? new QApplication(argc, argv)
                                                                 : new QCoreApplication(argc, argv));
    const QStringList rest = QCoreApplication::arguments().mid(2);
    if (part == "read") readLongText(rest.value(0).toUInt(), rest.value(1).toInt());
    if (part == "strip") solveStrip(rest.value(0).toInt());
    if (part == "launch") showFirstPicture();
    if (part.isEmpty() || part == "reading") benchmarkReading();
    if (part.isEmpty() || part == "structure") benchmarkStructure();
    if (part.isEmpty() || part == "solvers")
        benchmarkSolvers(rest.value(0, KKTLAB_SOURCE_DIR "/resources/examples"));
    if (part.isEmpty() || part == "frames") benchmarkFrames(rest);
    if (part == "session") benchmarkSession();
    return part.isEmpty() ? QProcess::execute(QCoreApplication::applicationFilePath(), {"session"}) : 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
