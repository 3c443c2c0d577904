#include <QApplication>
#include <QBuffer>
#include <QFileInfo>
#include <QScreen>

#include "app/commands.h"
#include "app/request.h"
#include "core/methods/methods.h"
#include "ui/document/examples.h"
#include "ui/document/files.h"
#include "ui/plot/plane_view.h"
#include "ui/window/main_window.h"

namespace kktlab {
namespace {

void showStep(MainWindow& window, const QString& wanted) {
    const Index last = window.session().study()->run.iterates.back().state.iteration;
    bool isNumber = false;
    const qlonglong step = wanted.toLongLong(&isNumber);
    if (!isNumber || step < 0 || step > last) {
        throw UsageError("--step takes a step of this run, from 0 to " + std::to_string(last) + ", not “" +
                         wanted.toStdString() + "”.");
    }
    window.session().playback().seekIteration(step);
}

}  // namespace

ExitCode windowCommand(const Arguments& arguments) {
    const Source source =
        arguments.positional().isEmpty() ? Source{"<example>", openingExample().text} : readSource(arguments);
    const bool changed = std::ranges::any_of(std::array{Flag::Method, Flag::Set, Flag::Param, Flag::Start},
                                             [&](Flag flag) { return arguments.has(flag); });
    // A text with an error still opens, so that it can be mended.
    const QString text =
        changed ? rewrittenText(source, arguments, readRequest(source, arguments)) : source.text;
    if (qobject_cast<QApplication*>(QCoreApplication::instance()) == nullptr) {
        throw UsageError(
            "There is no display for the window. The commands solve and render need none; see --help.");
    }
    MainWindow window;
    window.session().document().reset(source.text, source.path);
    window.session().document().edit(text, Edit::Control);
    window.resize(QSize(1500, 900).boundedTo(window.screen()->availableSize() - QSize(0, 32)));
    window.show();
    QApplication::exec();
    return ExitCode::Done;
}

ExitCode renderCommand(const Arguments& arguments) {
    const Source source = readSource(arguments);
    const QString path = arguments.value(Flag::Output);
    if (path.isEmpty()) throw UsageError("Name the file to write, as in -o figure.png.");
    if (QFileInfo(path).suffix().toLower() != "png") throw UsageError("The file's name must end in .png.");
    const bool whole = arguments.has(Flag::Window);
    const QSize size = arguments.size(whole ? QSize(1500, 900) : QSize(1280, 960));
    const Request request = readRequest(source, arguments);
    if (const auto obstacle = explainObstacle(request.settings.method(), request.file.problem))
        throw UsageError(*obstacle);

    MainWindow window;
    QWidget& subject = whole ? static_cast<QWidget&>(window) : window.stage();
    subject.setFixedSize(size);
    window.setAttribute(Qt::WA_DontShowOnScreen);
    window.session().document().reset(rewrittenText(source, arguments, request), source.path);
    window.show();
    window.settle();
    if (const auto& error = window.session().error()) throw UsageError(error->message.toStdString());
    if (arguments.has(Flag::Step)) showStep(window, arguments.value(Flag::Step));
    window.settle();
    QBuffer bytes;
    subject.grab().save(&bytes, "PNG");
    writeFile(path, bytes.data());
    return ExitCode::Done;
}

}  // namespace kktlab
