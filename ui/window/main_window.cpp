#include "ui/window/main_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QFileInfo>
#include <QMenu>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>
#include <QSplitter>
#include <QToolBar>

#include "core/language/rewrite.h"
#include "core/solve/methods/methods.h"
#include "core/study/pins.h"
#include "ui/panels/board.h"
#include "ui/panels/editor.h"
#include "ui/panels/problem_panel.h"
#include "ui/panels/slider_strip.h"
#include "ui/panels/transport.h"
#include "ui/platform/platform.h"
#include "ui/widgets/layout.h"
#include "ui/widgets/rich_label.h"
#include "ui/widgets/toolbar.h"
#include "ui/window/export_actions.h"
#include "ui/window/file_commands.h"
#include "ui/window/gallery.h"
#include "ui/window/help.h"
#include "ui/window/keys.h"
#include "ui/window/lesson_bar.h"
#include "ui/window/link_commands.h"
#include "ui/window/side_tabs.h"
#include "ui/window/solution_dialog.h"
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

/// Hidden while nothing has failed.
QWidget* failureNotice(const JobFailures& failures) {
    auto* notice = new QWidget;
    auto* label = new RichLabel(14);
    label->setObjectName("failures");
    columnIn(notice, 10)->addWidget(label);
    const auto refresh = [notice, label, &failures] {
        const QString text = failures.messages().join('\n');
        label->setContent(RichText{} << TextSpan{text.toStdString(), Hue::Bad});
        // Showing it before it has a parent would open a window, and a layout shows it anyway.
        if (text.isEmpty() || notice->parent() != nullptr) notice->setHidden(text.isEmpty());
    };
    QObject::connect(&failures, &JobFailures::changed, notice, refresh);
    refresh();
    return notice;
}

}  // namespace

MainWindow::MainWindow() : files_(new FileCommands(session_.document(), this)) {
    keepFreedMemory();
    applyTheme();
    guideKeys(*this);
    build();
    connect(files_, &FileCommands::saving, &director_, &Director::record);
    connect(&session_.document(), &Document::fileChanged, this, &MainWindow::showTitle);
    connect(&session_.document(), &Document::textChanged, this, &MainWindow::showTitle);
    connect(&session_.quiz(), &Quiz::activeChanged, this, &MainWindow::arrange);
    resize(1366, 740);
}

MainWindow::~MainWindow() {
    demolish();
}

