#pragma once

#include <QMainWindow>

#include "ui/jobs/probe.h"
#include "ui/plot/stage.h"

namespace kktlab {

class FileCommands;
class Gallery;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();
    ~MainWindow() override;

    Session& session() { return session_; }
    Probe& probe() { return probe_; }
    Stage& stage() { return *stage_; }
    PlaneView& plane() { return stage_->plane(); }

    /// Whether the run or the picture is still being prepared.
    bool busy() const;

    /// Handles events until it is not, and draws. For figures, tests and benchmarks.
    void settle();

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    QWidget* makeCentre();
    void addFileActions(QToolBar& bar);
    void showGallery();
    void showTitle();

    Session session_;
    Probe probe_{session_};
    FileCommands* files_;
    Stage* stage_;
    Gallery* gallery_ = nullptr;
};

}  // namespace kktlab
