#pragma once

#include "ui/jobs/probe.h"
#include "ui/plot/plot_canvas.h"
#include "ui/plot/sheet.h"
#include "ui/plot/solid_painter.h"

namespace kktlab {

/// The main picture where that is three-dimensional. Dragging turns it.
class SpaceView : public PlotCanvas {
    Q_OBJECT

public:
    explicit SpaceView(Probe& probe, QWidget* parent = nullptr);

    bool busy() const { return worker_.busy(); }
    /// Null until the first is ready.
    const Solid* solid() const { return solid_.get(); }
    /// What is drawn over the solid.
    Chart overlay();
    Camera camera() const { return camera_; }

    /// By a key's step.
    void turn(QPointF direction);
    void zoom(double factor);
    void fit();

protected:
    void prepareFor(double ratio) override;
    void paintBackground(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    void areaChanged() override;
    void showEvent(QShowEvent* /*event*/) override { refresh(); }
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    struct Request {
        Problem problem;
        PlottedFunction plotted;
        std::vector<Range> ranges;
        bool operator==(const Request&) const = default;
    };

    void refresh();
    void aim(Camera camera);
    void adopt(std::shared_ptr<const Solid> solid);
    void writeCamera(Edit kind = Edit::View);
    void render(double ratio);
    Perspective perspective() const { return {*solid_, camera_, viewport()}; }

    Probe& probe_;
    Session& session_;
    std::optional<Request> requested_;
    std::shared_ptr<const Solid> solid_;
    Camera camera_;
    SolidPainter solidPainter_;
    Shapes shapes_;
    Sheet sheet_;
    std::optional<std::tuple<const Solid*, Camera, Viewport, double>> rendered_;
    std::optional<std::pair<QPointF, Camera>> grabbed_;
    Worker worker_{session_.failures(), "Drawing the three-dimensional picture"};
};

}  // namespace kktlab
