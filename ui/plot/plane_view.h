#pragma once

#include "ui/jobs/session.h"
#include "ui/plot/backdrop_layer.h"
#include "ui/plot/plot_canvas.h"

namespace kktlab {

/// Something on the plot that the pointer can drag.
struct Grip {
    Qt::CursorShape cursor = Qt::ArrowCursor;
    std::function<void(QPointF)> move{};
    std::function<void(bool moved)> release{};
};

/// The main plot: the landscape and the constraints, with the run on top.
class PlaneView : public PlotCanvas {
    Q_OBJECT

public:
    explicit PlaneView(Session& session, QWidget* parent = nullptr);

    const Layers& layers() const { return layers_; }
    void setLayers(const Layers& layers);

    /// Whether the view closes in on the run as it is stepped through.
    void setFollowing(bool following);

    void fit();
    void zoom(double factor);

    /// Whether the picture is still being prepared.
    bool busy() const { return backdrop_.busy(); }

    /// What is drawn: behind the run (null at first), and over it.
    const Backdrop* backdrop() const;
    Figure overlay() const;

signals:
    void followingEnded();

protected:
    void paintBackground(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void areaChanged() override { refresh(); }
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    const Section& section() const;
    void adoptStudy();
    void refresh();
    void showExtent(const Extent& extent);
    void zoomAbout(Point fixed, double factor);
    void writeView();
    std::vector<std::string> remarks() const;

    Grip gripAt(QPointF position);
    Grip startGrip(QPointF position);
    Grip panGrip(QPointF position);
    Vector roundedPoint(QPointF position) const;
    std::optional<Index> curveAt(QPointF position) const;

    Session& session_;
    BackdropLayer backdrop_;
    Layers layers_;
    Extent extent_{{-1, 1}, {-1, 1}};
    bool following_ = false;
    std::optional<Grip> held_;
    QPointF pressedAt_;
    bool moved_ = false;
    QTimer zoomEnded_;
};

}  // namespace kktlab
