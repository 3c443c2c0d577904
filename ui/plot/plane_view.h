#pragma once

#include "core/picture/scene/curve_walk.h"
#include "ui/jobs/probe.h"
#include "ui/plot/basin_layer.h"
#include "ui/plot/figure_painter.h"
#include "ui/plot/plot_canvas.h"
#include "ui/plot/problem_layer.h"

namespace kktlab {

/// Something on the plot that the pointer can drag.
struct Grip {
    Qt::CursorShape cursor = Qt::ArrowCursor;
    std::function<void(QPointF)> move{};
    std::function<void()> release{};  ///< After a drag; a click without one places the probe.
};

/// The main plot: the level sets and the constraints, with the run on top.
class PlaneView : public PlotCanvas {
    Q_OBJECT

public:
    explicit PlaneView(Probe& probe, QWidget* parent = nullptr);

    /// Whether the view closes in on the run as it is stepped through.
    bool following() const { return session_.setup()->closeup; }
    void fit();
    /// By a key's step, in a direction on the screen.
    void pan(QPointF direction);
    void zoom(double factor);

    /// Whether the picture is still being prepared.
    bool busy() const { return problemLayer_.busy() || basins_.busy(); }
    const BasinMap* basins() const { return basins_.map(); }

    /// What is drawn: behind the run (null at first), and over it.
    const ProblemPlot* problemPlot() const;
    Figure overlay() const;
    std::vector<std::string> remarks() const;

    const Section& section() const;

    /// The constraint curve that is nearest to the probe.
    std::optional<CurvePlace> probeCurve() const;

    /// Moves the probe by a key's step: in a direction on the screen, or along that curve.
    void nudgeProbe(QPointF direction);
    void slideProbe(double steps);

    void slideProbeTo(double along);
    void visitNextPoint();

signals:

    void problemPlotChanged();

protected:
    void paintBackground(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    QRegion layOut() override;
    bool isAwaited() const override { return problemLayer_.awaitsPicture(); }
    void areaChanged() override { refresh(); }
    void showEvent(QShowEvent* /*event*/) override { refresh(); }
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    void adoptStudy();
    void refresh();
    void showExtent(const Extent& extent);
    void zoomAbout(Point fixed, double factor);
    void writeView();

    Grip gripAt(QPointF position);
    Grip startGrip(QPointF position);
    Grip panGrip(QPointF position);
    Vector roundedPoint(QPointF position) const;
    std::optional<Index> curveAt(QPointF position) const;

    Grip probeGrip();
    Grip curveGrip(Index row);
    bool problemPlotIsCurrent() const;
    void revealProbe();
    void putProbeAt(QPointF position);
    void dropProbe(Point p, double reach);
    Figure probeFigure() const;

    Probe& probe_;
    Session& session_;
    Index walkedRow_ = -1;
    ProblemLayer problemLayer_{session_.failures()};
    BasinLayer basins_{session_.failures()};
    Sheet sheet_;
    Shapes shapes_;  ///< Of the sheet.

    Extent extent_{{-1, 1}, {-1, 1}};

    bool panning_ = false;
    std::optional<Grip> held_;
    QPointF pressedAt_;
    bool moved_ = false;
    bool tookFocus_ = false;
    QTimer zoomEnded_;
};

}  // namespace kktlab
