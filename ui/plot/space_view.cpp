#include "ui/plot/space_view.h"

#include <QMouseEvent>

#include "core/language/rewrite.h"
#include "core/picture/scene/colour_bar.h"
#include "core/picture/scene/point_figure.h"
#include "core/words/narration/verdict.h"
#include "ui/jobs/moment.h"
#include "ui/style/theme.h"

namespace kktlab {

SpaceView::SpaceView(Probe& probe, QWidget* parent)
    : PlotCanvas(Size::Large, parent), probe_(probe), session_(probe.session()) {
    setAccessibleName("Three-dimensional plot");
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::OpenHandCursor);
    connect(&session_, &Session::momentChanged, this, &SpaceView::refresh);
    connect(&probe_, &Probe::changed, this, &SpaceView::redrawOverlay);
}

void SpaceView::areaChanged() {
    // The margins depend on whether there are ticks.
    for (int pass = 0; pass < 2; ++pass) {
        const Chart blank = blankChart(viewport());
        setAxes(blank.x, blank.y);
    }
}

void SpaceView::refresh() {
    const auto& study = session_.study();
    if (!study || !isVisible() || !isSpatial(study->pictureChoice.picture)) return;
    const auto& input = session_.input();
    const Camera wanted = input->pictureChoice.camera.value_or(solid_ ? solid_->camera : camera_);
    if (!grabbed_ && !session_.runner().lagsBehindControls() && std::exchange(camera_, wanted) != wanted)
        redraw();
    const bool surface = study->pictureChoice.picture == Picture::Surface;
    Request request{study->run.problem, surface ? session_.function().plotted() : PlottedFunction{},
                    input->file.view};
    if (std::ssize(request.ranges) < study->run.problem.variableCount())
        request.ranges = {study->fitted.x, study->fitted.y, study->box[0], study->box[1], study->box[2]};
    if (solid_ && solid_->height.has_value() != surface) {
        solid_.reset();
        redraw();
    }
    redrawOverlay();
    if (requested_ == request) return;
    if (requested_ && requested_->problem.variableCount() != request.problem.variableCount())
        worker_.discard();
    requested_ = request;
    worker_.submit([this, input, study, plotted = request.plotted](const Job& job) {
        job.deliver([this, solid = std::make_shared<const Solid>(
                               solidOf(*input, *study, plotted, job.stop))] { adopt(solid); });
    });
}

void SpaceView::adopt(std::shared_ptr<const Solid> solid) {
    const auto old = std::exchange(solid_, std::move(solid));
    rendered_.reset();
    redraw();
    if (grabbed_ || session_.input()->pictureChoice.camera || session_.runner().lagsBehindControls() ||
        camera_ == solid_->camera)
        return;
    // The picture must not turn under a slider.
    const bool slid = session_.runner().lastEdit() == Edit::Control;
    const bool reweighted = old && old->plotted.kind == solid_->plotted.kind &&
                            old->plotted != solid_->plotted && session_.function().isSlid();
    if (old && (slid || reweighted)) return writeCamera(slid ? Edit::Control : Edit::View);
    camera_ = solid_->camera;
}

/// In as many pixels as the device has, so that what is hidden is known before anything is drawn.
void SpaceView::render(double ratio) {
    const std::tuple wanted{solid_.get(), camera_, viewport(), ratio};
    if (std::exchange(rendered_, wanted) != wanted)
        solidPainter_.aim(*solid_, perspective(), viewport(), ratio);
}