/// The panels refer to the session, which as a member would go before them.
void MainWindow::demolish() {
    setFocusProxy(nullptr);
    for (QWidget* part : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) part->hide();
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

void MainWindow::build() {
    stage_ = new Stage(probe_);
    setFocusProxy(stage_);
    lessonBar_ = new LessonBar(session_, director_);
    auto* problem = new ProblemPanel(session_);
    left_ = scrolling(problem);
    tabs_ = new SideTabs(probe_, plane());
    connect(tabs_, &SideTabs::workingWanted, this, &MainWindow::showSolution);
    strip_ = new SliderStrip(session_, *problem);
    splitter_ = new QSplitter;
    splitter_->setHandleWidth(3);
    for (QWidget* part : std::initializer_list<QWidget*>{left_, makeCentre(), tabs_})
        splitter_->addWidget(part);
    splitter_->setStretchFactor(1, 1);
    splitter_->setCollapsible(1, false);
    splitter_->setSizes({300, 720, 340});
    setCentralWidget(new QWidget);
    QVBoxLayout* column = columnIn(centralWidget(), 0, 0);
    column->addWidget(lessonBar_);
    column->addWidget(splitter_, 1);
    connect(lessonBar_, &LessonBar::arrangementChanged, this, &MainWindow::arrange);
    connect(findChild<Editor*>(), &Editor::documentPasted, files_, &FileCommands::load, Qt::QueuedConnection);

    bar_ = addToolBar("Commands");
    bar_->setMovable(false);
    bar_->toggleViewAction()->setVisible(false);
    addFileActions();
    bar_->addSeparator();
    addViewActions(*bar_, session_, *stage_);
    bar_->addSeparator();
    addToolActions();
    addReformulationSwitch(*bar_, session_);
    // Their keys must also work while the toolbar is hidden.
    for (QAction* action : bar_->findChildren<QAction*>() + lessonBar_->actions()) {
        if (!action->shortcut().isEmpty()) addAction(action);
    }

    arrange();
    stage_->setFocus();
}

QWidget* MainWindow::makeCentre() {
    auto* centre = new QFrame;
    centre->setProperty("role", "paper");
    transport_ = new Transport(probe_, director_);
    board_ = new Board(probe_, plane());
    connect(transport_, &Transport::escaped, this, [this] { setPresenting(false); });
    auto* row = new QHBoxLayout(centre);
    row->setContentsMargins({});
    row->setSpacing(0);
    row->addWidget(board_, 100);
    auto* column = new QVBoxLayout;
    row->addLayout(column, 1);
    column->addWidget(failureNotice(session_.failures()));
    column->addWidget(stage_, 1);
    column->addWidget(transport_);
    column->addWidget(strip_);
    return centre;
}

void MainWindow::addFileActions() {
    addCommand(*bar_, "Examples", {Qt::CTRL | Qt::Key_E}, [this] {
        showGallery();
    })->setFont(wordsFont(13, true));
    addCommand(*bar_, "New problem", {Qt::CTRL | Qt::Key_N}, [this] {
        files_->discard([this] {
            session_.document().reset(kNewProblem);
            auto* editor = findChild<Editor*>();
            editor->setFocus();
            editor->selectAll();
        });
    })->setFont(wordsFont(13, true));
    QMenu* menu = addMenu(*bar_, "File", Qt::Key_F);
    addCommand(*menu, "Open…", {Qt::CTRL | Qt::Key_O}, [this] { files_->chooseAndOpen(); });
    QMenu* recent = menu->addMenu("Open recent");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { files_->fillRecentMenu(*recent); });
    addCommand(*menu, "Save", {Qt::CTRL | Qt::Key_S}, [this] { files_->save(); });
    addCommand(*menu, "Save as…", {Qt::CTRL | Qt::SHIFT | Qt::Key_S}, [this] { files_->saveAs(); });
    addLinkCommands(*menu, director_, session_.document(), this);
    menu->addSeparator();
#ifndef Q_OS_WASM
    addCommand(*menu, "Quit", {Qt::CTRL | Qt::Key_Q}, [this] { close(); });
#endif
    addExportActions(*addMenu(*bar_, "Export", Qt::Key_X), probe_, *stage_);

    QUndoStack& history = session_.document().undoStack();
    QAction* undo = addCommand(*bar_, "Undo", {Qt::CTRL | Qt::Key_Z}, [&history] { history.undo(); });
    QAction* redo = addCommand(*bar_, "Redo", {Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y},
                               [&history] { history.redo(); });
    undo->setEnabled(history.canUndo());
    redo->setEnabled(history.canRedo());
    connect(&history, &QUndoStack::canUndoChanged, undo, &QAction::setEnabled);
    connect(&history, &QUndoStack::canRedoChanged, redo, &QAction::setEnabled);
    addCommand(*stage_, "Go to the editor, or back to the plot", {Qt::Key_F6}, [this] {
        QWidget* editor = findChild<Editor*>();
        (editor->hasFocus() || !editor->isVisible() ? stage_ : editor)->setFocus();
    });
    addCommand(*stage_, "Go to the next slider, which the arrows then move", {Qt::Key_M},
               [this] { focusNextSlider(*this); });
}

