#include "ui/plot/backdrop_layer.h"

#include <QPaintEngine>

#include "ui/plot/figure_painter.h"

namespace kktlab {
namespace {

bool asksTheSame(const BackdropLayer::Request& a, const BackdropLayer::Request& b) {
    return a.view == b.view && a.terrain == b.terrain && a.ratio == b.ratio && a.frame == b.frame &&
           (a.section == b.section || a.problem == b.problem);
}

/// Where a point of one view's pixels lies in another's.
QPointF carried(QPointF p, const Viewport& from, const Viewport& to) {
    if (from == to) return p;
    const Point moved = to.toPixels(from.fromPixels({p.x(), p.y()}));
    return {moved.x, moved.y};
}

bool namesConstraint(const PlacedLabel& label) {
    return label.text.spans.front().ink.hue == Hue::Constraint;
}

}  // namespace

void BackdropLayer::request(Request request) {
    if (requested_ && asksTheSame(*requested_, request)) return;
    requested_ = request;
    worker_.submit([this, request = std::move(request)](const Job& job) {
        const auto picture = std::make_shared<Picture>(Picture{request, request.section, {request.view}, {}});
        try {
            if (request.section->frame() != request.frame)
                picture->section = std::make_shared<const Section>(request.problem, request.frame);
            picture->backdrop =
                makeBackdrop(*picture->section, request.view, request.terrain, request.focus, job.stop);
            picture->image = paintBackdrop(picture->backdrop, request.ratio);
        } catch (const std::exception&) {
            picture->backdrop.remarks = {"The problem is too large to draw"};
        }
        job.deliver([this, picture] { adopt(picture); });
    });
}

void BackdropLayer::adopt(std::shared_ptr<const Picture> picture) {
    picture_ = std::move(picture);
    const Backdrop& backdrop = picture_->backdrop;
    LabelSpace space(backdrop.view);
    space.cover(backdrop.figure);
    labels_.clear();
    for (const Label& label : backdrop.figure.labels) {
        if (auto placed = space.place(label)) labels_.push_back(std::move(*placed));
    }
    emit ready();
}

void BackdropLayer::paint(QPainter& painter, const Viewport& view) const {
    if (!picture_) return;
    const Backdrop& backdrop = picture_->backdrop;
    const Viewport& drawn = backdrop.view;
    const QRectF target(carried({}, drawn, view), carried(QPointF(drawn.width, drawn.height), drawn, view));
    if (!(target.width() < 16.0 * view.width && target.height() < 16.0 * view.height)) return;
    const bool buffered = painter.paintEngine()->type() == QPaintEngine::Raster &&
                          painter.deviceTransform().m11() <= picture_->request.ratio;
    if (buffered) return painter.drawImage(target, picture_->image);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    painter.drawImage(target, paintGround(backdrop, 1));
    paintShapes(painter, backdrop.figure, view);
}

void BackdropLayer::reserve(LabelSpace& space) const {
    if (picture_) space.cover(picture_->backdrop.figure);
    for (const PlacedLabel& label : labels_) {
        if (namesConstraint(label)) space.occupy(label);
    }
}

void BackdropLayer::paintLabels(QPainter& painter, const Viewport& view, LabelSpace& space) const {
    for (PlacedLabel label : labels_) {
        label.centre = carried(label.centre, picture_->backdrop.view, view);
        const bool inView = QRectF(0, 0, view.width, view.height).contains(label.centre);
        if (inView && (namesConstraint(label) || space.claim(label))) paintLabel(painter, label);
    }
}

}  // namespace kktlab