Chart SpaceView::overlay() {
    const Study& study = *session_.study();
    const Viewport view = viewport();
    if (!solid_ || study.run.problem.variableCount() != (solid_->height ? 2 : 3)) return {};
    render(rendered_ ? std::get<double>(*rendered_) : pixelRatio());
    const Perspective seen = perspective();
    SpaceSketch sketch(*solid_, seen, solidPainter_.relief());
    const Moment moment = sketch.inSpace(study.momentAt(*study.section, view, session_.playback().index()));
    const Layers layers = session_.layers().shown();
    Figure others = companionsOf(session_, moment);
    for (const Candidate& point :
         probe_.active() && layers.answer ? probe_.points() : std::vector<Candidate>()) {
        others.markers.push_back(markerFor(point.judgement, moment.place(point.judgement.x)));
        others.addLabel(roleOf(point.judgement), others.markers.back().at, {1, -1}, 12);
    }
    Chart chart{.x = {}, .y = {}, .figure = sketch.resolve(others)};
    Figure run = sketch.drawRun(moment, study.path, probe_.point(), layers);
    if (probe_.placed() && solid_->holds(solid_->spotOf(probe_.point())))
        run.markers.push_back({seen(solid_->spotOf(probe_.point())), Symbol::Circle, 9, Hue::Text});
    chart.figure.append(run);
    if (sketch.hasLostMarkers()) chart.remarks.emplace_back("Points outside the box are not drawn");
    return chart;
}

void SpaceView::prepareFor(double ratio) {
    if (solid_) render(ratio);
    Chart chart = session_.study() ? overlay() : Chart{};
    if (solid_) {
        const Chart& words = solidPainter_.words();
        chart.key = words.key;
        chart.remarks.insert(chart.remarks.begin(), words.remarks.begin(), words.remarks.end());
        chart.figure.append(words.figure);
    }
    LabelSpace space(viewport());
    shapes_ = Shapes(chart.figure, viewport());
    sheet_ = Sheet(std::move(chart.figure), chart.key, chart.remarks, space);
}

void SpaceView::paintBackground(QPainter& painter) {
    painter.fillRect(0, 0, viewport().width + 1, viewport().height + 1, colorOf(Surface::Paper));
    if (solid_) solidPainter_.paint(painter);
    shapes_.paint(painter);
}

void SpaceView::paintOverlay(QPainter& painter) {
    sheet_.paintWords(painter);
}

void SpaceView::aim(Camera camera) {
    camera_ = {std::round(std::remainder(camera.turn, 360)) + 0.0,
               std::round(std::clamp(camera.tilt, -90.0, 90.0)) + 0.0,
               roundToDigits(std::clamp(camera.zoom, 0.5, 8.0), 3)};
    redraw();
}

void SpaceView::writeCamera(Edit kind) {
    if (!session_.study()) return;
    const PictureChoice choice{.picture = session_.study()->pictureChoice.picture, .camera = camera_};
    session_.rewriter().rewrite(kind, [&](std::string_view text) {
        return withShow(text, printPictureChoice(choice, session_.study()->run.problem));
    });
}

void SpaceView::turn(QPointF direction) {
    aim({camera_.turn - 5 * direction.x(), camera_.tilt + 5 * direction.y(), camera_.zoom});
    writeCamera();
}

void SpaceView::zoom(double factor) {
    aim({camera_.turn, camera_.tilt, camera_.zoom * factor});
    writeCamera();
}

void SpaceView::fit() {
    if (!session_.study()) return;
    session_.rewriter().rewrite(Edit::View, [&](std::string_view text) {
        return withShow(withView(text, {}), pictureId(session_.study()->pictureChoice.picture));
    });
}

void SpaceView::mousePressEvent(QMouseEvent* event) {
    grabbed_ = {event->position(), camera_};
}

void SpaceView::mouseMoveEvent(QMouseEvent* event) {
    if (!grabbed_) return;
    const QPointF moved = 0.4 * (event->position() - grabbed_->first);
    aim({grabbed_->second.turn - moved.x(), grabbed_->second.tilt + moved.y(), camera_.zoom});
}

void SpaceView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (const auto grabbed = std::exchange(grabbed_, std::nullopt); grabbed && grabbed->second != camera_)
        writeCamera();
}

void SpaceView::wheelEvent(QWheelEvent* event) {
    zoom(std::pow(1.15, event->angleDelta().y() / 120.0));
}

}  // namespace kktlab