void MainWindow::addToolActions() {
    QMenu* menu = addMenu(*bar_, "Tools", Qt::Key_T);
    addCommand(*menu, "Worked solution", {Qt::CTRL | Qt::Key_K}, [this] { showSolution(); });
    QAction* pin = addCommand(*menu, "Pin this run to compare", {Qt::CTRL | Qt::Key_P}, [this] {
        if (!session_.input()) return;
        session_.rewriter().rewrite(Edit::Control, [this](std::string_view text) {
            return withPinnedRun(text, session_.input()->runs);
        });
        session_.document().endGesture();
    });
    connect(&session_, &Session::studyChanged, pin,
            [this, pin] { pin->setEnabled(session_.input()->runs.size() < kMostComparedRuns); });
    addCommand(*menu, "Sweep an option or a parameter", {Qt::CTRL | Qt::Key_5},
               [this] { tabs_->showSweep(); });
    addCommand(*menu, "The value of a constraint or a parameter", {Qt::CTRL | Qt::Key_6},
               [this] { tabs_->showValue(); });
    QAction* basins = addSwitch(*menu, "Basins", {Qt::Key_B}, session_.layers().chosen().basins,
                                [this](bool on) { session_.layers().set(&Layers::basins, on); });
    connect(&session_.layers(), &LayerChoice::changed, basins,
            [this, basins] { basins->setChecked(session_.layers().chosen().basins); });
    Quiz& quiz = session_.quiz();
    QAction* predict = addSwitch(*menu, "Predict the next step", {Qt::Key_Q}, quiz.active(),
                                 [&quiz](bool on) { quiz.setActive(on); });
    connect(&quiz, &Quiz::activeChanged, predict, &QAction::setChecked);
    connect(&session_, &Session::studyChanged, menu, [this, basins, predict] {
        const bool planar = isPlanar(session_.study()->pictureChoice.picture);
        basins->setEnabled(planar && session_.study()->run.problem.variableCount() <= 20);
        predict->setEnabled(planar);
    });
    QAction* commit = addCommand(*stage_, "Give the guess that W, A, S and D have aimed", {Qt::Key_Return},
                                 [&quiz] { quiz.guess(quiz.aim()); });
    commit->setEnabled(quiz.active());
    connect(&quiz, &Quiz::activeChanged, commit, &QAction::setEnabled);
    addLectureActions(*menu);
}

void MainWindow::addLectureActions(QMenu& menu) {
    menu.addSeparator();
    lessonBar_->addWritingCommands(menu);
    menu.addSeparator();
    addPanelMenu(menu, session_);
    QMenu* sliders = menu.addMenu("Sliders to present");
    connect(sliders, &QMenu::aboutToShow, this, [this, sliders] { strip_->fillMenu(*sliders); });
    addSwitch(menu, "Dark theme", {Qt::CTRL | Qt::Key_D}, currentTheme() == Theme::Dark, [this](bool on) {
        // Later, as this action is among the things that are made anew.
        QMetaObject::invokeMethod(
            this, [this, on] { setTheme(on ? Theme::Dark : Theme::Light); }, Qt::QueuedConnection);
    });
    addCommand(*bar_, "Present", {Qt::Key_F5, Qt::SHIFT | Qt::Key_F5},
               [this] { setPresenting(!presenting_); });
    addCommand(*bar_, "Help", {Qt::Key_F1}, [this] {
        showHelp(*this, session_.study() ? session_.study()->run.settings.method() : autoMethod());
    });
}

void MainWindow::setPresenting(bool presenting) {
    if (std::exchange(presenting_, presenting) == presenting) return;
    setFullScreen(*this, presenting);
    arrange();
    stage_->setFocus();
}

