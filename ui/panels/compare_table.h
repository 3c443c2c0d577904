#pragma once

#include <QTableWidget>

#include "ui/jobs/session.h"

namespace kktlab {

/// The main run and the pinned ones. Activating a row makes it the main run, and its × or Delete unpins it.
class CompareTable : public QTableWidget {
    Q_OBJECT

public:
    explicit CompareTable(Session& session, QWidget* parent = nullptr);

protected:
    bool event(QEvent* event) override;

private:
    void showRuns();
    void choose(int row, bool remove);

    Session& session_;
};

}  // namespace kktlab
