#include "ui/window/main_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QFileInfo>
#include <QScrollArea>
#include <QSplitter>
#include <QTabWidget>
#include <QToolBar>

#include "ui/panels/cases_panel.h"
#include "ui/panels/editor.h"
#include "ui/panels/point_panel.h"
#include "ui/panels/problem_panel.h"
#include "ui/panels/run_panel.h"
#include "ui/panels/step_panel.h"
#include "ui/panels/transport.h"
#include "ui/plot/plane_view.h"
#include "ui/style/theme.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/toolbar.h"
#include "ui/window/file_commands.h"
#include "ui/window/gallery.h"
#include "ui/window/view_actions.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace kktlab {
namespace {

const char* const kNewProblem = "minimize x^2 + 2y^2\nsubject to x + y >= 1\n";

/// Each frame frees and takes a few megabytes. Handing them back to the system in between costs a page fault
/// for every 4 KB.
void keepFreedMemory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 24 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

QTabWidget* makeTabs(Probe& probe, PlaneView& plane) {
    auto* tabs = new QTabWidget;
    tabs->setObjectName("tabs");
    tabs->setFocusPolicy(Qt::NoFocus);
    const auto add = [tabs](QWidget* panel, const QString& name) {
        const int place = tabs->addTab(scrolling(panel), name);
        const QKeySequence key("Ctrl+" + QString::number(place + 1));
        tabs->setTabToolTip(place, key.toString(QKeySequence::NativeText));
        addCommand(*tabs, name, {key}, [tabs, place] { tabs->setCurrentIndex(place); });
    };
    add(new RunPanel(probe.session()), "Run");
    add(new StepPanel(probe.session()), "Step");
    const int point = tabs->count();
    add(new PointPanel(probe, plane), "Point");
    add(new CasesPanel(probe), "Cases");
    QObject::connect(tabs, &QTabWidget::currentChanged, &probe, [&probe, point](int place) {
        probe.setWatched(place >= point);
        if (place < point) probe.release();
    });
    QObject::connect(&probe, &Probe::used, tabs,
                     [tabs, point] { tabs->setCurrentIndex(std::max(tabs->currentIndex(), point)); });
    return tabs;
}

}  // namespace

MainWindow::MainWindow() : files_(new FileCommands(session_.document(), this)) {
    keepFreedMemory();
    applyTheme();
    stage_ = new Stage(probe_);
    auto* splitter = new QSplitter;
    splitter->setHandleWidth(3);
    splitter->addWidget(scrolling(new ProblemPanel(session_)));
    splitter->addWidget(makeCentre());
    splitter->addWidget(makeTabs(probe_, plane()));
    splitter->setStretchFactor(1, 1);
    splitter->setCollapsible(1, false);
    splitter->setSizes({300, 720, 340});
    setCentralWidget(splitter);

    QToolBar* bar = addToolBar("Commands");
    bar->setMovable(false);
    bar->toggleViewAction()->setVisible(false);
    addFileActions(*bar);
    bar->addSeparator();
    addViewActions(*bar, session_, *stage_);

    connect(&session_.document(), &Document::fileChanged, this, &MainWindow::showTitle);
    connect(&session_.document(), &Document::textChanged, this, &MainWindow::showTitle);
    resize(1366, 740);
    stage_->setFocus();
}

MainWindow::~MainWindow() {
    // The panels refer to the session, which as a member would go before them.
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

QWidget* MainWindow::makeCentre() {
    auto* centre = new QFrame;
    centre->setProperty("role", "paper");
    QVBoxLayout* column = columnIn(centre, 0, 0);
    column->addWidget(stage_, 1);
    column->addWidget(new Transport(probe_));
    return centre;
}

void MainWindow::addFileActions(QToolBar& bar) {
    QFont bold = bar.font();
    bold.setBold(true);
    addCommand(bar, "Examples", {Qt::CTRL | Qt::Key_E}, [this] { showGallery(); })->setFont(bold);
    addCommand(bar, "New", {QKeySequence::New}, [this] {
        files_->load(kNewProblem);
        findChild<Editor*>()->setFocus();
    });
    addCommand(bar, "Open", {QKeySequence::Open}, [this] { files_->chooseAndOpen(); });
    addCommand(bar, "Save", {QKeySequence::Save}, [this] { files_->save(); });
    addCommand(bar, "Save as", {Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [this] { files_->saveAs(); });
    QUndoStack& history = session_.document().undoStack();
    QAction* undo = addCommand(bar, "Undo", {QKeySequence::Undo}, [&history] { history.undo(); });
    QAction* redo = addCommand(bar, "Redo", {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y},
                               [&history] { history.redo(); });
    undo->setEnabled(false);
    redo->setEnabled(false);
    connect(&history, &QUndoStack::canUndoChanged, undo, &QAction::setEnabled);
    connect(&history, &QUndoStack::canRedoChanged, redo, &QAction::setEnabled);
    addCommand(*this, "Quit", {Qt::CTRL | Qt::Key_Q}, [this] { close(); });
}

void MainWindow::showGallery() {
    if (gallery_ == nullptr) {
        gallery_ = new Gallery(this);
        connect(gallery_, &Gallery::chosen, files_, &FileCommands::load);
        connect(gallery_, &Gallery::chosen, stage_, qOverload<>(&QWidget::setFocus));
    }
    gallery_->open();
}

void MainWindow::showTitle() {
    const Document& document = session_.document();
    const QString name = document.path().isEmpty() ? "Untitled" : QFileInfo(document.path()).fileName();
    setWindowTitle(name + "[*] – kktlab");
    setWindowModified(document.hasUnsavedWork());
}

bool MainWindow::busy() const {
    return session_.busy() || probe_.busy() || stage_->busy();
}

void MainWindow::settle() {
    do {
        while (busy()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
        for (PlotCanvas* canvas : findChildren<PlotCanvas*>()) canvas->flush();
        QApplication::processEvents();
        QApplication::sendPostedEvents();
    } while (busy());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_->mayDiscard());
}

}  // namespace kktlab
