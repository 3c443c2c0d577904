#pragma once

#include <QTabWidget>

namespace kktlab {

class PlaneView;
class Probe;

/// The panels on the right. The sweep's appears only when asked for.
class SideTabs : public QTabWidget {
    Q_OBJECT

public:
    SideTabs(Probe& probe, PlaneView& plane);

    void showSweep();
    void showValue();
    /// Brings a tab up, without the effects of the user's choosing it.
    void follow(int place);

signals:
    void workingWanted();

protected:
    void showEvent(QShowEvent* /*event*/) override { watch(); }

private:
    void watch();
    int add(QWidget* panel, const QString& name);

    Probe& probe_;
    int point_ = 0;
    int cases_ = 0;
    int sweep_ = 0;
    int value_ = 0;
    bool byUser_ = true;
    bool methodNamed_ = false;
};

}  // namespace kktlab