void MainWindow::arrange() {
    const bool onBoard = presenting_ || !lessonBar_->showsWorkbench();
    // The type keeps its share of the screen, which is what the last row sees.
    const double magnification =
        onBoard
            ? std::max(
                  1.0,
                  std::round(20 * std::sqrt(width() * height() / 630'000.0) * (presenting_ ? 1 : 0.9)) / 20)
            : 1;
    bar_->setVisible(!presenting_);
    lessonBar_->setVisible(!presenting_ && session_.document().lesson() != nullptr);
    if (onBoard && left_->isVisible()) stage_->setFocus();
    left_->setVisible(!onBoard);
    // The panels on the right would give a quiz away.
    tabs_->setVisible(!onBoard && !session_.quiz().active());
    if (tabs_->isHidden()) probe_.setWatched(false);
    board_->setMaximumWidth(width() * 36 / 100);
    board_->setMagnification(1.25 * magnification);
    board_->setVisible(onBoard);
    strip_->setVisible(onBoard);
    strip_->setMagnification(magnification);
    transport_->setMagnification(magnification);
    transport_->setPresenting(presenting_);
    stage_->setMagnification(std::max(1.0, 0.9 * magnification));
}

void MainWindow::setTheme(Theme theme) {
    if (theme == currentTheme()) return;
    if (remembers_) QSettings().setValue("dark", theme == Theme::Dark);
    const QByteArray sizes = splitter_->saveState();
    const int panel = tabs_->currentIndex();
    demolish();
    probe_.setWatched(false);
    applyTheme(theme);
    build();
    splitter_->restoreState(sizes);
    session_.announce();
    tabs_->follow(panel);
}

void MainWindow::rememberLayout() {
    remembers_ = true;
    const QSettings stored;
    setTheme(stored.value("dark").toBool() ? Theme::Dark : Theme::Light);
    resize(QSize(1500, 900).boundedTo(screen()->availableSize() - QSize(0, 32)));
    restoreGeometry(stored.value("geometry").toByteArray());
    splitter_->restoreState(stored.value("panels").toByteArray());
}

void MainWindow::showGallery() {
    auto* gallery = findChild<Gallery*>();
    if (gallery == nullptr) {
        gallery = new Gallery(session_.failures(), this);
        connect(gallery, &Gallery::chosen, files_, &FileCommands::load);
        connect(gallery, &Gallery::chosen, stage_, qOverload<>(&QWidget::setFocus));
    }
    gallery->open();
}

void MainWindow::showSolution() {
    auto* dialog = findChild<SolutionDialog*>();
    if (dialog == nullptr) dialog = new SolutionDialog(probe_, *stage_, this);
    dialog->show();
    dialog->raise();
}

void MainWindow::showTitle() {
    const Document& document = session_.document();
    const QString name = document.path().isEmpty() ? "Untitled" : QFileInfo(document.path()).fileName();
    setWindowTitle(QString(name).replace("[*]", "[*][*]") + "[*] – kktlab");
    // Qt would send the title to the window system again at each move of a slider.
    if (isWindowModified() != document.hasUnsavedWork()) setWindowModified(document.hasUnsavedWork());
}

void MainWindow::openUnseen(const QString& text, const QString& path, std::size_t scene) {
    setAttribute(Qt::WA_DontShowOnScreen);
    session_.document().reset(text, path, scene);
    settle();
    if (const auto& error = session_.runner().error()) throw UsageError(error->message.toStdString());
}

bool MainWindow::busy() const {
    const auto* solution = findChild<SolutionDialog*>({}, Qt::FindDirectChildrenOnly);
    return (solution != nullptr && solution->busy()) || session_.busy() || probe_.busy() || stage_->busy();
}

void MainWindow::settle() {
    do {
        while (busy()) QApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QApplication::processEvents();
    } while (!finishFrame() || busy());
}

bool MainWindow::finishFrame() {
    const auto drawing = [this] { return session_.runner().solving() || probe_.judging() || stage_->busy(); };
    QApplication::sendPostedEvents();
    if (drawing()) return false;
    PlotCanvas::flushAll();
    QApplication::sendPostedEvents();
    return !drawing();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (session_.document().hasUnsavedWork() && !discarded_) {
        event->ignore();
        return files_->discard([this] {
            discarded_ = true;
            close();
        });
    }
    if (!remembers_) return;
    setPresenting(false);
    session_.quiz().setActive(false);
    QSettings stored;
    stored.setValue("geometry", saveGeometry());
    stored.setValue("panels", splitter_->saveState());
}

}  // namespace kktlab
